//! Which tables are a framework's own housekeeping rather than the application's records.

use heck::ToSnakeCase;

const MIGRATIONS: &str = "a record of migrations";
const SESSIONS: &str = "sign-in sessions";
const QUEUE: &str = "a job queue";
const RESETS: &str = "pending password resets";
const CACHE: &str = "a cache";
const LOCKS: &str = "a table of locks";

/// Names that no application would choose, in snake case. A name may follow a prefix such as `app_` or a
/// schema's name, and `*` stands for any ending.
#[rustfmt::skip]
const NAMED: [(&str, &[&str]); 24] = [
    ("Django's migrations", &["django_migrations", "south_migrationhistory"]),
    ("Django's sessions", &["django_session", "user_sessions_session"]),
    ("Django's list of models", &["django_content_type"]),
    ("Django's admin log", &["django_admin_log"]),
    ("Celery's tasks", &["django_celery_*", "djcelery_*", "celery_taskmeta", "celery_tasksetmeta"]),
    ("Rails' schema metadata", &["ar_internal_metadata"]),
    ("Rails' message bus", &["solid_cable_*"]),
    ("Laravel's monitoring", &[
        "telescope_entries", "telescope_entries_tags", "telescope_monitoring", "pulse_aggregates",
    ]),
    ("Prisma's migrations", &["prisma_migrations"]),
    ("Knex's migrations", &["knex_migrations", "knex_migrations_lock"]),
    ("Sequelize's migrations", &["sequelize_meta", "sequelizemeta", "sequelize_data"]),
    ("TypeORM's schema metadata", &["typeorm_metadata", "typeorm_migrations"]),
    ("Drizzle's migrations", &["drizzle_migrations"]),
    ("Alembic's migrations", &["alembic_version"]),
    ("Flyway's migrations", &["flyway_schema_history"]),
    ("Liquibase's migrations", &["databasechangelog", "databasechangeloglock"]),
    ("Entity Framework's migrations", &["ef_migrations_history", "efmigrationshistory"]),
    (MIGRATIONS, &[
        "schema_migrations", "schema_migration", "goose_db_version", "sqlx_migrations", "seaql_migrations",
        "refinery_schema_history", "doctrine_migration_versions", "phinxlog", "pgmigrations",
        "gorp_migrations", "kysely_migration", "kysely_migration_lock", "mikro_orm_migrations",
        "atlas_schema_revisions", "adonis_schema", "adonis_schema_versions", "yoyo_migration", "yoyo_log",
        "yoyo_version", "yoyo_lock", "play_evolutions", "d1_migrations", "bun_migrations",
        "bun_migration_locks",
    ]),
    (SESSIONS, &["spring_session", "spring_session_attributes"]),
    (QUEUE, &[
        "solid_queue_*", "good_jobs", "good_job_*", "que_jobs", "que_lockers", "que_values",
        "que_scheduler_*", "queue_classic_jobs", "django_q_*", "django_apscheduler_*", "apscheduler_jobs",
        "procrastinate_*", "django_tasks_database_*", "oban_jobs", "oban_peers", "oban_producers",
        "oban_beats", "qrtz_*", "river_job", "river_leader", "river_queue", "river_client",
        "river_client_queue", "river_migration", "pgboss_*", "graphile_worker_*", "hangfire_*", "hang_fire_*",
        "jobrunr_*", "actionscheduler_*",
    ]),
    ("Spring Batch's jobs", &[
        "batch_job_instance", "batch_job_execution", "batch_job_execution_*", "batch_job_seq",
        "batch_step_execution", "batch_step_execution_*",
    ]),
    (CACHE, &["solid_cache_*"]),
    (LOCKS, &["shedlock"]),
    ("the database's own bookkeeping", &[
        "litestream_seq", "litestream_lock", "sqlite_sequence", "sqlite_stat*", "spatial_ref_sys",
        "hibernate_sequence", "hibernate_sequences",
    ]),
];

/// Names that an application might choose too, with the columns that the framework's table always has.
/// An empty name fits any table, for those that the developer names.
#[rustfmt::skip]
const SHAPED: &[(&str, &str, &[&str])] = &[
    ("migrations", "Laravel's migrations", &["migration", "batch"]),
    ("migrations", "Knex's migrations", &["name", "batch", "migration_time"]),
    ("migrations", MIGRATIONS, &["name", "run_on"]),
    ("migrations", MIGRATIONS, &["name", "hash", "executed_at"]),
    ("migrations", MIGRATIONS, &["version", "class", "batch"]),
    ("migration", MIGRATIONS, &["version", "apply_time"]),
    ("migration_versions", MIGRATIONS, &["version"]),
    ("migration_history", "Entity Framework's migrations", &["migration_id", "context_key"]),
    ("schema_version", "Flyway's migrations", &["installed_rank", "checksum"]),
    ("schema_versions", MIGRATIONS, &["script_name", "applied"]),
    ("version_info", MIGRATIONS, &["version", "applied_on"]),
    ("aerich", MIGRATIONS, &["version", "app"]),
    ("sessions", "Laravel's sessions", &["payload", "last_activity"]),
    ("sessions", SESSIONS, &["sess_id", "sess_data"]),
    ("sessions", SESSIONS, &["session_key", "session_expiry"]),
    ("sessions", SESSIONS, &["session_token", "expires"]),
    ("session", SESSIONS, &["session_token", "expires"]),
    ("session", SESSIONS, &["token", "expires_at", "user_agent"]),
    ("", SESSIONS, &["sid", "sess"]),
    ("jobs", QUEUE, &["queue", "payload", "attempts"]),
    ("failed_jobs", QUEUE, &["queue", "payload", "exception"]),
    ("password_reset_tokens", RESETS, &["email", "token"]),
    ("password_resets", RESETS, &["email", "token"]),
    ("job_batches", QUEUE, &["pending_jobs", "failed_job_ids"]),
    ("delayed_jobs", QUEUE, &["handler"]),
    ("messenger_messages", QUEUE, &["queue_name", "headers"]),
    ("job", QUEUE, &["singleton_key", "retry_limit"]),
    ("archive", QUEUE, &["singleton_key", "retry_limit"]),
    ("queue", QUEUE, &["channel", "job", "ttr"]),
    ("background_task", QUEUE, &["task_name", "task_hash"]),
    ("scheduled_tasks", QUEUE, &["task_instance", "picked"]),
    ("pulse_entries", "Laravel's monitoring", &["key_hash"]),
    ("pulse_values", "Laravel's monitoring", &["key_hash"]),
    ("cache_items", CACHE, &["item_id", "item_data", "item_lifetime"]),
    ("", CACHE, &["expires_at_time", "sliding_expiration_in_seconds"]),
    ("lock_keys", LOCKS, &["key_id", "key_token"]),
    ("int_lock", LOCKS, &["lock_key", "region"]),
];

/// As `SHAPED`, where the columns are so ordinary that the table may have no others but `ROUTINE` ones.
#[rustfmt::skip]
const EXACT: &[(&str, &str, &[&str])] = &[
    ("migrations", "TypeORM's migrations", &["timestamp", "name"]),
    ("migrations", MIGRATIONS, &["name", "executed_at"]),
    ("migrations", MIGRATIONS, &["name", "applied_at"]),
    ("migrations", MIGRATIONS, &["version"]),
    ("data_migrations", MIGRATIONS, &["version"]),
    ("schema_info", MIGRATIONS, &["version"]),
    ("schema_version", MIGRATIONS, &["version"]),
    ("sessions", "Rails' sessions", &["session_id", "data"]),
    ("sessions", SESSIONS, &["session_id", "data", "expires"]),
    ("sessions", SESSIONS, &["session_id", "data", "expiry"]),
    ("sessions", SESSIONS, &["sid", "data", "expires"]),
    ("sessions", SESSIONS, &["token", "data", "expiry"]),
    ("sessions", SESSIONS, &["ip_address", "timestamp", "data"]),
    ("sessions", SESSIONS, &["user_id", "ip_address", "user_agent"]),
    ("sessions", SESSIONS, &["user_id", "expires_at"]),
    ("session", SESSIONS, &["user_id", "expires_at"]),
    ("session", SESSIONS, &["user_id", "active_expires", "idle_expires"]),
    ("session", SESSIONS, &["sid", "data", "expires_at"]),
    ("session", SESSIONS, &["data", "expire"]),
    ("session", SESSIONS, &["data", "expiry_date"]),
    ("cache", "Laravel's cache", &["key", "value", "expiration"]),
    ("cache", CACHE, &["data", "expire"]),
    ("cache_locks", LOCKS, &["key", "owner", "expiration"]),
    ("", "Django's cache", &["cache_key", "value", "expires"]),
];
const ROUTINE: [&str; 3] = ["id", "created_at", "updated_at"];

/// What a framework keeps in this table, as a short phrase. `None` for an application's table.
pub(crate) fn keeper(table: &str, columns: &[&str]) -> Option<&'static str> {
    // The dot of `schema.table` becomes an underscore, so a schema counts as a prefix.
    let table = table.to_snake_case();
    if let Some((phrase, _)) = NAMED.iter().find(|(_, names)| names.iter().any(|name| fits(&table, name))) {
        return Some(phrase);
    }
    let shaped = |(name, _, needs): &&(&str, &str, &[&str])| {
        (name.is_empty() || fits(&table, name))
            && needs.iter().all(|need| columns.iter().any(|column| same(column, need)))
    };
    let has_no_more = |(_, _, needs): &&(&str, &str, &[&str])| {
        columns.iter().all(|column| needs.iter().chain(&ROUTINE).any(|known| same(column, known)))
    };
    SHAPED.iter().find(shaped).or_else(|| EXACT.iter().filter(shaped).find(has_no_more)).map(|found| found.1)
}

fn fits(table: &str, name: &str) -> bool {
    let starts_a_word = |before: &str| before.is_empty() || before.ends_with('_');
    match name.strip_suffix('*') {
        Some(start) => table.split_once(start).is_some_and(|(before, _)| starts_a_word(before)),
        None => table.strip_suffix(name).is_some_and(starts_a_word),
    }
}

/// Whether two names differ only in case and underscores.
fn same(one: &str, other: &str) -> bool {
    let letters = |name| str::bytes(name).filter(|byte| *byte != b'_').map(|byte| byte.to_ascii_lowercase());
    letters(one).eq(letters(other))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(table: &str) -> Option<&'static str> {
        let mut words = table.split(' ');
        keeper(words.next().unwrap(), &words.collect::<Vec<_>>())
    }

    #[test]
    fn housekeeping_is_known_by_name_or_by_columns() {
        for (table, phrase) in [
            ("django_migrations", "Django's migrations"),
            ("django_celery_beat_periodictask", "Celery's tasks"),
            ("public._prisma_migrations", "Prisma's migrations"),
            ("SequelizeMeta", "Sequelize's migrations"),
            ("__EFMigrationsHistory", "Entity Framework's migrations"),
            ("DATABASECHANGELOGLOCK", "Liquibase's migrations"),
            ("__diesel_schema_migrations", MIGRATIONS),
            ("_sqlx_migrations", MIGRATIONS),
            ("solid_queue_jobs", QUEUE),
            ("QRTZ_TRIGGERS", QUEUE),
            ("pgboss.job", QUEUE),
            ("graphile_worker._private_jobs", QUEUE),
            ("_litestream_seq", "the database's own bookkeeping"),
            ("migrations id migration batch", "Laravel's migrations"),
            ("migrations id timestamp name", "TypeORM's migrations"),
            ("app_jobs id queue payload attempts reserved_at", QUEUE),
            ("sessions id user_id payload last_activity", "Laravel's sessions"),
            ("sessions id session_id data created_at updated_at", "Rails' sessions"),
            ("Session id sessionToken userId expires", SESSIONS),
            ("cache key value expiration", "Laravel's cache"),
            ("my_table cache_key value expires", "Django's cache"),
        ] {
            assert_eq!(of(table), Some(phrase), "{table}");
        }
    }

    #[test]
    fn an_applications_tables_are_its_own() {
        for table in [
            "",
            "jobs id title client_id",
            "sessions session_id title data",
            "migrations id name timestamp species",
            "cache id latitude longitude",
            "cheque_jobs id",
            "river_levels id",
            "pulse_entries id bpm",
            "telescope_bookings id",
            "yoyo_models id",
            "batch_jobs id",
            "delayed_jobs id reason",
            "auth_user id password",
            "auth_permission id codename",
            "django_site id domain",
            "authtoken_token key user_id",
            "personal_access_tokens id token",
        ] {
            assert_eq!(of(table), None, "{table}");
        }
    }
}
