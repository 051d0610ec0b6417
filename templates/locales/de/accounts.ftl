### German, model-translated from the English catalogue.

email = E-Mail-Adresse
password = Passwort
new-password = Neues Passwort
current-password = Aktuelles Passwort
your-name = Ihr Name
hint-password = Mindestens { $min } Zeichen. Gut eignen sich einige Wörter ohne Zusammenhang.

sign-in = Anmelden
sign-out = Abmelden
sign-up = Konto erstellen
not-set-up = Dieses Panel hat noch kein Team. Öffnen Sie den Einrichtungslink, den der Server beim Start ausgegeben hat.

forgot-link = Passwort vergessen?
forgot-title = Passwort zurücksetzen
forgot-intro = Geben Sie Ihre Adresse ein. Wir senden Ihnen einen Link, mit dem Sie ein neues Passwort wählen.
forgot-submit = Link senden
forgot-sent = Falls es zu dieser Adresse ein Konto gibt, ist ein Link unterwegs. Er gilt eine Stunde.
forgot-filed = Dieses Panel hat keinen Mailserver. Falls es zu dieser Adresse ein Konto gibt, findet der Betreiber den Link im E-Mail-Ordner des Panels.
reset-title = Neues Passwort wählen
reset-submit = Passwort festlegen
reset-done = Ihr Passwort wurde geändert. Melden Sie sich damit an.

setup-title = Wardroom einrichten
setup-intro = Benennen Sie das erste Team. Sie erhalten darin die höchste Rolle.
team-name = Teamname
create-team = Team erstellen

invite-title = { $team } beitreten
invite-intro = { $name } ({ $email }) hat Sie mit der Rolle { $role } eingeladen.
invite-intro-operator = Sie sind mit der Rolle { $role } eingeladen.
invite-existing = Zu dieser Adresse gibt es bereits ein Konto. Geben Sie dessen Passwort ein.
invite-accept = Einladung annehmen
invite-other-account = Diese Einladung gilt für { $invited }, Sie sind aber als { $current } angemeldet.
invite-switch = Abmelden und fortfahren

account = Ihr Konto
account-profile = Profil
account-saved = Ihr Profil wurde gespeichert.
password-change = Passwort ändern
password-change-intro = Sie werden dabei überall sonst abgemeldet.
password-changed = Ihr Passwort wurde geändert, und Ihre anderen Sitzungen wurden beendet.

teams = Ihre Teams
teams-none = Sie sind in keinem Team
teams-none-intro = Bitten Sie den Admin eines Teams, { $email } einzuladen.
team-current = Aktuell
team-open = Öffnen
team-new = Weiteres Team erstellen
no-team = Kein Team
switch-team = Team wechseln

language = Sprache
language-name = Deutsch
language-of-browser = Wie im Browser eingestellt
field-unknown-language = Wählen Sie eine der angebotenen Sprachen.
