email = Email address
password = Password
new-password = New password
current-password = Current password
your-name = Your name
hint-password = At least { $min } characters. A few unrelated words work well.

sign-in = Sign in
sign-out = Sign out
sign-up = Create an account
not-set-up = This panel has no team yet. Open the set-up link that the server printed when it started.

forgot-link = Forgot your password?
forgot-title = Reset your password
forgot-intro = Enter your address, and we will mail you a link to choose a new password.
forgot-submit = Send the link
forgot-sent = If that address has an account, a link is on its way. It works for an hour.
forgot-filed = This panel has no mail server. If that address has an account, whoever runs the panel will find the link in its mail folder.
reset-title = Choose a new password
reset-submit = Set the password
reset-done = Your password is changed. Sign in with it.

setup-title = Set up Wardroom
setup-intro = Name the first team. You will hold its top role.
team-name = Team name
create-team = Create the team

invite-title = Join { $team }
invite-intro = { $name } ({ $email }) has invited you, with the role { $role }.
invite-intro-operator = You are invited, with the role { $role }.
invite-existing = This address already has an account. Enter its password.
invite-accept = Accept the invitation
invite-other-account = This invitation is for { $invited }, but you are signed in as { $current }.
invite-switch = Sign out and continue

account = Your account
account-profile = Profile
account-saved = Your name is saved.
password-change = Change password
password-change-intro = This signs you out everywhere else.
password-changed = Your password is changed, and your other sessions have ended.

teams = Your teams
teams-none = You are not in a team
teams-none-intro = Ask a team's admin to invite { $email }.
team-current = Current
team-open = Open
team-new = Start another team
no-team = No team
switch-team = Switch team

language = Language
language-name = English
language-of-browser = As my browser asks
field-unknown-language = Choose one of the languages on offer.
