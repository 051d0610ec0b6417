### German, model-translated from the English catalogue.

## Why a value is refused.

value-required = Geben Sie einen Wert ein.
value-read-only = Dieses Feld ist schreibgeschützt.
value-key-is-fixed = Das gehört zum Schlüssel des Datensatzes und lässt sich nicht ändern.
value-unknown-field = Es gibt kein Feld „{ $name }“.{ $suggestion }
value-too-long = Verwenden Sie höchstens { $max } Zeichen.
value-too-many = Verwenden Sie höchstens { $max }.
value-too-many-digits = Verwenden Sie höchstens { $whole } Vorkomma- und { $scale } Nachkommastellen.
value-would-be-rounded = Diese Datenbank würde eine Zahl mit so vielen Stellen runden. Verwenden Sie höchstens 15.
value-out-of-range = Geben Sie eine Zahl von { $min } bis { $max } ein.
value-has-nul = Text darf kein NUL-Zeichen enthalten.
value-not-text = Geben Sie Text ein.
value-not-integer = Geben Sie eine ganze Zahl ein.
value-not-number = Geben Sie eine Zahl ein.
value-not-boolean = Geben Sie true oder false ein.
value-not-date = Geben Sie ein Datum wie 2024-03-25 ein.
value-not-time = Geben Sie eine Uhrzeit wie 14:30 ein.
value-not-date-time = Geben Sie Datum und Uhrzeit ohne Zeitzone ein, etwa 2024-03-25 14:30.
value-not-instant = Geben Sie Datum und Uhrzeit ein, etwa 2024-03-25T14:30:00Z.
value-not-uuid = Geben Sie eine UUID ein.
value-not-json = Geben Sie gültiges JSON ein.
value-not-object = Senden Sie ein Objekt aus Namen und Werten.
value-not-array = Geben Sie eine Liste wie ["a", "b"] ein.
value-not-base64 = Geben Sie die Bytes in Base64 ein.
value-not-url = Geben Sie eine Adresse ein, die mit https:// oder http:// beginnt.
value-not-a-choice = Wählen Sie einen dieser Werte: { $choices }.
value-not-of-type = Das ist kein gültiger Wert vom Typ { $type }.
value-not-searchable = Dieses Feld lässt sich nicht durchsuchen.
value-no-such-record = Diesen Datensatz gibt es nicht.
value-taken = Ein anderer Datensatz hat bereits diesen Wert.
value-breaks-rule = Dieser Wert verletzt eine Regel der Tabelle.
value-refused = Die Datenbank nimmt diesen Wert nicht an.
value-selection = Wählen Sie 1 bis { $max } Datensätze aus.
value-outside-input = Geben Sie die Werte einer Aktion unter „input“ an.

## Why a write is refused.

error-read_only = Das ist eine View oder eine Tabelle ohne nutzbaren Schlüssel, daher lassen sich ihre Datensätze nicht ändern.
error-duplicate = Dadurch entstünde ein Duplikat eines anderen Datensatzes.
error-broken_reference = Dadurch würde ein Datensatz auf einen verweisen, den es nicht gibt.
error-database_refused = Eine Regel der Datenbank hat diese Änderung verhindert.
error-database_read_only = Die Verbindung des Panels zu dieser Datenbank darf diese Änderung nicht vornehmen.
error-unreachable_column = Hier lässt sich kein Datensatz erstellen: Die Tabelle verlangt einen Wert in einer Spalte, die Sie nicht ausfüllen können.
error-team_does_not_fit = Ihr Team hat keine externe ID, die in diese Tabelle passt. Bitten Sie den Betreiber des Panels, eine festzulegen.
error-referred_to = Löschen ist nicht möglich, solange andere Datensätze darauf verweisen: { $records }.
error-referred_to_by_others = Löschen ist nicht möglich, solange andere Datensätze darauf verweisen.
error-takes_others = Dabei würden auch Datensätze gelöscht oder geändert, für die Ihnen die Berechtigung fehlt.
error-takes_too_many = Das Löschen beträfe mehr als { $max } Datensätze. Löschen Sie zuerst die, die darauf verweisen.
error-unreadable_file = Die Datei ist nicht lesbar.
error-not_an_upload = Der Upload ist nicht lesbar.
error-no_file = Wählen Sie eine Datei.

## Files.

csv-rows-refused = Es wurde nichts importiert. Korrigieren Sie diese Zeilen und versuchen Sie es erneut.
csv-is-workbook = Das ist die Datei einer Tabellenkalkulation. Speichern Sie sie zuerst als CSV.
csv-unknown-encoding = Geben Sie eine Kodierung wie utf-8 oder windows-1251 an.
csv-not-in-encoding = Die Datei ist kein gültiges { $encoding }. Speichern Sie sie als UTF-8 oder setzen Sie die Option „{ import-encoding }“.
csv-ambiguous-encoding = Zeile { $line } ist kein UTF-8 und sieht nicht nach Windows-1252 aus. Speichern Sie die Datei als UTF-8 oder setzen Sie die Option „{ import-encoding }“.
csv-no-header = Die Datei hat keine Kopfzeile, die eine Spalte nennt. Die Spalten sind: { $columns }.
csv-bad-header = Die Kopfzeile in Zeile { $line } enthält Spalten, die sich nicht importieren lassen. Benennen Sie sie um oder setzen Sie die Option „{ import-unknown_columns }“ auf „{ import-unknown_columns-skip }“.
csv-column-twice = Diese Spalte kommt in der Datei zweimal vor.
csv-broken-quote = Ein Anführungszeichen wird nicht geschlossen, oder dahinter folgt Text.
csv-wrong-width = Diese Zeile hat { $found } Zellen statt der { $expected } der Kopfzeile oder einen Wert ohne Überschrift.
csv-key-twice = Diese Zeile hat denselben Schlüssel wie Zeile { $line }.
csv-ambiguous-date = In „{ $value }“ ist die Reihenfolge von Tag und Monat unklar. Setzen Sie die Option „{ import-date_order }“.
csv-short-year = In „{ $value }“ fehlt das Jahrhundert. Schreiben Sie das Jahr aus.
csv-ambiguous-number = In „{ $value }“ kann das Zeichen Dezimalstellen oder Tausender trennen. Setzen Sie die Option „{ import-decimal }“.
csv-mixed-currencies = „{ $value }“ hat nicht die Währung von Zeile { $line }. Die Spalte speichert nur die Zahl. Rechnen Sie die Beträge in eine Währung um.
csv-shortened-number = „{ $value }“ sieht nach einer langen Zahl aus, die eine Tabellenkalkulation gekürzt hat. Formatieren Sie die Spalte als Text und geben Sie die Zahl neu ein. Ist der Wert so gemeint, setzen Sie ihn in Anführungszeichen.
csv-zeroed-digits = „{ $value }“ sieht nach einer langen Zahl aus, deren Ziffern nach der 15. eine Tabellenkalkulation durch Nullen ersetzt hat. Formatieren Sie die Spalte als Text und geben Sie die Zahl neu ein. Ist der Wert so gemeint, setzen Sie ihn in Anführungszeichen.
csv-near-key = „{ $value }“ sieht nach dem Schlüssel „{ $key }“ aus, den eine Tabellenkalkulation als Zahl gelesen hat. Formatieren Sie die Spalte als Text und geben Sie den Schlüssel neu ein. Ist es ein neuer Schlüssel, setzen Sie ihn in Anführungszeichen.
csv-spreadsheet-error = „{ $value }“ zeigt eine Tabellenkalkulation bei einer fehlerhaften Formel oder in einer zu schmalen Spalte. Geben Sie den Wert selbst ein. Ist der Wert so gemeint, setzen Sie ihn in Anführungszeichen.
csv-totals-row = Diese Zeile summiert die anderen. Entfernen Sie sie. Ist sie ein Datensatz, setzen Sie seinen Namen in Anführungszeichen.
csv-number-mismatch = „{ $value }“ ist keine Zahl mit „{ $mark }“ als Dezimalzeichen.

## Lists.

records-new = Neuer Datensatz
records-import = Importieren
records-export = Exportieren
records-search = Suchen
records-read-only = Schreibgeschützt
records-count =
    { $count ->
        [one] 1 Datensatz
       *[other] { $count } Datensätze
    }
records-count-capped = Mehr als { $count } Datensätze
records-none = Noch keine Datensätze
records-none-found = Kein passender Datensatz
records-clear = Suche und Filter zurücksetzen
records-add-filter = Filter hinzufügen
records-filter-field = Feld
records-filter-comparison = Vergleich
records-filter-value = Wert
records-filter-apply = Anwenden
records-filter-remove = Diesen Filter entfernen
records-comparison-eq = ist
records-comparison-ne = ist nicht
records-comparison-lt = ist kleiner als
records-comparison-lte = ist höchstens
records-comparison-gt = ist größer als
records-comparison-gte = ist mindestens
records-comparison-contains = enthält
records-comparison-null = ist leer
records-comparison-not-null = ist nicht leer
records-select = Auswählen
records-with-selected = Ausgewählte Datensätze:
records-record = Datensatz
records-open = Öffnen
records-archived = Dieser Datensatz ist schreibgeschützt, weil er zu den archivierten { projects.dative } gehört.
records-owner-other = Jemand anderes
records-owner-gone = Nicht im Team

## One record.

records-edit = Bearbeiten
records-delete = Löschen
records-save = Speichern
records-create = Erstellen
records-yes = Ja
records-no = Nein
records-bytes = { $count } Byte
records-children = { $resource }: verknüpft über { $field }
records-see-all = Alle anzeigen
records-history = Verlauf
records-history-when = Wann
records-history-who = Wer
records-history-what = Was
records-history-changes = Änderungen
records-history-none = Über das Panel wurde nichts geändert
records-history-failed = Fehlgeschlagen
records-history-unconfirmed = Unbestätigt
records-history-input = Eingabe
records-created = Der Datensatz wurde erstellt.
records-saved = Der Datensatz wurde gespeichert.
records-deleted =
    { $count ->
        [one] Der Datensatz wurde gelöscht.
       *[other] { $count } Datensätze wurden gelöscht.
    }

## Forms.

records-hint-default = Ohne Angabe gilt der Standardwert.
records-hint-utc = In UTC.
records-hint-json = JSON.
records-hint-array = Eine Liste wie ["a", "b"].
records-hint-base64 = Bytes in Base64.
records-hint-changed = Jemand anderes hat das geändert in: { $value }
records-find = Suchen
records-find-in = { $resource } durchsuchen
records-find-more = Es gibt mehr Einträge als aufgeführt: Suchen Sie nach dem gewünschten.
records-find-some = { $count } Treffer für „{ $search }“: Wählen Sie aus der Liste.
records-find-none = Keine Treffer für „{ $search }“.
records-stale = Jemand anderes hat diesen Datensatz gespeichert, während Sie ihn bearbeitet haben. Ihre Eingaben stehen unten neben den fremden Änderungen. Speichern Sie erneut, um sie zu übernehmen.

## Confirmations.

records-delete-title =
    { $count ->
        [one] Diesen Datensatz löschen?
       *[other] { $count } Datensätze löschen?
    }
records-delete-warning = Das lässt sich nicht rückgängig machen.
records-effect-cascade = Werden mitgelöscht
records-effect-detach = Verlieren ihren Verweis
records-effect-restrict = Verhindern das Löschen
records-effect-heading = Verknüpfte Datensätze
records-effect-resource = Ressource
records-effect-count = Datensätze
records-effect-what = Auswirkung
records-effect-examples = Beispiele

## Import.

import-title = Aus CSV importieren
import-intro = Die Kopfzeile nennt die Spalten. Eine Zeile mit vorhandenem Schlüssel ändert diesen Datensatz, jede andere erstellt einen. Sie sehen zuerst eine Vorschau.
import-columns = Spalten: { $columns }
import-file = Datei
import-file-kept = Ohne Auswahl wird dieselbe Datei erneut verwendet.
import-options = Optionen
import-detect = Automatisch erkennen
import-encoding = Kodierung
import-delimiter = Trennzeichen
import-delimiter-comma = Komma
import-delimiter-semicolon = Semikolon
import-delimiter-tab = Tabulator
import-delimiter-pipe = Senkrechter Strich
import-date_order = Datumsformat
import-date_order-dmy = Tag zuerst: 25/03/2024
import-date_order-mdy = Monat zuerst: 03/25/2024
import-decimal = Dezimalzeichen
import-decimal-point = Punkt: 1,234.5
import-decimal-comma = Komma: 1.234,5
import-unknown_columns = Unbekannte Spalten
import-unknown_columns-refuse = Datei abweisen
import-unknown_columns-skip = Überspringen
import-preview = Vorschau
import-summary = { $created } zu erstellen und { $updated } zu ändern, davon { $unchanged } unverändert. Gelesen als { $encoding }. Noch wurde nichts gespeichert.
import-untried = Diese Vorschau hat die Tabelle nur gelesen. Beim Import selbst kann noch ein Trigger oder eine andere Regel der Datenbank einen Wert ändern oder die Datei ablehnen. Standardwerte werden erst dann eingetragen.
import-first-rows = Die ersten Zeilen
import-line = Zeile
import-outcome = Ergebnis
import-creates = Neu
import-updates = Änderung
import-unchanged = Unverändert
import-confirm = Importieren
import-where = Wo
import-problem = Problem
import-done = Importiert: { $created } erstellt und { $updated } geändert, davon { $unchanged } unverändert.

records-columns = Spalten
records-columns-shown = Diese anzeigen

## Änderungen, die andere Datensätze erreichen, und was eine Aktion antwortet.

data-other-refused = Es wurde nichts gespeichert. Dies ändert auch { $resource }, und dort wurden diese Felder abgelehnt: { $fields }.
data-continue = Weiter
error-other_database = Es wurde nichts gespeichert. { $resource } und { $other } liegen in verschiedenen Datenbanken und lassen sich daher nicht zusammen ändern.
error-change_too_deep = Es wurde nichts gespeichert. Diese Änderung löst eine Kette von mehr als { $max } weiteren aus.
