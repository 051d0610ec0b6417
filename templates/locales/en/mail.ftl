mail-invitation-subject = You are invited to { $team }
mail-invitation-body = { $name } ({ $email }) has invited you to join { $team }, with this role:
mail-invitation-body-operator = You are invited to join { $team }, with this role:
mail-invitation-button = Accept the invitation
mail-invitation-footnote = The link works once, for { $days } days. If you did not expect it, you can ignore this mail.

# $projects is -1 for the whole team.
mail-grant = { $role }{ $projects ->
        [-1] {""}
        [0] , with no { $noun } yet
        [one] , on one of the team's { $noun }
       *[other] , on { $projects } of the team's { $noun }
    }{ $end ->
        [none] {""}
       *[other] , until { $end }
    }

mail-roles-subject = Your access to { $team } has changed
mail-roles-changed-by = { $actor } has changed your access to { $team }. { $count ->
        [one] Your role is now:
       *[other] Your roles are now:
    }
mail-roles-changed = Your access to { $team } has changed. { $count ->
        [0] You have no role left there.
        [one] Your role is now:
       *[other] Your roles are now:
    }
mail-open-button = Open the panel

mail-removed-subject = You were removed from { $team }
mail-removed-body = { $actor } has removed you from { $team }. Your account and your other teams are unchanged.
mail-removed-body-operator = You are no longer a member of { $team }. Your account and your other teams are unchanged.

mail-reset-subject = Reset your password
mail-reset-body = Somebody asked for a new password for { $email }.
mail-reset-button = Choose a new password
mail-reset-footnote = The link works once, for an hour. If it was not you, ignore this mail: your password stays as it is.

mail-password-subject = Your password was changed
mail-password-body = The password for { $email } was changed, and its other sessions were ended. If it was not you, reset it now.
mail-password-button = Reset the password

mail-added-subject = You were added to { $team }
mail-added-body = The directory of { $team } has made you a member.
mail-added-body-plain = You are now a member of { $team }.
mail-added-button = Choose a password
mail-added-footnote = The link works once, for { $days } days; after that, ask for a new one on the sign-in page. If your company signs you in, you need no password.
