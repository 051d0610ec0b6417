//! `wardroom init`

use std::io::{ErrorKind, Write};
use std::path::Path;

use wardroom::internal::{self, store};
use wardroom::{Error, Result};

pub fn run(url: &str, file: &Path) -> Result<()> {
    let (text, name) = (internal::guessed_settings(url)?, file.display());
    // The URL may hold a password.
    let written = store::create_private_file(file).and_then(|mut file| file.write_all(text.as_bytes()));
    written.map_err(|error| match error.kind() {
        ErrorKind::AlreadyExists => {
            Error::setup(format!("{name} exists already. Move it, or name another file with --config."))
        }
        _ => Error::setup(format!("cannot write {name}: {error}")),
    })?;
    crate::print(format!("Wrote {name}. Read its guesses, then run `wardroom serve`."))
}
