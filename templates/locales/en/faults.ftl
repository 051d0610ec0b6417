error-query_timeout = The database took too long over this, so it was stopped. Narrow the search or the filters, or try again later.
database-takes-no-writes = This database is a replica or is set to read only, so it takes no changes.
error-job_running = This job is being tried again already.
error-mail_refused = The mail server refused the mail.
error-mail_server_away = The mail server could not be reached.

jobs = Failed jobs
jobs-intro = Mail and other background work that has not gone through. It is tried again for about a day, and then kept here for 30 days.
jobs-none = Nothing has failed.
job = Job
job-queued = Queued
job-last-failure = Last failure
job-state = State
job-trying = Being tried again
job-waiting = Next attempt { $at }
job-given-up = Given up
job-attempts =
    { $count ->
        [one] One attempt
       *[other] { $count } attempts
    }
job-retry = Retry now
job-retried = The job will be tried again now.
job-kind-mail = Undelivered mail
job-kind-webhooks-deliver = Webhook delivery
job-kind-sites-command = Command to a site
job-kind-reports-run = Scheduled report
job-problem-internal = It did not go through. The server’s log says why, under the job’s id.
job-problem-mail_refused = { error-mail_refused }
job-problem-mail_server_away = { error-mail_server_away }
job-problem-query_timeout = The database took too long.
job-problem-unavailable = The database was busy or not answering.
