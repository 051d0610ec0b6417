//! The application migrates its database while the panel runs.

mod access;
mod changes;
mod migrating;
mod spoiled;
mod writes;

use wardroom_testkit::until;

use super::exposure::offered;
use super::*;

const ITEMS: &str = "CREATE TABLE items (id integer PRIMARY KEY, name text);
    INSERT INTO items VALUES (1, 'apple'), (2, 'pear');";

#[track_caller]
fn until_offered(caller: &Client, tables: &[&str]) {
    until(&format!("the tables {tables:?}"), || (offered(caller) == tables).then_some(()));
}

/// Runs `postgres` there. SQLite cannot alter so much, so its table is made anew with `columns`, as frameworks do.
fn alter(shop: &Shop, table: &str, postgres: &str, columns: &str) {
    shop.data.execute(&match shop.data.is_postgres() {
        true => format!("ALTER TABLE {table} {postgres}"),
        false => format!(
            "PRAGMA foreign_keys = OFF; BEGIN; CREATE TABLE remade ({columns}); INSERT INTO remade SELECT * FROM {table};
             DROP TABLE {table}; ALTER TABLE remade RENAME TO {table}; COMMIT"
        ),
    });
}
