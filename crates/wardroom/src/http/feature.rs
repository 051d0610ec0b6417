//! Gates the host's own handlers by a plan's feature.

use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use actix_web::dev::Payload;
use actix_web::error::{ErrorInternalServerError, InternalError};
use actix_web::{FromRequest, HttpMessage, HttpRequest};
use futures_util::future::LocalBoxFuture;
use wardroom_rbac::{Preset, did_you_mean};
use wardroom_store::{Error, Result};
use wardroom_teams::Caller;

use super::unblock::blocking;
use super::{Request, dispatch, failure};
use crate::panel::Panel;

/// A plan's feature as a type. Make one with [`feature!`](crate::feature).
pub trait Feature: 'static {
    /// Its name in the preset.
    const NAME: &'static str;
}

#[doc(hidden)]
pub struct DeclaredFeature {
    pub feature: &'static str,
    pub by: &'static str,
}

inventory::collect!(DeclaredFeature);

/// Makes a type that stands for a feature of the preset's plans, for [`WithFeature`](crate::WithFeature).
///
/// [`Builder::build`](crate::Builder::build) fails if there is no such feature.
///
/// ```
/// use wardroom::{Can, WithFeature};
///
/// wardroom::permission!(ViewTeam = "team:view");
/// wardroom::feature!(WhiteLabel = "white_label");
///
/// async fn letterhead(caller: WithFeature<WhiteLabel, Can<ViewTeam>>) -> String {
///     caller.team().name.clone()
/// }
/// ```
#[macro_export]
macro_rules! feature {
    ($visibility:vis $name:ident = $feature:literal) => {
        #[doc = concat!("The feature `", $feature, "`.")]
        $visibility struct $name;

        impl $crate::Feature for $name {
            const NAME: &'static str = $feature;
        }

        #[allow(unexpected_cfgs, reason = "inventory names systems that older compilers do not know")]
        const _: () = {
            $crate::internal::inventory::submit! {
                $crate::internal::DeclaredFeature { feature: $feature, by: concat!(module_path!(), "::", stringify!($name)) }
            }
        };
    };
}

pub fn check_declared(preset: &Preset) -> Result<()> {
    let known = || preset.features.iter().map(String::as_str);
    match inventory::iter::<DeclaredFeature>.into_iter().find(|it| known().all(|name| name != it.feature)) {
        Some(DeclaredFeature { feature, by }) => Err(Error::setup(format!(
            "`{by}`: there is no feature `{feature}`.{}",
            did_you_mean(feature, known())
        ))),
        None => Ok(()),
    }
}

/// The panel that a guard has asked about a request, and whom it found. It spares a second look-up.
pub struct Asked {
    panel: Arc<Panel>,
    caller: OnceLock<Caller>,
}

impl Asked {
    pub(super) fn of(http: &HttpRequest, panel: &Arc<Panel>) -> Arc<Self> {
        let new = || Arc::new(Self { panel: panel.clone(), caller: OnceLock::new() });
        http.extensions_mut().get_or_insert_with(new).clone()
    }

    pub(super) fn note(&self, caller: &Caller) {
        self.caller.get_or_init(|| caller.clone());
    }
}

/// Admits whom the guard `G` does, a [`Can`](crate::Can) or a [`Scoped`](crate::Scoped), if their
/// team's plan has the feature, and stands for that guard. Otherwise it answers 402.
pub struct WithFeature<F, G> {
    guard: G,
    feature: PhantomData<fn() -> F>,
}

impl<F, G> Deref for WithFeature<F, G> {
    type Target = G;

    fn deref(&self) -> &G {
        &self.guard
    }
}

impl<F: Feature, G: FromRequest + 'static> FromRequest for WithFeature<F, G> {
    type Error = actix_web::Error;
    type Future = LocalBoxFuture<'static, actix_web::Result<Self>>;

    fn from_request(http: &HttpRequest, payload: &mut Payload) -> Self::Future {
        let (guard, http) = (G::from_request(http, payload), http.clone());
        Box::pin(async move {
            // The permission comes first: nobody is offered a plan that would not let them in.
            let guard = guard.await.map_err(Into::into)?;
            require(&http, F::NAME).await?;
            Ok(Self { guard, feature: PhantomData })
        })
    }
}

async fn require(http: &HttpRequest, feature: &'static str) -> actix_web::Result<()> {
    let asked = http.extensions().get::<Arc<Asked>>().cloned();
    let Some((panel, caller)) = asked.as_ref().and_then(|it| Some((&it.panel, it.caller.get()?))) else {
        tracing::error!("the guard of a `WithFeature` must be a `Can` or a `Scoped`");
        return Err(ErrorInternalServerError(""));
    };
    let Err(error) = caller.check_feature(feature) else { return Ok(()) };
    let refuse = |mut request: Request| {
        // A refusal's page is drawn for whoever is signed in.
        let screened = if request.is_api() { Ok(()) } else { dispatch::screen(&mut request) };
        let error = screened.err().unwrap_or(error);
        (failure::answer(&request, &error), error)
    };
    let refusal = blocking(Request::new(panel.clone(), http, String::new()), refuse).await;
    let (response, error) = refusal.map_err(|_| ErrorInternalServerError(""))?;
    Err(InternalError::from_response(error, response.into_actix()).into())
}
