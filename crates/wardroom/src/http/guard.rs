//! Extractors that guard the host's own handlers.

use std::cell::RefCell;
use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::{Arc, Weak};

use actix_web::dev::Payload;
use actix_web::error::{ErrorInternalServerError, InternalError};
use actix_web::{FromRequest, HttpRequest};
use futures_util::future::LocalBoxFuture;
use wardroom_rbac::ProjectId;
use wardroom_store::{Error, Result};
use wardroom_teams::{Caller, RowFilter, projects};

use super::unblock::blocking;
use super::{Request, dispatch, failure};
use crate::Wardroom;
use crate::panel::Panel;

/// A permission as a type. Make one with [`permission!`](crate::permission).
pub trait Permission: 'static {
    /// Its `resource:action` name.
    const NAME: &'static str;
}

#[doc(hidden)]
pub struct Declared {
    pub permission: &'static str,
    pub by: &'static str,
}

inventory::collect!(Declared);

/// Every [`permission!`](crate::permission) in the program.
pub fn declared() -> impl Iterator<Item = &'static Declared> {
    inventory::iter::<Declared>.into_iter()
}

/// Makes a type that stands for a permission, for [`Can`](crate::Can) and [`Scoped`](crate::Scoped).
///
/// [`Builder::build`](crate::Builder::build) fails if the permission is not registered, so a
/// misspelt one stops start-up.
///
/// ```
/// wardroom::permission!(ViewAudit = "audit:view");
///
/// async fn report(caller: wardroom::Can<ViewAudit>) -> String {
///     format!("The report of {}", caller.team().name)
/// }
/// ```
#[macro_export]
macro_rules! permission {
    ($visibility:vis $name:ident = $permission:literal) => {
        #[doc = concat!("The permission `", $permission, "`.")]
        $visibility struct $name;

        impl $crate::Permission for $name {
            const NAME: &'static str = $permission;
        }

        $crate::internal::inventory::submit! {
            $crate::internal::Declared { permission: $permission, by: concat!(module_path!(), "::", stringify!($name)) }
        }
    };
}

thread_local! {
    /// actix builds each worker's app on the thread that then serves it.
    static MOUNTED_HERE: RefCell<Vec<Weak<Panel>>> = const { RefCell::new(Vec::new()) };
}

pub fn note_mount(panel: &Arc<Panel>) {
    MOUNTED_HERE.with_borrow_mut(|mounted| {
        mounted.retain(|other| other.strong_count() > 0 && other.as_ptr() != Arc::as_ptr(panel));
        mounted.push(Arc::downgrade(panel));
    });
}

fn panel_of(http: &HttpRequest) -> actix_web::Result<Arc<Panel>> {
    let sole =
        || MOUNTED_HERE.with_borrow(|mounted| mounted.first().filter(|_| mounted.len() == 1)?.upgrade());
    http.app_data::<Wardroom>().map(|panel| panel.0.clone()).or_else(sole).ok_or_else(|| {
        tracing::error!(
            "a guarded handler has no one panel to ask: add `.app_data(panel.clone())` to its app"
        );
        ErrorInternalServerError("")
    })
}

/// Runs `work` on a blocking thread. Its error is answered as the panel's own routes would.
async fn answering<T: Send + 'static>(
    http: &HttpRequest,
    work: impl FnOnce(&mut Request) -> Result<T> + Send + 'static,
) -> actix_web::Result<T> {
    let request = Request::new(panel_of(http)?, http, String::new());
    let attempt =
        |mut request| work(&mut request).map_err(|error| (failure::answer(&request, &error), error));
    let outcome = blocking(request, attempt).await.map_err(|_| ErrorInternalServerError(""))?;
    outcome.map_err(|(response, error)| InternalError::from_response(error, response.into_actix()).into())
}

fn member(request: &mut Request) -> Result<Caller> {
    dispatch::screen(request)?;
    dispatch::caller(request).cloned()
}

/// Admits a member who holds the permission team-wide, and stands for that member.
pub struct Can<P> {
    pub(super) panel: Wardroom,
    caller: Caller,
    filter: RowFilter,
    permission: PhantomData<fn() -> P>,
}

impl<P> Can<P> {
    /// The rows that the permission reaches: all of the team's.
    pub fn filter(&self) -> &RowFilter {
        &self.filter
    }

    /// Runs blocking `work` as the member, off actix's thread. A panic in it is an internal error.
    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Caller) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        super::unblock(self.caller.clone(), work).await
    }
}

impl<P> Deref for Can<P> {
    type Target = Caller;

    fn deref(&self) -> &Caller {
        &self.caller
    }
}

impl<P: Permission> FromRequest for Can<P> {
    type Error = actix_web::Error;
    type Future = LocalBoxFuture<'static, actix_web::Result<Self>>;

    fn from_request(http: &HttpRequest, _: &mut Payload) -> Self::Future {
        let http = http.clone();
        let admit = |request: &mut Request| {
            let caller = member(request)?;
            caller.check(P::NAME, None)?;
            let panel = Wardroom(request.panel.clone());
            Ok(Self { panel, filter: caller.filter(P::NAME)?, caller, permission: PhantomData })
        };
        Box::pin(async move { answering(&http, admit).await })
    }
}

/// Admits a member who holds the permission somewhere. That is good for nothing until it is
/// [given a project](Self::at) or [turned into a filter](Self::filter).
pub struct Scoped<P> {
    pub(super) panel: Wardroom,
    pub(super) caller: Caller,
    filter: RowFilter,
    http: HttpRequest,
    permission: PhantomData<fn() -> P>,
}

impl<P: Permission> Scoped<P> {
    /// The rows that the permission reaches.
    pub fn filter(&self) -> &RowFilter {
        &self.filter
    }

    /// The member, if they hold the permission on that project of their team's. Otherwise it is 403
    /// if they may view the project, and 404 if not.
    pub async fn at(&self, project: impl ToString) -> actix_web::Result<Caller> {
        let (caller, project) = (self.caller.clone(), ProjectId::from(project.to_string()));
        answering(&self.http, move |request| {
            let checked = check_on(&caller, P::NAME, &project);
            // A refusal's page is drawn for whoever is signed in.
            checked.map(|()| caller).or_else(|refusal| dispatch::screen(request).and(Err(refusal)))
        })
        .await
    }
}

fn check_on(caller: &Caller, permission: &str, project: &ProjectId) -> Result<()> {
    // PostgreSQL answers a NUL with an error.
    if project.as_str().contains('\0') {
        return Err(Error::not_found());
    }
    projects::check_exists(caller, project)?;
    caller.check(permission, Some(project.as_str())).map_err(|refusal| match projects::get(caller, project) {
        Ok(_) => refusal,
        Err(_) => Error::not_found(),
    })
}

impl<P: Permission> FromRequest for Scoped<P> {
    type Error = actix_web::Error;
    type Future = LocalBoxFuture<'static, actix_web::Result<Self>>;

    fn from_request(http: &HttpRequest, _: &mut Payload) -> Self::Future {
        let http = http.clone();
        Box::pin(async move {
            let (filter, caller) =
                answering(&http, |request| member(request).and_then(|it| Ok((it.filter(P::NAME)?, it))))
                    .await?;
            Ok(Self { panel: Wardroom(panel_of(&http)?), caller, filter, http, permission: PhantomData })
        })
    }
}
