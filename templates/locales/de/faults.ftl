error-query_timeout = Die Datenbank hat dafür zu lange gebraucht, daher wurde abgebrochen. Grenzen Sie die Suche oder die Filter ein, oder versuchen Sie es später erneut.
database-takes-no-writes = Diese Datenbank ist ein Replikat oder schreibgeschützt und nimmt daher keine Änderungen an.
error-job_running = Dieser Auftrag wird bereits erneut versucht.
error-mail_refused = Der Mailserver hat die E-Mail abgelehnt.
error-mail_server_away = Der Mailserver war nicht erreichbar.

jobs = Gescheiterte Aufträge
jobs-intro = E-Mails und andere Hintergrundaufträge, die nicht ausgeführt wurden. Sie werden etwa einen Tag lang erneut versucht und bleiben danach 30 Tage hier.
jobs-none = Nichts ist gescheitert.
job = Auftrag
job-queued = Eingereiht
job-last-failure = Letzter Fehlschlag
job-state = Zustand
job-trying = Wird erneut versucht
job-waiting = Nächster Versuch { $at }
job-given-up = Aufgegeben
job-attempts =
    { $count ->
        [one] Ein Versuch
       *[other] { $count } Versuche
    }
job-retry = Jetzt erneut versuchen
job-retried = Der Auftrag wird jetzt erneut versucht.
job-kind-mail = Nicht zugestellte E-Mail
job-kind-webhooks-deliver = Webhook-Zustellung
job-kind-sites-command = Befehl an eine Website
job-kind-reports-run = Geplanter Bericht
job-problem-internal = Er wurde nicht ausgeführt. Den Grund nennt das Protokoll des Servers unter der ID des Auftrags.
job-problem-mail_refused = { error-mail_refused }
job-problem-mail_server_away = { error-mail_server_away }
job-problem-query_timeout = Die Datenbank hat zu lange gebraucht.
job-problem-unavailable = Die Datenbank war ausgelastet oder hat nicht geantwortet.
