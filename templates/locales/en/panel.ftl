menu = Menu
menu-data = Data
menu-team = Team
skip-to-content = Skip to the content

cancel = Cancel
save = Save
edit = Edit
delete = Delete
remove = Remove
search = Search
filter = Filter
any = Any
name = Name
done = Done.
page-first = First page
page-next = Next page
nothing-found = Nothing matches
hint-optional-end = Leave it empty for no end. Time zone:

refused-title = You cannot do this
plan-title = Not in this plan
not-found-title = Not found
gone-title = This link no longer works
broken-title = Something went wrong
not-done-title = That did not work
go-home = Back to the start
no-role-title = You have no active role in this team
whom-to-ask = You can ask:

## $noun is the preset's word for projects: projects, sites or apps.

projects = { $noun ->
        [sites] Sites
        [apps] Apps
       *[projects] Projects
    }
project = { $noun ->
        [sites] Site
        [apps] App
       *[projects] Project
    }
project-new = New { $noun ->
        [sites] site
        [apps] app
       *[projects] project
    }
projects-none = No { $noun } to show
projects-none-intro = Roles can be limited to chosen { $noun }.
projects-none-assigned = No { $noun } have been assigned to you yet.
projects-active = Active
projects-archived = Archived
project-sections = Sections
project-overview = Overview
project-activity = Activity
project-url = Address
project-folder = Inside
project-owner = Owner
project-created = Created
project-id = Id
project-contents = Holds
project-archive = Archive
project-restore = Restore
project-is-archived = This is archived, so its records are read-only.
project-archived = Archived.
project-restored = Restored.
project-hand-over = Hand over
project-hand-over-intro = Makes another member its owner, and adds it to their scope if that does not reach it.
project-new-owner = New owner
project-handed-over = It has a new owner.
project-add-member = Add a member
project-add-member-intro = Or change the role that a member has here.
project-member-added = The member was added.
project-member-removed = The member was taken off.
project-their-roles = The role that they have

audit = Audit log
audit-intro = Every change in this team, newest first. Entries cannot be edited or removed.
audit-export = Export CSV
audit-when = When
audit-who = Who
audit-action = Action
audit-action-example = member.role_changed
audit-target = Target
audit-changes = Changes
audit-from = From
audit-to = To
audit-system = System
audit-operator = Operator
audit-none = No entries to show
audit-withheld = Not shown to you
audit-values = { $count ->
        [one] One value
       *[other] { $count } values
    }
outcome-failed = Failed
outcome-unconfirmed = Unconfirmed
