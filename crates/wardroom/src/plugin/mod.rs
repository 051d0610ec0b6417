//! What a plugin is, and what it can add.

pub mod access;
mod actions;
mod background;
mod brand;
mod call;
mod events;
mod extensions;
mod jobs;
mod members;
mod page;
mod plans;
mod protocol;
mod records;
mod registrar;
mod reply;
pub mod roster;
mod route;
mod visit;

pub use actions::{ActionInput, RecordAction, Subject};
pub use background::Background;
pub use brand::Brand;
pub(crate) use brand::BrandSource;
pub use call::Call;
pub use events::Event;
pub(crate) use extensions::Extensions;
pub use page::Page;
pub(crate) use plans::built_in_meters;
pub use registrar::Registrar;
pub use reply::Reply;
pub use route::{Route, Unguarded};
pub use visit::Visit;
use wardroom_store::Result;

/// Adds to a panel: resources, permissions, actions, pages, widgets and jobs.
///
/// ```
/// use wardroom::ui::{Card, Icon};
/// use wardroom::{Page, PermissionSpec, Plugin, Registrar, Result};
///
/// struct Payouts;
///
/// impl Plugin for Payouts {
///     fn register(&self, panel: &mut Registrar) -> Result<()> {
///         panel.permission(PermissionSpec::team("payouts:view"))?;
///         let page = Page::new("/payouts", "payouts:view", "Payouts", |visit| {
///             Ok(Card::new(format!("Nothing is due to {}.", visit.caller().team().name)).into())
///         });
///         panel.page(page.in_menu(Icon::Inbox))
///     }
/// }
/// ```
pub trait Plugin: 'static {
    /// Says what the plugin adds. An error stops start-up.
    fn register(&self, panel: &mut Registrar) -> Result<()>;

    /// What start-up errors call it.
    fn name(&self) -> String {
        format!("the plugin `{}`", std::any::type_name::<Self>())
    }
}
