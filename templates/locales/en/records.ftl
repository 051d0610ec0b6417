## Why a value is refused.

value-required = Enter a value.
value-read-only = This field cannot be set.
value-key-is-fixed = This is part of the record’s key, which cannot be changed.
value-unknown-field = There is no field “{ $name }”.{ $suggestion }
value-too-long = Use at most { $max } characters.
value-too-many = Use at most { $max }.
value-too-many-digits = Use at most { $whole } digits before the decimal point, and { $scale } after it.
value-would-be-rounded = This database would round a number with so many digits. Use at most 15.
value-out-of-range = Enter a number from { $min } to { $max }.
value-has-nul = Text cannot contain the NUL character.
value-not-text = Enter text.
value-not-integer = Enter a whole number.
value-not-number = Enter a number.
value-not-boolean = Enter true or false.
value-not-date = Enter a date, such as 2024-03-25.
value-not-time = Enter a time, such as 14:30.
value-not-date-time = Enter a date and time with no time zone, such as 2024-03-25 14:30.
value-not-instant = Enter a date and time, such as 2024-03-25T14:30:00Z.
value-not-uuid = Enter a UUID.
value-not-json = Enter valid JSON.
value-not-object = Send an object of names and values.
value-not-array = Enter a list, such as ["a", "b"].
value-not-base64 = Enter the bytes in base64.
value-not-url = Enter an address that starts with https:// or http://.
value-not-a-choice = Choose one of: { $choices }.
value-not-of-type = This is not a valid { $type }.
value-not-searchable = This field cannot be searched.
value-no-such-record = There is no such record.
value-taken = Another record has this value.
value-breaks-rule = This value breaks one of the table’s rules.
value-refused = The database does not accept this value.
value-selection = Select from 1 to { $max } records.

## Why a write is refused.

error-read_only = This is a view, or a table with no usable key, so its records cannot be changed.
error-duplicate = This would duplicate another record.
error-broken_reference = This would leave a record referring to one that does not exist.
error-database_refused = A rule in the database refused this change.
error-database_read_only = The panel’s connection to this database is not permitted to make this change.
error-unreachable_column = A record cannot be made here: the table needs a value in a column that you cannot set.
error-team_does_not_fit = Your team has no external id that this table can hold. Ask the panel’s operator to set one.
error-referred_to = This cannot be deleted while other records refer to it: { $records }.
error-referred_to_by_others = This cannot be deleted while other records refer to it.
error-takes_others = Deleting this would also delete or change records that you may not.
error-takes_too_many = Deleting this would touch more than { $max } records. Delete those that refer to it first.
error-unreadable_file = The file cannot be read.
error-not_an_upload = The upload cannot be read.
error-no_file = Choose a file.

## Files.

csv-rows-refused = Nothing was imported. Mend these rows and try again.
csv-is-workbook = This is a spreadsheet’s own file. Save it as CSV first.
csv-unknown-encoding = Name an encoding, such as utf-8 or windows-1251.
csv-not-in-encoding = The file is not valid { $encoding }. Save it as UTF-8, or set the option “encoding”.
csv-ambiguous-encoding = Line { $line } is not UTF-8, and does not look like Windows-1252. Save the file as UTF-8, or set the option “encoding”.
csv-no-header = The file has no header row that names a column. The columns are: { $columns }.
csv-bad-header = The header on line { $line } has columns that cannot be imported. Rename them, or set the option “unknown_columns” to skip.
csv-column-twice = This column is in the file twice.
csv-broken-quote = A quotation mark is not closed, or has text after it.
csv-wrong-width = This row has { $found } cells where the header names { $expected }, or a value under no heading.
csv-key-twice = This row has the same key as line { $line }.
csv-ambiguous-date = In “{ $value }”, the day and the month could be either way round. Set the option “date_order” to dmy or mdy.
csv-short-year = In “{ $value }”, the century is missing. Write the year in full.
csv-ambiguous-number = In “{ $value }”, the mark could be a decimal mark or group thousands. Set the option “decimal” to point or comma.
csv-mixed-currencies = “{ $value }” is not in the currency of line { $line }. The column keeps only the number, so convert the amounts to one currency.
csv-shortened-number = “{ $value }” looks like a long number that a spreadsheet has shortened. Format the column as text, and enter the number again. If it is meant, put it in quotation marks.
csv-zeroed-digits = “{ $value }” looks like a long number whose digits after the 15th a spreadsheet has turned to zeros. Format the column as text, and enter the number again. If it is meant, put it in quotation marks.
csv-near-key = “{ $value }” looks like the key “{ $key }” after a spreadsheet took it for a number. Format the column as text, and enter the key again. If it is a new key, put it in quotation marks.
csv-spreadsheet-error = “{ $value }” is what a spreadsheet shows for a failed formula or in too narrow a column. Enter the value itself. If it is meant, put it in quotation marks.
csv-totals-row = This row adds up the others. Remove it. If it is a record, put its name in quotation marks.
csv-number-mismatch = “{ $value }” is not a number with “{ $mark }” as its decimal mark.

## Lists.

records-new = New record
records-import = Import
records-export = Export
records-search = Search
records-read-only = Read-only
records-count =
    { $count ->
        [one] 1 record
       *[other] { $count } records
    }
records-count-capped = More than { $count } records
records-none = No records yet
records-none-found = No record matches
records-clear = Clear search and filters
records-add-filter = Add a filter
records-filter-field = Field
records-filter-comparison = Comparison
records-filter-value = Value
records-filter-apply = Filter
records-filter-remove = Remove this filter
records-comparison-eq = is
records-comparison-ne = is not
records-comparison-lt = is less than
records-comparison-lte = is at most
records-comparison-gt = is more than
records-comparison-gte = is at least
records-comparison-contains = contains
records-comparison-null = is empty
records-comparison-not-null = is not empty
records-select = Select
records-with-selected = With the selected records:
records-record = Record
records-open = Open
records-archived = This record is read-only, because it is in one of the archived { $noun }.
records-owner-other = Somebody else
records-owner-gone = Not in the team

## One record.

records-edit = Edit
records-delete = Delete
records-save = Save
records-create = Create
records-yes = Yes
records-no = No
records-bytes =
    { $count ->
        [one] 1 byte
       *[other] { $count } bytes
    }
records-children = { $resource } records with this as their { $field }
records-see-all = See all
records-history = History
records-history-when = When
records-history-who = Who
records-history-what = What
records-history-changes = Changes
records-history-none = No change has been made through the panel
records-history-failed = Failed
records-history-unconfirmed = Unconfirmed
records-history-input = Input
records-created = The record was created.
records-saved = The record was saved.
records-deleted =
    { $count ->
        [one] The record was deleted.
       *[other] { $count } records were deleted.
    }

## Forms.

records-hint-default = Leave it empty for the default.
records-hint-utc = In UTC.
records-hint-json = JSON.
records-hint-array = A list, such as ["a", "b"].
records-hint-base64 = Bytes, in base64.
records-hint-changed = Somebody else has changed this to: { $value }
records-find = Find
records-find-in = Search { $resource }
records-find-more = There are more than are listed: search for the one that you want.
records-find-some = { $count } found for “{ $search }”: choose from the list.
records-find-none = Nothing was found for “{ $search }”.
records-stale = Somebody else saved this record while you were editing it. What you typed is kept below, beside their changes. Save again to apply it.

## Confirmations.

records-delete-title =
    { $count ->
        [one] Delete this record?
       *[other] Delete { $count } records?
    }
records-delete-warning = This cannot be undone.
records-effect-cascade = Deleted too
records-effect-detach = Lose their reference
records-effect-restrict = Stand in the way
records-effect-heading = Related records
records-effect-resource = Resource
records-effect-count = Records
records-effect-what = What happens
records-effect-examples = Such as

## Import.

import-title = Import from CSV
import-intro = The header names the columns. A row whose key exists updates that record, and any other creates one. You will see a preview first.
import-columns = Columns: { $columns }
import-file = File
import-file-kept = Leave it empty to try the same file again.
import-options = Options
import-detect = Work it out from the file
import-encoding = Encoding
import-delimiter = Delimiter
import-delimiter-comma = Comma
import-delimiter-semicolon = Semicolon
import-delimiter-tab = Tab
import-delimiter-pipe = Vertical bar
import-date_order = Dates
import-date_order-dmy = Day first: 25/03/2024
import-date_order-mdy = Month first: 03/25/2024
import-decimal = Decimal mark
import-decimal-point = Point: 1,234.5
import-decimal-comma = Comma: 1.234,5
import-unknown_columns = Columns that name no field
import-unknown_columns-refuse = Refuse the file
import-unknown_columns-skip = Skip them
import-preview = Preview
import-summary = { $created } to create and { $updated } to update, of which { $unchanged } unchanged. Read as { $encoding }. Nothing is written yet.
import-untried = This preview only read the table. The import itself can still meet a trigger or another rule of the database, which may change a value or refuse the file. Defaults are filled in then.
import-first-rows = The first rows
import-line = Line
import-outcome = Outcome
import-creates = New
import-updates = Update
import-unchanged = No change
import-confirm = Import
import-where = Where
import-problem = Problem
import-done = Imported: { $created } created and { $updated } updated, of which { $unchanged } unchanged.

records-columns = Columns
records-columns-shown = Show these
value-outside-input = Put an action's values under “input”.

## Changes that reach other records, and what an action answers.

data-other-refused = Nothing was saved. This also changes { $resource }, where these fields were refused: { $fields }.
data-continue = Continue
error-other_database = Nothing was saved. { $resource } and { $other } are in different databases, so they cannot be changed together.
error-change_too_deep = Nothing was saved. This change sets off a chain of more than { $max } others.
