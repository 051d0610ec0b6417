//! Resources' names.

use std::collections::{BTreeMap, HashMap, HashSet};

use heck::ToSnakeCase;
use wardroom_rbac::Registry;
use wardroom_store::{Connection, Result, Store, meta};

use super::drafts::Draft;

const STORED_AS: &str = "resource_names";

/// Kept for built-in features, so that turning one on never renames a table's resource.
const RESERVED: [&str; 12] = [
    "approvals",
    "billing",
    "branding",
    "integrations",
    "keys",
    "policies",
    "portal",
    "reports",
    "requests",
    "reviews",
    "snapshots",
    "webhooks",
];

/// The item with that name, or failing that, with that name in another case.
pub(crate) fn find<T>(items: &[T], name: &str, name_of: impl Fn(&T) -> &str) -> Option<usize> {
    let exact = items.iter().position(|item| name_of(item) == name);
    exact.or_else(|| items.iter().position(|item| name_of(item).eq_ignore_ascii_case(name)))
}

pub(super) fn snake(table: &str) -> String {
    Some(table.to_snake_case()).filter(|name| !name.is_empty()).unwrap_or_else(|| "table".to_owned())
}

/// Each name that has been given, with its table. Grants and the audit log go by the name, so none is given twice.
type Given = BTreeMap<String, String>;

/// Names the drafts that have no name, and stores the names. Returns every one that has been given and is not
/// now another permission's.
pub(super) fn settle(
    store: &Store,
    drafts: &mut [Draft<'_>],
    registry: &Registry,
) -> Result<HashSet<String>> {
    let taken: HashSet<_> = registry.iter().map(|permission| permission.resource().to_owned()).collect();
    let tables: Vec<_> =
        drafts.iter().map(|it| [&it.shape.name, &it.shape.bare_name, &it.name].map(String::clone)).collect();
    let mut given = store.read(stored)?;
    let before = given.clone();
    let mut names = assign(&tables, &taken, &mut given);
    if given != before {
        // Another node may have got there first.
        let taken = taken.clone();
        (names, given) = store.write(move |tx| {
            let mut given = stored(tx.conn())?;
            let names = assign(&tables, &taken, &mut given);
            meta::set(tx.conn(), STORED_AS, &serde_json::to_string(&given)?).map(|()| (names, given))
        })?;
    }
    drafts.iter_mut().zip(names).for_each(|(draft, name)| draft.name = name);
    Ok(given.into_keys().filter(|name| !taken.contains(name)).collect())
}

/// The tables that have ever been given a name.
pub(super) fn known_tables(store: &Store) -> Result<HashSet<String>> {
    Ok(store.read(stored)?.into_values().collect())
}

fn stored(conn: &mut Connection) -> Result<Given> {
    Ok(meta::get(conn, STORED_AS)?.map(|json| serde_json::from_str(&json)).transpose()?.unwrap_or_default())
}

/// Each table comes as its name, its name without its schema, and the name that code has given it, if any.
fn assign(tables: &[[String; 3]], taken: &HashSet<String>, given: &mut Given) -> Vec<String> {
    let mut names: Vec<_> = tables.iter().map(|[.., fixed]| fixed.clone()).collect();
    given.extend(
        tables
            .iter()
            .filter(|[.., fixed]| !fixed.is_empty())
            .map(|[table, _, it]| (it.clone(), table.clone())),
    );
    let is_usable = |name: &str| !taken.contains(name) && !RESERVED.contains(&name);
    let earlier: HashMap<_, _> = given
        .iter()
        .rev()
        .filter(|(name, _)| is_usable(name))
        .map(|(name, table)| (table.clone(), name.clone()))
        .collect();
    // Those whose own name is free choose first, and among them those on the search path.
    for round in 0..4 {
        for ([table, bare, _], name) in tables.iter().zip(&mut names).filter(|(_, name)| name.is_empty()) {
            let is_free = |name: &String| is_usable(name) && !given.contains_key(name);
            let own = snake(table);
            let numbered = (2..).map(|number| format!("data_{own}_{number}"));
            let found = match round {
                0 => earlier.get(table).cloned(),
                1 => Some(own.clone()).filter(|own| table == bare && is_free(own)),
                2 => [snake(bare), own.clone()].into_iter().find(is_free),
                _ => [format!("data_{own}")].into_iter().chain(numbered).find(is_free),
            };
            if let Some(found) = found {
                given.insert(found.clone(), table.clone());
                *name = found;
            }
        }
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    fn named(tables: &[&str], given: &mut Given) -> Vec<String> {
        let table = |name: &&str| [name, name.rsplit('.').next().unwrap(), ""].map(str::to_owned);
        assign(&tables.iter().map(table).collect::<Vec<_>>(), &HashSet::from(["users".to_owned()]), given)
    }

    #[test]
    fn no_two_tables_share_a_name() {
        let tables = [
            "Order Details",
            "OrderDetails",
            "Users",
            "data_users",
            "keys",
            "?",
            "hr.staff",
            "hr.pay",
            "staff",
        ];
        assert_eq!(
            named(&tables, &mut Given::new()),
            [
                "order_details",
                "data_order_details",
                "data_users_2",
                "data_users",
                "data_keys",
                "table",
                "hr_staff",
                "pay",
                "staff"
            ]
        );
    }

    #[test]
    fn a_name_stays_with_its_table_even_once_that_is_dropped() {
        let mut given = Given::new();
        assert_eq!(named(&["users", "Order"], &mut given), ["data_users", "order"]);
        assert_eq!(
            named(&["data_users", "order", "users"], &mut given),
            ["data_data_users", "data_order", "data_users"]
        );
    }
}
