use wardroom_store::audit::Entry;
use wardroom_store::dynamic::Value;
use wardroom_store::{PageRequest, Result, spreadsheet};

use super::damage;
use crate::{Kind, ListQuery, Operation, Records};

const ROWS_A_CHUNK: usize = 1000;

/// A list as a CSV file, a chunk at a time. It holds no connection between chunks, so a slow reader costs nothing.
pub struct Export {
    records: Records,
    query: ListQuery,
    has_header: bool,
    /// `None` once the last chunk is out.
    next: Option<PageRequest>,
}

impl Records {
    /// Starts an export of the records that the caller may export, and notes it in the audit log.
    pub fn export(&self, query: ListQuery) -> Result<Export> {
        self.require(Operation::Export)?;
        let entry = Entry::event(&self.resource().name, "exported", "").label(&self.resource().label);
        self.caller.write(move |tx, caller| caller.record(tx, entry))?;
        Ok(Export {
            records: self.clone(),
            query,
            has_header: false,
            next: Some(PageRequest::first(ROWS_A_CHUNK)),
        })
    }
}

impl Iterator for Export {
    type Item = Result<Vec<u8>>;

    fn next(&mut self) -> Option<Self::Item> {
        let request = self.next.take()?;
        Some(self.chunk(&request))
    }
}

impl Export {
    fn chunk(&mut self, request: &PageRequest) -> Result<Vec<u8>> {
        let page = self.records.page(Operation::Export, &self.query, request)?;
        let mut out = String::new();
        if !std::mem::replace(&mut self.has_header, true) {
            self.records.fields().for_each(|field| push_cell(&mut out, &spreadsheet::guard(field.name())));
            end_row(&mut out);
        }
        for record in &page.items {
            for field in self.records.fields() {
                let text = record.text(field);
                match record.value(field) {
                    Value::Null => out.push(','),
                    // Quotes tell an import that no spreadsheet made it so.
                    _ if looks_spoilt(&text, field.column.kind) => {
                        let text = if field.column.kind.is_number() {
                            (*text).into()
                        } else {
                            spreadsheet::guard(&text)
                        };
                        out.extend(["\"", &text, "\","])
                    }
                    Value::Integer(_) | Value::Real(_) => push_cell(&mut out, &text),
                    _ if field.column.kind.is_number() && text.parse().is_ok_and(f64::is_finite) => {
                        push_cell(&mut out, &text)
                    }
                    _ => push_cell(&mut out, &spreadsheet::guard(&text)),
                }
            }
            end_row(&mut out);
        }
        // PostgreSQL sends every row that is asked for, even those that a chunk of large ones has no room for.
        let limit = ROWS_A_CHUNK.min(2 * page.items.len());
        self.next = page.next.map(|after| PageRequest { after: Some(after), limit });
        Ok(out.into_bytes())
    }
}

fn looks_spoilt(text: &str, kind: Kind) -> bool {
    damage::zeroed(text) > 0 || (!kind.is_number() && damage::flaw(text, kind, true).is_some())
}

/// Empty text is quoted, which tells it from `NULL`. So is text that a spreadsheet set to another delimiter would split.
fn push_cell(out: &mut String, text: &str) {
    if text.is_empty() || text.contains([',', ';', '\t', '|', '"', '\r', '\n']) {
        out.extend(["\"", &text.replace('"', "\"\""), "\""]);
    } else {
        out.push_str(text);
    }
    out.push(',');
}

fn end_row(out: &mut String) {
    out.pop();
    out.push_str("\r\n");
}
