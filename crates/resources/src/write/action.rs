use serde_json::Map;
use wardroom_store::dynamic::Value;
use wardroom_store::{Error, PageRequest, Result, Text};

use super::assign::{refuse, required};
use super::change::{Draft, Progress};
use super::entry::logged;
use super::{Change, Fields, Work};
use crate::config::{Hook, Run};
use crate::engine::Answer;
use crate::{Given, Operation, Record, Records, Verb, guess, values};

/// One action that is ready to run on some records.
struct Invocation {
    verb: Verb,
    run: Hook,
    keys: Vec<Vec<Value>>,
    inputs: Vec<Value>,
    idempotency_key: Option<String>,
}

impl Records {
    /// Runs an action on one record, and returns the record as it left it, with its answer.
    pub fn act(
        &self,
        verb: &str,
        id: &str,
        input: &Fields,
        idempotency_key: Option<&str>,
    ) -> Result<(Record, Answer)> {
        let (mut records, answer) =
            self.act_on(self.verb(verb)?, &[id.to_owned()], input, idempotency_key)?;
        Ok((records.pop().ok_or_else(Error::not_found)?, answer))
    }

    /// Runs a bulk action on all of the records or on none.
    pub fn act_on_all(&self, verb: &str, ids: &[String], input: &Fields) -> Result<(Vec<Record>, Answer)> {
        let verb = Some(self.verb(verb)?).filter(|verb| verb.bulk).ok_or_else(Error::not_found)?;
        self.act_on(verb, ids, input, None)
    }

    /// Runs an action on one record, as a part of another write.
    pub(super) fn act_within(
        &self,
        work: &mut dyn Work,
        verb: &str,
        id: &str,
        input: &Fields,
    ) -> Result<(Vec<Record>, Answer)> {
        let verb = self.verb(verb)?.clone();
        let Run::Inside(run) = verb.run.clone() else {
            return Err(Error::internal(format!("the action `{}` is a change of its own", verb.name)));
        };
        let (keys, inputs) = (vec![self.key(id)?], read_inputs(&verb, input)?);
        self.run_all(work, &Invocation { verb, run, keys, inputs, idempotency_key: None })
    }

    fn act_on(
        &self,
        verb: &Verb,
        ids: &[String],
        input: &Fields,
        idempotency_key: Option<&str>,
    ) -> Result<(Vec<Record>, Answer)> {
        let (keys, inputs) = (self.keys(ids)?, read_inputs(verb, input)?);
        match verb.run.clone() {
            Run::Inside(run) => {
                let idempotency_key = idempotency_key.map(str::to_owned);
                let invocation = Invocation { verb: verb.clone(), run, keys, inputs, idempotency_key };
                self.transact(move |records, work| records.run_all(work, &invocation))
            }
            Run::Alone(run) => {
                let act = |(id, key): (&String, &Vec<Value>)| {
                    run(&self.caller, self.get_for_verb(&verb.name, id)?.id(), &inputs)?;
                    self.resource()
                        .database
                        .read(|conn| self.find_in_team(conn, key))?
                        .ok_or_else(Error::not_found)
                };
                Ok((ids.iter().zip(&keys).map(act).collect::<Result<_>>()?, Answer::default()))
            }
        }
    }

    fn run_all(&self, work: &mut dyn Work, invocation: &Invocation) -> Result<(Vec<Record>, Answer)> {
        let resource = self.resource();
        let id = |key: &Vec<Value>| {
            values::id::encode(resource.key.iter().map(|index| resource.column(*index)).zip(key))
        };
        let selection: Vec<_> = invocation.keys.iter().map(id).collect();
        let (mut records, mut standing) = (Vec::new(), Answer::default());
        for key in &invocation.keys {
            let (record, answer) = self.run(work, invocation, key, &selection)?;
            records.push(record);
            if answer.is_empty() {
                continue;
            }
            if standing.download.is_some() {
                return Err(Error::internal(format!(
                    "the action `{}` answered again after a download; make one file of `Change::selection`",
                    invocation.verb.name
                )));
            }
            standing = answer;
        }
        Ok((records, standing))
    }

    fn run(
        &self,
        work: &mut dyn Work,
        invocation: &Invocation,
        key: &[Value],
        selection: &[String],
    ) -> Result<(Record, Answer)> {
        let Invocation { verb, run, inputs, .. } = invocation;
        self.resource().freeze().map_or(Ok(()), Err)?;
        let before = self.claim(work, verb.permission, key)?;
        self.check_claimed(work, verb, &before)?;
        let mut draft = Draft::of(&before);
        let mut change = Change {
            records: self,
            work,
            operation: Operation::Update,
            before: Some(&before),
            draft: &mut draft,
            saved: None,
            inputs: (&verb.inputs, inputs),
            idempotency_key: invocation.idempotency_key.as_deref(),
            progress: Progress { selection, ..Progress::default() },
        };
        change.call(std::slice::from_ref(run))?;
        let answer = change.progress.answer;
        let after = match draft.set.is_empty() {
            // It may have changed or deleted the row in another way.
            true => self
                .reload(work.conn(), &before)?
                .unwrap_or_else(|| Record { is_diverted: true, ..before.clone() }),
            false => self.apply(work, &before, &mut draft)?,
        };
        let given =
            verb.inputs.iter().zip(inputs).filter(|(input, _)| !guess::is_credential("", &[], &input.column));
        let given: Map<_, _> =
            given.map(|(input, value)| (input.name().to_owned(), logged(&input.column, value))).collect();
        work.record(self.entry(
            &verb.name,
            Some(&before),
            Some(&after),
            (!given.is_empty()).then(|| given.into()),
        ))?;
        self.announce(work, &before, &mut draft, &after)?;
        Ok((self.after_hooks(work, after)?, answer))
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
