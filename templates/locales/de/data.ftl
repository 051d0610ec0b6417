## Was die Datenbank der Anwendung zulässt.

data-read-only = Das Panel ist so eingerichtet, dass es diese Datenbank nur liest.
data-replica = Diese Datenbank ist eine Kopie, die keine Änderungen annimmt.
data-only-reads = Die Datenbank lässt das Panel diese Datensätze lesen, aber nicht ändern.
data-partly-barred = Die Datenbank erlaubt dem Panel hier nur manche Arten von Änderungen.
data-no-new = Hier lassen sich keine Datensätze erstellen, denn jeder braucht einen Wert, den Sie nicht setzen können, etwa ein Passwort.
data-row-security = Die Datenbank bestimmt, welche dieser Datensätze das Panel sieht (Row-Level Security), daher können welche fehlen.
data-row-security-refuses = Die Row-Level Security der Datenbank lässt diese Änderung durch das Panel nicht zu.
error-row_security = Die Row-Level Security dieser Tabelle braucht etwas, das nur die Verbindungen ihrer Anwendung haben, daher kann das Panel sie nicht nutzen. Wenden Sie sich an den Betreiber des Panels.
data-keys-are-ahead = Die Datei enthält Schlüssel, die die Datenbank erst noch vergeben wird, und das Panel darf sie nicht reservieren. Lassen Sie den Schlüssel bei neuen Datensätzen leer.
data-none-shown = Die Datenbank zeigt dem Panel keine Datensätze
data-refused-with = Die Datenbank hat diese Änderung abgelehnt: { $reason }
data-unread = { $resource } ließ sich gerade nicht lesen, daher kann hier etwas fehlen.
data-effect-unread = Ließ sich gerade nicht lesen
data-effect-dangle = Bleiben, verweisen aber auf nichts mehr
error-schema_changed = Die Tabelle wurde gerade geändert, daher wurde nichts gespeichert. Versuchen Sie es erneut.

## Als gelöscht markierte Datensätze.

data-restore = Wiederherstellen
data-deleted = Gelöscht
data-title-deleted = { $title } (gelöscht)
data-is-deleted = Dieser Datensatz wurde gelöscht. Er bleibt erhalten und lässt sich wiederherstellen.
data-delete-is-soft = Was Sie hier löschen, bleibt erhalten und lässt sich im Reiter „Gelöscht“ der Liste wiederherstellen.
data-taken-perhaps-deleted = Ein anderer Datensatz hat diesen Wert. Er kann unter den gelöschten sein.
data-none-deleted = Keine gelöschten Datensätze
data-tabs = Welche Datensätze aufgelistet werden
data-tab-current = Aktuell
data-tab-deleted = Gelöscht
data-tab-all = Alle
error-already_deleted = Dieser Datensatz wurde bereits gelöscht.
error-not_deleted = Dieser Datensatz wurde nicht gelöscht.
