use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use actix_web::dev::HttpServiceFactory;
use actix_web::web;
use wardroom_accounts::Password;
use wardroom_accounts::links::Purpose;
use wardroom_mail::Courier;
use wardroom_store::jobs::Running;
use wardroom_store::{Clock, Result};
use wardroom_teams::{Founded, NewTeam, Teams};

use crate::http::{self, Route};
use crate::model::Models;
use crate::plugin::Extensions;
use crate::settings::PublicUrl;
use crate::words::Words;
use crate::{Background, Builder, HostSignIn, Settings, background};

/// A panel. Clones share it; when the last one goes, its background work stops.
#[derive(Clone)]
pub struct Wardroom(pub(crate) Arc<Panel>);

pub(crate) struct Panel {
    pub settings: Settings,
    /// As at start-up, for what needs no table's permissions. A request has its own.
    pub teams: Teams,
    pub models: Arc<Models>,
    pub keys: wardroom_keys::Gate,
    /// `None` where no payment provider is set.
    pub payments: Option<wardroom_billing::Payments>,
    pub routes: Vec<Route>,
    pub intake: http::Intake,
    /// `None` where nobody may read them.
    pub metrics: Option<crate::metrics::Metrics>,
    pub words: Arc<Words>,
    pub courier: Arc<Courier>,
    pub sign_in: Option<HostSignIn>,
    pub providers: Vec<crate::providers::Provider>,
    pub extensions: Extensions,
    pub mounted: OnceLock<Mounted>,
    /// Whether the application has asked for the set-up link, to show it in its own way.
    pub setup_link_taken: AtomicBool,
}

/// What exists only once the panel serves.
pub(crate) struct Mounted {
    background: Background,
    worker: Mutex<Option<Running>>,
}

impl Panel {
    fn mounted_at(&self, path: &str) -> &Mounted {
        self.mounted.get_or_init(|| {
            self.models.log_warnings();
            let background = Background::of(self, self.settings.public_url(path));
            let worker = background::start(self, &background);
            Mounted {
                background,
                worker: worker
                    .inspect_err(|error| tracing::error!(%error, "no mail will be sent"))
                    .ok()
                    .into(),
            }
        })
    }

    pub fn url(&self) -> &PublicUrl {
        &self.background().url
    }

    /// What an authenticator app calls the panel.
    pub fn name_in_apps(&self) -> &str {
        self.settings.mail_domain()
    }

    pub fn background(&self) -> &Background {
        &self.mounted_at("").background
    }
}

impl Wardroom {
    /// Starts putting a panel together.
    pub fn builder(settings: Settings) -> Builder {
        wardroom_store::response::set_renderer(http::answer_for_host);
        Builder { settings, plugins: Vec::new(), sign_in: None, clock: Clock::default() }
    }

    /// The panel as a service under `path`, such as `/admin`. It answers everything under that
    /// path, so with `""` add it after your own routes.
    ///
    /// The first call starts the background work. Links begin with `public_url`, followed by the
    /// first call's path unless `public_url` has a path of its own. While no team exists, it prints the
    /// set-up link to standard output, unless you have asked for [that](Self::setup_link) yourself.
    pub fn mount(&self, path: &str) -> impl HttpServiceFactory + use<> {
        let path = crate::settings::normal_path(path);
        self.0.mounted_at(&path);
        http::guard::note_mount(&self.0);
        http::wording::prefer(&self.0.words);
        if !self.0.setup_link_taken.swap(true, Ordering::Relaxed) {
            self.print_setup_link(&path);
        }
        let panel = self.0.clone();
        web::scope(&path)
            .default_service(web::to(move |request, body| http::serve(panel.clone(), request, body)))
    }

    /// Runs blocking `work` off actix's thread. A panic in it is an internal error.
    ///
    /// ```
    /// use actix_web::web::{Data, Path};
    /// use wardroom::Wardroom;
    ///
    /// async fn name(panel: Data<Wardroom>, org: Path<String>) -> wardroom::Result<String> {
    ///     panel.run(move |panel| Ok(panel.team_by_external_id(&org)?.team().name.clone())).await
    /// }
    /// ```
    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Self) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let outcome = http::unblock(self.clone(), work).await;
        http::wording::prefer(&self.0.words);
        outcome
    }

    /// What a job works with, for your own code that serves no member.
    ///
    /// It starts no background work. One that is taken before the first [`mount`](Self::mount) cannot know the
    /// mount point, so its [URLs](Background::absolute_url) begin with `public_url` alone.
    pub fn background(&self) -> Background {
        match self.0.mounted.get() {
            Some(mounted) => mounted.background.clone(),
            None => Background::of(&self.0, self.0.settings.public_url("")),
        }
    }

    /// Stops the background work for good, and blocks for up to `patience` while the jobs in flight end.
    /// Call it once your server has stopped. Jobs that have not started stay queued.
    pub fn finish_jobs(&self, patience: Duration) {
        let worker = self.0.mounted.get().and_then(|mounted| mounted.worker.lock().ok()?.take());
        if let Some(mut worker) = worker {
            worker.finish(patience);
        }
    }

    /// Not to the log, which many may read.
    fn print_setup_link(&self, path: &str) {
        match self.setup_link(path) {
            Ok(Some(link)) => println!(
                "There is no team yet. Open this link to make the first one; it works once:\n\n    {link}\n"
            ),
            Ok(None) => {}
            Err(error) => tracing::error!(%error, "could not make the set-up link"),
        }
    }

    /// While no team exists, a new link that makes the first one. `path` is as for [`mount`](Self::mount).
    pub fn setup_link(&self, path: &str) -> Result<Option<String>> {
        self.0.setup_link_taken.store(true, Ordering::Relaxed);
        let url = self.0.settings.public_url(&crate::settings::normal_path(path));
        Ok(self.0.teams.issue_setup_link()?.map(|token| url.absolute(&Purpose::Setup.path(&token))))
    }

    /// Makes a team whose top role goes to the address `owner`, which you vouch for. `password`
    /// is called only if that address has no verified account yet, and never with a [`HostSignIn`].
    pub fn create_team(
        &self,
        team: NewTeam,
        owner: &str,
        password: impl FnOnce() -> Result<String>,
    ) -> Result<Founded> {
        self.0.teams.create(team, owner, || password().map(|typed| Password::from(typed.as_str())))
    }
}
