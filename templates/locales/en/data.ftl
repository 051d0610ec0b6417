## What the application’s database allows.

data-read-only = The panel is set up only to read this database.
data-replica = This database is a copy that takes no changes.
data-only-reads = The database lets the panel read these records, but not change them.
data-partly-barred = The database lets the panel make only some kinds of change here.
data-no-new = New records cannot be made here, because each needs a value that you cannot set, such as a password.
data-row-security = The database decides which of these records the panel sees (row-level security), so some may be missing.
data-row-security-refuses = The database’s row-level security does not let the panel make this change.
error-row_security = This table’s row-level security needs something that only its application’s connections have, so the panel cannot use it. Ask the panel’s operator.
data-keys-are-ahead = The file gives keys that the database has yet to hand out, and the panel may not reserve them. Leave the key empty for new records.
data-none-shown = The database shows the panel no records
data-refused-with = The database refused this change: { $reason }
data-unread = Could not look in { $resource } just now, so something may be missing here.
data-effect-unread = Could not look just now
data-effect-dangle = Kept, but will refer to nothing
error-schema_changed = The table has just been altered, so nothing was saved. Try again.

## Records that are marked as deleted.

data-restore = Restore
data-deleted = Deleted
data-title-deleted = { $title } (deleted)
data-is-deleted = This record has been deleted. It is kept, and can be restored.
data-delete-is-soft = What you delete here is kept, and can be restored from the list’s “Deleted” tab.
data-taken-perhaps-deleted = Another record has this value. It may be among the deleted ones.
data-none-deleted = No deleted records
data-tabs = Which records to list
data-tab-current = Current
data-tab-deleted = Deleted
data-tab-all = All
error-already_deleted = This record has been deleted already.
error-not_deleted = This record has not been deleted.
