### German, model-translated from the English catalogue.

mail-invitation-subject = Einladung zu { $team }
mail-invitation-body = { $name } ({ $email }) hat Sie zu { $team } eingeladen, mit dieser Rolle:
mail-invitation-body-operator = Sie sind zu { $team } eingeladen, mit dieser Rolle:
mail-invitation-button = Einladung annehmen
mail-invitation-footnote = Der Link ist { $days } Tage gültig und funktioniert einmal. Falls Sie diese E-Mail nicht erwartet haben, können Sie sie ignorieren.

# $projects is -1 for the whole team.
mail-grant = { $role }{ $projects ->
        [-1] {""}
        [0] , noch ohne { projects }
        [one] , für { $noun ->
            [sites] eine Website
            [apps] eine App
           *[projects] ein Projekt
        } des Teams
       *[other] , für { $projects } { projects } des Teams
    }{ $end ->
        [none] {""}
       *[other] , bis { $end }
    }

mail-roles-subject = Ihr Zugriff auf { $team } hat sich geändert
mail-roles-changed-by = { $actor } hat Ihren Zugriff auf { $team } geändert. { $count ->
        [one] Ihre Rolle ist jetzt:
       *[other] Ihre Rollen sind jetzt:
    }
mail-roles-changed = Ihr Zugriff auf { $team } hat sich geändert. { $count ->
        [0] Sie haben dort keine Rolle mehr.
        [one] Ihre Rolle ist jetzt:
       *[other] Ihre Rollen sind jetzt:
    }
mail-open-button = Panel öffnen

mail-removed-subject = Sie wurden aus { $team } entfernt
mail-removed-body = { $actor } hat Sie aus { $team } entfernt. Ihr Konto und Ihre anderen Teams bleiben unverändert.
mail-removed-body-operator = Sie sind kein Mitglied von { $team } mehr. Ihr Konto und Ihre anderen Teams bleiben unverändert.

mail-reset-subject = Passwort zurücksetzen
mail-reset-body = Für { $email } wurde ein neues Passwort angefordert.
mail-reset-button = Neues Passwort wählen
mail-reset-footnote = Der Link ist eine Stunde gültig und funktioniert einmal. Falls Sie das nicht waren, ignorieren Sie diese E-Mail: Ihr Passwort bleibt unverändert.

mail-password-subject = Ihr Passwort wurde geändert
mail-password-body = Das Passwort für { $email } wurde geändert, und die anderen Sitzungen wurden beendet. Falls Sie das nicht waren, setzen Sie es jetzt zurück.
mail-password-button = Passwort zurücksetzen

mail-added-subject = Sie wurden zu { $team } hinzugefügt
mail-added-body = Das Verzeichnis von { $team } hat Sie als Mitglied aufgenommen.
mail-added-body-plain = Sie sind jetzt Mitglied von { $team }.
mail-added-button = Passwort wählen
mail-added-footnote = Der Link funktioniert einmal und gilt { $days } Tage; danach fordern Sie auf der Anmeldeseite einen neuen an. Wenn Sie sich über Ihr Unternehmen anmelden, brauchen Sie kein Passwort.
