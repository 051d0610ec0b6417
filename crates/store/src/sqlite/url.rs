//! The ways in which applications name a SQLite file.

use std::path::{Path, PathBuf};

use crate::percent;

/// The file's absolute path, or `None` if the URL is not SQLite's.
pub fn path(url: &str) -> Option<Result<PathBuf, String>> {
    let (scheme, rest) = url.trim().split_once(':')?;
    let path = match (scheme, rest.strip_prefix("//")) {
        ("sqlite", Some(path)) => Ok(path.into()),
        ("sqlite" | "sqlite3" | "file", path) => of_application(scheme, path.unwrap_or(rest)),
        _ => return None,
    };
    Some(path.and_then(|path: PathBuf| match path.to_str() {
        Some("" | ":memory:") => Err("name a file, as in sqlite://wardroom.db".to_owned()),
        _ => std::path::absolute(path).map_err(|error| error.to_string()),
    }))
}

/// Its parameters tune the application's own pool.
fn of_application(scheme: &str, rest: &str) -> Result<PathBuf, String> {
    let (path, query) = rest.split_once('?').unwrap_or((rest, ""));
    let forbids_writes = |it: &&str| matches!(*it, "mode=ro" | "immutable=1" | "readonly=true");
    if let Some(parameter) = query.split('&').find(forbids_writes) {
        return Err(format!("{parameter} is not supported. Leave it out, and set data.read_only."));
    }
    let path = PathBuf::from(percent::decode(path));
    // Prisma counts from its schema's folder.
    let beside_schema = Path::new("prisma").join(&path);
    Ok(if scheme == "file" && !path.exists() && beside_schema.is_file() { beside_schema } else { path })
}
