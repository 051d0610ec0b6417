//! Words an error that a host's handler has returned. actix gives no request with it, so the panel is not known.

use std::cell::RefCell;
use std::sync::{Arc, LazyLock, Weak};

use wardroom_store::Text;

use crate::words::Words;

thread_local! {
    /// Those of the panels that this thread has mounted or run, the latest first.
    static IN_USE: RefCell<Vec<Weak<Words>>> = const { RefCell::new(Vec::new()) };
}

static BUILT_IN: LazyLock<Option<Words>> = LazyLock::new(|| Words::new("projects").ok());

/// Has this thread word errors with a panel's messages, and so with its plugins'.
pub fn prefer(words: &Arc<Words>) {
    IN_USE.with_borrow_mut(|in_use| {
        in_use.retain(|other| other.strong_count() > 0 && other.as_ptr() != Arc::as_ptr(words));
        in_use.insert(0, Arc::downgrade(words));
    });
}

/// In English, as the API answers.
pub fn say(text: &Text) -> String {
    let Text::Message(id, _) = text else { return text.to_string() };
    let panels = IN_USE.with_borrow(|in_use| in_use.iter().filter_map(Weak::upgrade).find(|it| it.has(id)));
    let words = panels.as_deref().or_else(|| BUILT_IN.as_ref());
    words.map_or_else(|| id.to_string(), |words| words.english().say(text))
}
