//! An SQLite table's rules. It keeps their expressions only as the statements that made them.

use wardroom_store::dynamic::{Sql, Value, quoted};
use wardroom_store::{Connection, Result};

use super::rules::Rule;
use crate::schema::tokens;

const QUOTES: &[char] = &['\'', '"', '`', '['];

fn text(row: &[Value], place: usize) -> Option<&str> {
    row.get(place)?.as_str()
}

pub(super) fn read(conn: &mut Connection, table: &str) -> Result<Vec<Rule>> {
    let mut rules = Vec::new();
    for row in
        Sql::new("SELECT sql FROM sqlite_schema WHERE type = 'table' AND name = ").bind(table).rows(conn)?
    {
        let tokens = tokens(text(&row, 0).unwrap_or_default(), QUOTES);
        for (place, _) in tokens.iter().enumerate().filter(|(_, token)| token.eq_ignore_ascii_case("check")) {
            let check = list(&tokens[place..]).map(|(items, _)| items.concat());
            rules.extend(check.map(|check| Rule { parts: Vec::new(), condition: Some(check) }));
        }
    }
    let mut indexes = Sql::new("SELECT i.name, s.sql FROM pragma_index_list(");
    indexes.bind(table).push(") i LEFT JOIN sqlite_schema s ON s.type = 'index' AND s.name = i.name");
    for index in indexes.push(" WHERE i.\"unique\" AND i.origin <> 'pk'").rows(conn)? {
        let tokens = tokens(text(&index, 1).unwrap_or_default(), QUOTES);
        let (items, rest) = list(&tokens).unwrap_or_default();
        let mut columns = Sql::new("SELECT name, coll FROM pragma_index_xinfo(");
        let columns = columns.bind(text(&index, 0)).push(") WHERE key ORDER BY seqno").rows(conn)?;
        let part = |(place, column): (usize, &Vec<Value>)| {
            let part = text(column, 0).map(quoted).or_else(|| items.get(place).cloned())?;
            Some(format!("({part}) COLLATE {}", quoted(text(column, 1)?)))
        };
        let condition = rest.iter().position(|token| token.eq_ignore_ascii_case("where"));
        let condition = condition.map(|place| rest[place + 1..].concat());
        let parts = columns.iter().enumerate().map(part).collect::<Option<_>>();
        rules.extend(parts.map(|parts| Rule { parts, condition }));
    }
    Ok(rules)
}

/// The items in the first pair of parentheses, less their sort order, and the tokens after it.
fn list<'a>(tokens: &'a [&'a str]) -> Option<(Vec<String>, &'a [&'a str])> {
    let (mut items, mut depth) = (vec![String::new()], 0);
    for (place, token) in tokens.iter().enumerate().skip_while(|(_, token)| **token != "(").skip(1) {
        match *token {
            ")" if depth == 0 => return Some((items, &tokens[place + 1..])),
            "," if depth == 0 => items.push(String::new()),
            word if depth == 0 && ["asc", "desc"].iter().any(|order| word.eq_ignore_ascii_case(order)) => {}
            _ => {
                depth += i32::from(*token == "(") - i32::from(*token == ")");
                items.last_mut()?.push_str(token);
            }
        }
    }
    None
}
