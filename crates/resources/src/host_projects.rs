//! A host's table as the projects that grants name.

use wardroom_rbac::Scope;
use wardroom_store::dynamic::{Sql, Value};
use wardroom_store::{Connection, Error, Result};
use wardroom_teams::Caller;
use wardroom_teams::projects::{HostProjects, Project};

use crate::{Catalog, Records};

struct Source {
    catalog: Catalog,
}

impl Catalog {
    /// The projects, if they are a host's table.
    pub fn host_projects(&self) -> Option<Box<dyn HostProjects>> {
        (!self.projects().is_our_projects()).then(|| Box::new(Source { catalog: self.clone() }) as _)
    }
}

impl Source {
    fn rows(&self, ours: &mut Connection, sql: &Sql) -> Result<Vec<Vec<Value>>> {
        match self.catalog.projects_pool() {
            Some(database) => database.read(|conn| Ok(sql.rows(conn)?)),
            None => Ok(sql.rows(ours)?),
        }
    }

    fn within(&self, select: &str, caller: &Caller, scope: &Scope) -> Sql {
        let (records, mut sql) = (Records::new(&self.catalog, 0, caller), Sql::new(select));
        records.push_team(&mut sql);
        records.push_within(sql.push(" AND "), scope);
        sql
    }
}

impl HostProjects for Source {
    fn load(
        &self,
        conn: &mut Connection,
        caller: &Caller,
        scope: &Scope,
        limit: i64,
    ) -> Result<Vec<Project>> {
        let resource = self.catalog.projects();
        let mut sql = self.within(&resource.select, caller, scope);
        for (position, column) in resource.title.iter().chain(&resource.key).enumerate() {
            resource.column(*column).push_compared(sql.push(if position == 0 { " ORDER BY " } else { ", " }));
        }
        sql.push(" LIMIT ").bind(limit);
        let mut projects = Vec::new();
        for row in self.rows(conn, &sql)? {
            let record = resource.record(row)?;
            projects.extend(record.project().map(|id| Project::of_host(id.into(), resource.title(&record))));
        }
        Ok(projects)
    }

    fn count(&self, conn: &mut Connection, caller: &Caller, scope: &Scope) -> Result<i64> {
        let select =
            format!("SELECT CAST(count(*) AS TEXT) FROM {} t WHERE ", self.catalog.projects().shape.sql);
        let rows = self.rows(conn, &self.within(&select, caller, scope))?;
        rows.iter()
            .flatten()
            .find_map(|count| count.as_str()?.parse().ok())
            .ok_or_else(|| Error::internal("a count is missing"))
    }
}
