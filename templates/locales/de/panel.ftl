### German, model-translated from the English catalogue.

menu = Menü
menu-data = Daten
menu-team = Team
skip-to-content = Zum Inhalt springen

cancel = Abbrechen
save = Speichern
edit = Bearbeiten
delete = Löschen
remove = Entfernen
search = Suchen
filter = Filtern
any = Alle
name = Name
done = Erledigt.
page-first = Erste Seite
page-next = Nächste Seite
nothing-found = Keine Treffer
hint-optional-end = Ohne Angabe unbefristet. Zeitzone:

refused-title = Dazu sind Sie nicht berechtigt
plan-title = Nicht in diesem Tarif
not-found-title = Nicht gefunden
gone-title = Dieser Link gilt nicht mehr
broken-title = Etwas ist schiefgelaufen
not-done-title = Das hat nicht geklappt
go-home = Zur Startseite
no-role-title = Sie haben in diesem Team keine aktive Rolle
whom-to-ask = Wenden Sie sich an:

## $noun is an English word: projects, sites or apps. Other messages say { projects } or { projects.dative }.

projects = { $noun ->
        [sites] Websites
        [apps] Apps
       *[projects] Projekte
    }
    .dative = { $noun ->
        [sites] Websites
        [apps] Apps
       *[projects] Projekten
    }
project = { $noun ->
        [sites] Website
        [apps] App
       *[projects] Projekt
    }
project-new = { $noun ->
        [sites] Neue Website
        [apps] Neue App
       *[projects] Neues Projekt
    }
projects-none = Keine { projects } vorhanden
projects-none-intro = Rollen lassen sich auf ausgewählte { projects } beschränken.
projects-none-assigned = Ihnen wurden noch keine { projects } zugewiesen.
projects-active = Aktiv
projects-archived = Archiviert
project-sections = Bereiche
project-overview = Übersicht
project-activity = Aktivität
project-url = Adresse
project-folder = Liegt in
project-owner = Inhaber
project-created = Erstellt
project-id = ID
project-contents = Enthält
project-archive = Archivieren
project-restore = Wiederherstellen
project-is-archived = { $noun ->
        [sites] Diese Website ist archiviert, ihre
        [apps] Diese App ist archiviert, ihre
       *[projects] Dieses Projekt ist archiviert, seine
    } Datensätze sind daher schreibgeschützt.
project-archived = Archiviert.
project-restored = Wiederhergestellt.
project-hand-over = Übergeben
project-hand-over-intro = Macht ein anderes Mitglied zum Inhaber und erweitert bei Bedarf dessen Geltungsbereich.
project-new-owner = Neuer Inhaber
project-handed-over = Der Inhaber wurde geändert.
project-add-member = Mitglied hinzufügen
project-add-member-intro = Oder die Rolle ändern, die ein Mitglied hier hat.
project-member-added = Das Mitglied wurde hinzugefügt.
project-member-removed = Das Mitglied wurde hier entfernt.
project-their-roles = Die bisherige Rolle

audit = Audit-Log
audit-intro = Alle Änderungen in diesem Team, die neuesten zuerst. Einträge lassen sich weder bearbeiten noch entfernen.
audit-export = CSV exportieren
audit-when = Wann
audit-who = Wer
audit-action = Aktion
audit-action-example = member.role_changed
audit-target = Ziel
audit-changes = Änderungen
audit-from = Von
audit-to = Bis
audit-system = System
audit-operator = Betreiber
audit-none = Keine Einträge vorhanden
audit-withheld = Für Sie nicht sichtbar
audit-values = { $count ->
        [one] Ein Wert
       *[other] { $count } Werte
    }
outcome-failed = Fehlgeschlagen
outcome-unconfirmed = Unbestätigt
