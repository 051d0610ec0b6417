use wardroom_store::{Error, Result, Text};

use super::Record;

/// What an action tells whoever ran it, once its change is committed. Give it to
/// [`Change::answer`](crate::Change::answer).
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Answer {
    /// What to say in place of "Done".
    pub message: Option<Text>,
    /// Where to go next: a path below the mount point, or a whole URL.
    pub redirect: Option<String>,
    /// A file to save.
    pub download: Option<Download>,
}

/// A file that an action answers with.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Download {
    /// The name to save it under.
    pub file_name: String,
    /// Its media type, such as `application/pdf`.
    pub content_type: &'static str,
    /// Its content.
    pub bytes: Vec<u8>,
}

/// What came of an action that code has run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The records as the action left them.
    pub records: Vec<Record>,
    /// What it answered; empty if nothing.
    pub answer: Answer,
}

impl Outcome {
    pub(crate) fn new(of: &crate::Records, records: &[crate::Record], answer: Answer) -> Result<Self> {
        let records = records.iter().map(|record| Record::written(of, record)).collect::<Result<_>>()?;
        Ok(Self { records, answer })
    }
}

impl Answer {
    /// Says this on the next page.
    pub fn message(message: impl Into<Text>) -> Self {
        Self::default().with_message(message)
    }

    /// Leads to a path below the mount point, such as `/data/invoices/7`, or to an `http` or `https` URL.
    pub fn redirect(to: impl Into<String>) -> Self {
        Self { redirect: Some(to.into()), ..Self::default() }
    }

    /// Sends a file to save.
    pub fn download(
        file_name: impl Into<String>,
        content_type: &'static str,
        bytes: impl Into<Vec<u8>>,
    ) -> Self {
        let download = Download { file_name: file_name.into(), content_type, bytes: bytes.into() };
        Self { download: Some(download), ..Self::default() }
    }

    /// The same answer with a message. A browser that is sent a file stays on its page, and does not show it.
    pub fn with_message(self, message: impl Into<Text>) -> Self {
        Self { message: Some(message.into()), ..self }
    }

    /// Whether it says nothing.
    pub fn is_empty(&self) -> bool {
        self.message.is_none() && self.redirect.is_none() && self.download.is_none()
    }
}

/// Refuses what could not be sent.
pub fn check_answer(answer: &Answer) -> Result<()> {
    if let Some(target) = answer.redirect.as_ref().filter(|target| !is_target(target)) {
        return Err(Error::internal(format!(
            "an action redirects to {target:?}, which is neither a path nor an http or https URL"
        )));
    }
    let is_media_type =
        |text: &str| text.contains('/') && text.bytes().all(|byte| byte == b' ' || byte.is_ascii_graphic());
    match answer.download.as_ref().filter(|file| !is_media_type(file.content_type)) {
        Some(file) => Err(Error::internal(format!("{:?} is no media type", file.content_type))),
        None => Ok(()),
    }
}

/// Browsers read `//host` and `/\host` as another site.
fn is_target(target: &str) -> bool {
    let is_path = target.starts_with('/') && !target.starts_with("//");
    let is_url = ["http://", "https://"].iter().any(|scheme| target.starts_with(scheme))
        && url::Url::parse(target).is_ok();
    (is_path || is_url) && !target.contains(|c: char| c == '\\' || c.is_control())
}
