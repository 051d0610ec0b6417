//! Reading PostgreSQL's catalogs. None of these waits for a lock on a table.

use wardroom_store::dynamic::Sql;

/// Starts a statement with `tables`: those on the search path or in the offered schemas, and those that a deletion
/// can spread to. One off the path is named with its schema. A partition is reached through its parent.
pub fn with_tables(schemas: &[String]) -> Sql {
    let mut sql = Sql::new("WITH RECURSIVE asked AS (SELECT ARRAY(SELECT json_array_elements_text(");
    sql.bind(serde_json::Value::from(schemas).to_string()).push(
        "::json)) AS schemas)
    , present AS (
        SELECT c.oid, c.relname, c.relkind, n.nspname, on_path,
               CASE WHEN on_path THEN relname::text ELSE nspname || '.' || relname END AS name,
               CASE WHEN cardinality(schemas) = 0 THEN on_path ELSE n.nspname = ANY (schemas) END AS is_offered,
               has_schema_privilege(n.oid, 'USAGE') AND has_any_column_privilege(c.oid, 'SELECT') AS is_readable
        FROM asked, pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace,
             LATERAL (SELECT CASE WHEN n.nspname = ANY (current_schemas(false)) THEN pg_table_is_visible(c.oid)
                             ELSE false END AS on_path) path
        WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND NOT c.relispartition AND c.relispopulated
          AND n.nspname NOT LIKE 'pg!_%' ESCAPE '!' AND n.nspname <> 'information_schema')
    , reached AS (
        SELECT oid FROM present WHERE (on_path OR is_offered) AND is_readable
        UNION
        SELECT coalesce(pg_partition_root(k.conrelid)::oid, k.conrelid) FROM pg_constraint k JOIN reached ON reached.oid = k.confrelid
        WHERE k.confdeltype IN ('c', 'n', 'd'))
    , tables AS (SELECT * FROM present JOIN reached USING (oid) WHERE is_readable)",
    );
    sql
}

/// The version of the table `c`. A catalog row's `xmin` changes with it. A foreign key gives its parent triggers.
pub const VERSION: &str = "md5(concat_ws(' ', c.oid, c.relname, c.relowner, c.relacl, c.relhassubclass,
    row_security_active(c.oid), has_table_privilege(c.oid, 'INSERT'), has_table_privilege(c.oid, 'UPDATE'),
    (SELECT string_agg(concat(a.xmin, '/', e.xmin), ',' ORDER BY attnum, e.oid)
     FROM pg_attribute a LEFT JOIN pg_enum e ON enumtypid = atttypid WHERE attrelid = c.oid AND attnum > 0),
    (SELECT string_agg(xmin::text, ',' ORDER BY oid) FROM pg_constraint WHERE conrelid = c.oid),
    (SELECT string_agg(xmin::text, ',' ORDER BY indexrelid) FROM pg_index WHERE indrelid = c.oid AND indisunique),
    (SELECT string_agg(concat(t.xmin, '/', (SELECT xmin FROM pg_proc WHERE oid = tgfoid)), ',' ORDER BY t.oid)
     FROM pg_trigger t WHERE tgrelid = c.oid),
    (SELECT string_agg(xmin::text, ',' ORDER BY oid) FROM pg_rewrite WHERE ev_class = c.oid),
    (SELECT string_agg(xmin::text, ',' ORDER BY oid) FROM pg_policy WHERE polrelid = c.oid)))";

pub const IS_READ_ONLY: &str =
    "(pg_is_in_recovery() OR current_setting('default_transaction_read_only') = 'on')::text";

/// Follows `SELECT version`.
pub const TABLES: &str = ", r.name, r.relname::text, format('%I.%I', r.nspname, r.relname), r.relkind::text,
           (r.relkind IN ('r', 'm') AND NOT c.relhassubclass AND has_table_privilege(c.oid, 'SELECT'))::text,
           r.is_offered::text,
           (SELECT extname::text FROM pg_depend JOIN pg_extension e ON e.oid = refobjid
            WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e' LIMIT 1),
           has_table_privilege(c.oid, 'DELETE')::text, row_security_active(c.oid)::text,
           (SELECT string_agg(polcmd::text, '') FROM pg_policy WHERE polrelid = c.oid AND polpermissive
            AND EXISTS (SELECT FROM unnest(polroles) role WHERE CASE WHEN role = 0 THEN true ELSE pg_has_role(role, 'USAGE') END)),
           (SELECT string_agg(ev_type::text, '') FROM pg_rewrite WHERE ev_class = c.oid AND is_instead)
    FROM tables r JOIN pg_class c USING (oid)";

/// A domain is followed down to its base type, gathering its limits on the way.
pub const COLUMNS: &str = "
    , columns AS (
        SELECT a.attrelid, a.attnum, a.atttypid AS type, a.atttypmod AS modifier, a.attnotnull AS required,
               a.atthasdef OR a.attidentity <> '' AS defaulted
        FROM pg_attribute a JOIN tables ON tables.oid = a.attrelid WHERE a.attnum > 0 AND NOT a.attisdropped
        UNION ALL
        SELECT c.attrelid, c.attnum, d.typbasetype, greatest(c.modifier, d.typtypmod), c.required OR d.typnotnull,
               c.defaulted OR d.typdefault IS NOT NULL
        FROM columns c JOIN pg_type d ON d.oid = c.type AND d.typtype = 'd')
    SELECT r.name, has_column_privilege(r.oid, a.attnum, 'SELECT')::text,
           has_column_privilege(r.oid, a.attnum, 'INSERT')::text, has_column_privilege(r.oid, a.attnum, 'UPDATE')::text,
           a.attname::text,
           t.typname::text, t.typcategory::text, format_type(t.oid, -1), format_type(t.oid, c.modifier),
           format_type(a.atttypid, a.atttypmod), c.required::text, c.defaulted::text,
           (a.attgenerated <> '' OR a.attidentity = 'a')::text, (a.atttypid <> t.oid)::text,
           (SELECT json_agg(enumlabel ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = t.oid)::text,
           EXISTS (SELECT FROM pg_opclass o JOIN pg_am m ON m.oid = o.opcmethod
                   WHERE m.amname = 'btree' AND o.opcdefault AND o.opcintype = t.oid)::text,
           EXISTS (SELECT FROM pg_type e WHERE e.oid = t.typelem AND e.typarray = t.oid
                   AND e.typcategory IN ('B', 'D', 'E', 'I', 'N', 'S') OR e.oid = t.typelem AND e.typname = 'uuid')::text,
           CASE WHEN t.typname = 'money' THEN scale(CAST(CAST(0 AS money) AS numeric))::text END
    FROM columns c
    JOIN pg_type t ON t.oid = c.type AND t.typtype <> 'd'
    JOIN pg_attribute a ON a.attrelid = c.attrelid AND a.attnum = c.attnum
    JOIN tables r ON r.oid = c.attrelid
    ORDER BY r.name, c.attnum";

/// A foreign key that only a partition has counts as its table's.
pub const CONSTRAINTS: &str = "
    , constraints AS (
        SELECT conrelid AS owner, conname AS name, contype::text AS type, conkey AS columns,
               confrelid AS target, confkey AS targets, confdeltype::text AS on_delete
        FROM pg_constraint WHERE contype IN ('p', 'f', 'c') AND conparentid = 0
        UNION ALL
        SELECT i.indrelid, c.relname, 'u', (i.indkey::int2[])[0:i.indnkeyatts - 1], 0, NULL, NULL
        FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid
        WHERE i.indisunique AND i.indisvalid AND i.indpred IS NULL AND i.indexprs IS NULL)
    SELECT r.name, c.name::text, c.type,
           (SELECT json_agg(attname ORDER BY place) FROM unnest(c.columns) WITH ORDINALITY k (number, place)
            JOIN pg_attribute ON attrelid = c.owner AND attnum = number)::text,
           target.name,
           (SELECT json_agg(attname ORDER BY place) FROM unnest(c.targets) WITH ORDINALITY k (number, place)
            JOIN pg_attribute ON attrelid = c.target AND attnum = number)::text,
           c.on_delete, (r.oid <> c.owner)::text
    FROM constraints c
    JOIN tables r ON r.oid = CASE c.type WHEN 'f' THEN coalesce(pg_partition_root(c.owner)::oid, c.owner) ELSE c.owner END
    LEFT JOIN tables target ON target.oid = c.target
    ORDER BY r.name, c.name";

/// Those of the application's triggers that are on.
pub const TRIGGERS: &str = "
    SELECT r.name, t.tgtype::text, p.prosrc, p.proname::text, encode(t.tgargs, 'escape')
    FROM tables r JOIN pg_trigger t ON t.tgrelid = r.oid JOIN pg_proc p ON p.oid = t.tgfoid
    WHERE NOT t.tgisinternal AND t.tgenabled IN ('O', 'A')";

/// The columns whose defaults draw on a sequence that the connection may not use.
pub const BARRED_DEFAULTS: &str = "
    SELECT r.name, a.attname::text
    FROM tables r JOIN pg_attrdef d ON d.adrelid = r.oid
    JOIN pg_attribute a ON a.attrelid = r.oid AND a.attnum = d.adnum
    JOIN pg_depend ON classid = 'pg_attrdef'::regclass AND objid = d.oid AND refclassid = 'pg_class'::regclass
    JOIN pg_class s ON s.oid = refobjid
    WHERE CASE WHEN s.relkind = 'S' THEN NOT has_sequence_privilege(s.oid, 'USAGE, UPDATE') ELSE false END";
