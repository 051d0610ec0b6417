//! A database that holds resources, as it was read at one time.

use std::time::SystemTime;

use wardroom_rbac::did_you_mean;
use wardroom_store::{Database, Error, Result};

use crate::build::find_named;
use crate::schema::{self, Schema, Shape};

pub(crate) struct Source {
    pub database: Database,
    /// Whether it is Wardroom's own.
    pub is_local: bool,
    pub schema: Schema,
    pub version: Version,
}

/// Tells whether a database's schema is still the one that was read.
#[derive(Clone)]
pub(crate) struct Version {
    database: Database,
    schemas: Vec<String>,
    /// Of its file, which may be replaced by one whose schema has the same number.
    generation: u64,
    schema: String,
}

impl Version {
    pub fn is_current(&self) -> Result<bool> {
        Ok(self.is_of_this_file() && self.database.read(|conn| self.holds_on(conn))?)
    }

    pub fn may_have_changed_since(&self, then: SystemTime) -> bool {
        !self.is_of_this_file() || self.database.may_have_changed_since(then)
    }

    pub fn is_of_this_file(&self) -> bool {
        self.database.generation() == self.generation
    }

    pub fn holds_on(&self, conn: &mut wardroom_store::Connection) -> Result<bool> {
        Ok(schema::version(conn, &self.schemas)? == self.schema)
    }
}

impl Source {
    pub fn read(database: &Database, is_local: bool, schemas: &[String]) -> Result<Self> {
        let (generation, mut schema) =
            (database.generation(), database.read(|conn| schema::read(conn, schemas))?);
        crate::guess::mark_credentials(&mut schema.shapes);
        let version = Version {
            database: database.clone(),
            schemas: schemas.to_vec(),
            generation,
            schema: schema.version.clone(),
        };
        Ok(Self { database: database.clone(), is_local, schema, version })
    }

    /// The table that a setting or a plugin names, with its schema or without.
    pub fn find(&self, table: &str) -> Option<&Shape> {
        let (offered, all): (Vec<_>, Vec<_>) =
            (self.offered().collect(), self.schema.shapes.iter().collect());
        let among = |tables: &[&'_ Shape], name_of: fn(&Shape) -> &str| {
            let found = tables[find_named(tables, table, |shape| name_of(shape))?];
            self.schema.shapes.iter().find(|shape| std::ptr::eq(*shape, found))
        };
        among(&offered, |shape| &shape.name)
            .or_else(|| among(&offered, |shape| &shape.bare_name))
            .or_else(|| offered.iter().copied().find(|shape| shape.sql.replace('"', "") == table))
            .or_else(|| among(&all, |shape| &shape.name).filter(|shape| shape.is_on_path()))
    }

    /// The tables that are not Wardroom's.
    pub fn theirs(&self) -> impl Iterator<Item = &Shape> {
        self.schema.shapes.iter().filter(|shape| !shape.is_ours())
    }

    /// Those of them that are in the offered schemas.
    pub fn offered(&self) -> impl Iterator<Item = &Shape> {
        self.theirs().filter(|shape| !shape.is_elsewhere)
    }

    pub fn lacks(&self, origin: &str, table: &str) -> Error {
        let suggestion = did_you_mean(table, self.offered().map(|shape| shape.name.as_str()));
        Error::setup(format!("{origin}: there is no table `{table}`.{suggestion}"))
    }
}
