use serde_json::Map;
use wardroom_store::dynamic::Value;
use wardroom_store::{Error, PageRequest, Result, Text};

use super::assign::{refuse, required};
use super::change::Draft;
use super::entry::logged;
use super::{Change, Fields, Work};
use crate::config::{Hook, Run};
use crate::{Given, Operation, Record, Records, Verb, guess, values};

impl Records {
    /// Runs an action on one record, and returns the record as it left it.
    pub fn act(&self, verb: &str, id: &str, input: &Fields, idempotency_key: Option<&str>) -> Result<Record> {
        self.act_on(self.verb(verb)?, &[id.to_owned()], input, idempotency_key)?
            .pop()
            .ok_or_else(Error::not_found)
    }

    /// Runs a bulk action on all of the records or on none, and returns how many they were.
    pub fn act_on_all(&self, verb: &str, ids: &[String], input: &Fields) -> Result<usize> {
        let verb = Some(self.verb(verb)?).filter(|verb| verb.bulk).ok_or_else(Error::not_found)?;
        Ok(self.act_on(verb, ids, input, None)?.len())
    }

    fn act_on(
        &self,
        verb: &Verb,
        ids: &[String],
        input: &Fields,
        idempotency_key: Option<&str>,
    ) -> Result<Vec<Record>> {
        let (keys, inputs) = (self.keys(ids)?, read_inputs(verb, input)?);
        match verb.run.clone() {
            Run::Inside(run) => {
                let (verb, idempotency_key) = (verb.clone(), idempotency_key.map(str::to_owned));
                self.transact(move |records, work| {
                    keys.iter()
                        .map(|key| records.run(work, &verb, &run, key, &inputs, idempotency_key.as_deref()))
                        .collect()
                })
            }
            Run::Alone(run) => {
                let act = |(id, key): (&String, &Vec<Value>)| {
                    run(&self.caller, self.get_for_verb(&verb.name, id)?.id(), &inputs)?;
                    self.resource()
                        .database
                        .read(|conn| self.find_in_team(conn, key))?
                        .ok_or_else(Error::not_found)
                };
                ids.iter().zip(&keys).map(act).collect()
            }
        }
    }

    fn run(
        &self,
        work: &mut dyn Work,
        verb: &Verb,
        run: &Hook,
        key: &[Value],
        inputs: &[Value],
        idempotency_key: Option<&str>,
    ) -> Result<Record> {
        let before = self.claim(work, verb.permission, key)?;
        self.check_claimed(work, verb, &before)?;
        let mut draft = Draft::of(&before);
        let change = Change {
            records: self,
            work,
            operation: Operation::Update,
            before: Some(&before),
            draft: &mut draft,
            saved: None,
            inputs: (&verb.inputs, inputs),
            idempotency_key,
        };
        change.run(std::slice::from_ref(run))?;
        let after = match draft.set.is_empty() {
            // It may have changed the row through the connection.
            true => self.reload(work.conn(), &before)?.unwrap_or_else(|| before.clone()),
            false if let Some(obstacle) = self.resource().obstacle(Operation::Update) => {
                return Err(obstacle);
            }
            false => self.apply(work, &before, &mut draft)?,
        };
        let given =
            verb.inputs.iter().zip(inputs).filter(|(input, _)| !guess::is_credential(None, &input.column));
        let given: Map<_, _> =
            given.map(|(input, value)| (input.name().to_owned(), logged(&input.column, value))).collect();
        work.record(self.entry(
            &verb.name,
            Some(&before),
            Some(&after),
            (!given.is_empty()).then(|| given.into()),
        ))?;
        self.announce(work, &before, &mut draft, &after)?;
        Ok(after)
    }

    /// The keys of a selection, each once.
    pub(super) fn keys(&self, ids: &[String]) -> Result<Vec<Vec<Value>>> {
        if !(1..=PageRequest::MAX_LIMIT).contains(&ids.len()) {
            return Err(Error::invalid_field(
                "ids",
                Text::id("value-selection").count("max", PageRequest::MAX_LIMIT),
            ));
        }
        let mut keys = Vec::new();
        for key in ids.iter().map(|id| self.key(id)) {
            keys.extend(Some(key?).filter(|key| !keys.contains(key)));
        }
        Ok(keys)
    }
}

impl Verb {
    /// Refuses input that running the action would.
    pub fn check_input(&self, given: &Fields) -> Result<()> {
        read_inputs(self, given).map(drop)
    }
}

fn read_inputs(verb: &Verb, given: &Fields) -> Result<Vec<Value>> {
    let unknown = given.iter().filter(|(name, _)| !verb.inputs.iter().any(|input| input.name() == name));
    let mut problems: Vec<_> = unknown
        .map(|(name, _)| {
            (name.clone(), Text::id("value-unknown-field").arg("name", name).arg("suggestion", ""))
        })
        .collect();
    let mut inputs = Vec::new();
    for input in &verb.inputs {
        let given =
            given.iter().find(|(name, _)| name == input.name()).map_or(&Given::Blank, |(_, given)| given);
        match values::parse(&input.column, given) {
            Ok(Value::Null) if !input.column.nullable => problems.push((input.name().to_owned(), required())),
            Ok(value) => inputs.push(value),
            Err(problem) => problems.push((input.name().to_owned(), problem)),
        }
    }
    refuse(problems).map(|()| inputs)
}
