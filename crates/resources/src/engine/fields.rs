use std::collections::BTreeMap;

use serde::Serialize;
use wardroom_store::{Error, Result};

use crate::{Fields, Given};

/// Values by name, from whatever is an object or a list of pairs in JSON. `()` is none.
pub(crate) fn given(fields: impl Serialize) -> Result<Fields> {
    // By way of text, so that a number keeps every digit.
    let json = serde_json::to_string(&fields)?;
    let fields = match json.starts_with('[') {
        true => serde_json::from_str(&json),
        false => serde_json::from_str::<Option<BTreeMap<String, Given>>>(&json)
            .map(|object| object.into_iter().flatten().collect()),
    };
    fields
        .map_err(|_| Error::internal("give fields as an object, a struct, a map or pairs of name and value"))
}
