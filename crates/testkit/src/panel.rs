use std::net::TcpListener;
use std::path::Path;
use std::sync::{Arc, mpsc};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use actix_web::dev::ServerHandle;
use actix_web::web::ServiceConfig;
use actix_web::{App, HttpServer, rt};
use tempfile::TempDir;
use wardroom::internal::store::Clock;
use wardroom::{Builder, HostSignIn, NewTeam, Plugin, Settings, Timestamp, Wardroom, internal};

use crate::client::SignIn;
use crate::{Client, Inbox, PASSWORD, TestDatabase, until};

type Step = Box<dyn FnOnce(Builder) -> Builder>;
type Configure = Arc<dyn Fn(&mut ServiceConfig, &Wardroom) + Send + Sync>;

/// Says how to start a [`TestPanel`].
#[must_use]
pub struct Setup {
    toml: String,
    mount: String,
    sends_mail: bool,
    steps: Vec<Step>,
    app: Option<Configure>,
    sign_in: Option<SignIn>,
    shared: Shared,
}

/// What the nodes of one panel have in common.
#[derive(Clone)]
struct Shared {
    database: Arc<TestDatabase>,
    folder: Arc<TempDir>,
    inbox: Inbox,
    clock: Clock,
}

impl Setup {
    fn with(shared: Shared) -> Self {
        Self {
            toml: String::new(),
            mount: String::new(),
            sends_mail: true,
            steps: Vec::new(),
            app: None,
            sign_in: None,
            shared,
        }
    }

    /// Adds settings. The kit sets `database_url`, `public_url`, `secret_key` and `[mail]` itself.
    pub fn settings(mut self, toml: &str) -> Self {
        self.toml.push_str(&format!("{toml}\n"));
        self
    }

    /// Sets the preset.
    pub fn preset(mut self, preset: &str) -> Self {
        self.toml.insert_str(0, &format!("preset = '{preset}'\n"));
        self
    }

    /// Mounts the panel at that path.
    pub fn mount(self, path: &str) -> Self {
        Self { mount: path.to_owned(), ..self }
    }

    /// Sets no mail server, so that mail goes to `mail` in the panel's [folder](TestPanel::folder).
    pub fn without_mail_server(self) -> Self {
        Self { sends_mail: false, ..self }
    }

    /// Adds a plugin.
    pub fn plugin(mut self, plugin: impl Plugin) -> Self {
        self.steps.push(Box::new(|builder| builder.plugin(plugin)));
        self
    }

    /// Changes the panel's builder in any other way.
    pub fn builder(mut self, change: impl FnOnce(Builder) -> Builder + 'static) -> Self {
        self.steps.push(Box::new(change));
        self
    }

    /// Uses your application's sign-in. Say with [`sign_in_by`](Self::sign_in_by) how a test gets through it.
    pub fn sign_in(self, sign_in: HostSignIn) -> Self {
        self.builder(|builder| builder.sign_in(sign_in))
    }

    /// Says how to sign an address in at your application. `sign_in` is given a stranger at the server's
    /// [origin](TestPanel::origin), and gives it back with your cookie or header. [`TestPanel::team`],
    /// [`Client::add`], [`Client::sign_in`] and [`Client::browser`] then go that way, and use no password.
    ///
    /// ```
    /// use wardroom::{HostSignIn, Identity};
    /// use wardroom_testkit::TestPanel;
    ///
    /// let behind_a_proxy = HostSignIn::new("/login", "/logout", |request| {
    ///     Some(Identity::new(request.headers().get("x-user")?.to_str().ok()?))
    /// });
    /// let setup = TestPanel::setup().sign_in(behind_a_proxy);
    /// let panel = setup.sign_in_by(|visitor, email| visitor.with_header("x-user", email)).start();
    /// panel.team("owner@example.test", "Acme").get("/api/v1/team").expect(200);
    /// ```
    pub fn sign_in_by(self, sign_in: impl Fn(Client, &str) -> Client + Send + Sync + 'static) -> Self {
        Self { sign_in: Some(Arc::new(sign_in)), ..self }
    }

    /// Serves your application in place of the bare panel. `configure` must mount the panel, so that it
    /// answers at the path given to [`mount`](Self::mount). Ask your own routes at [`TestPanel::origin`].
    pub fn app(self, configure: impl Fn(&mut ServiceConfig, &Wardroom) + Send + Sync + 'static) -> Self {
        Self { app: Some(Arc::new(configure)), ..self }
    }

    /// Wardroom's own database, to prepare before the start.
    pub fn database(&self) -> &TestDatabase {
        &self.shared.database
    }

    /// Starts the panel.
    #[track_caller]
    pub fn start(self) -> TestPanel {
        self.try_start().unwrap_or_else(|error| panic!("the panel did not start: {error}"))
    }

    /// Starts the panel, or gives the error that stops start-up.
    pub fn try_start(self) -> wardroom::Result<TestPanel> {
        let Self { toml, mount, sends_mail, steps, app, sign_in, shared } = self;
        let listener = TcpListener::bind("127.0.0.1:0").expect("a free port");
        let origin = format!("http://{}", listener.local_addr().expect("its address"));
        let mail = match sends_mail {
            true => format!("host = '127.0.0.1'\nport = {}\nsecurity = 'none'", shared.inbox.port()),
            false => format!("folder = '{}'", shared.folder.path().join("mail").display()),
        };
        let database = shared.database.url();
        // The panel cannot see the scopes that an application puts around it.
        let base = if app.is_some() { mount.as_str() } else { "" };
        let settings = Settings::from_toml(&format!(
            "database_url = '{database}'\npublic_url = '{origin}{base}'\nsecret_key = '{PASSWORD}, twice over'\n{toml}\n[mail]\n{mail}"
        ))?;
        let builder = internal::with_clock(Wardroom::builder(settings), shared.clock.clone());
        let panel = steps.into_iter().fold(builder, |builder, step| step(builder)).build()?;

        let (url, served, (sender, handle)) = (format!("{origin}{mount}"), panel.clone(), mpsc::channel());
        let app =
            app.unwrap_or_else(|| Arc::new(move |config, panel| _ = config.service(panel.mount(&mount))));
        let thread = thread::spawn(move || {
            rt::System::new().block_on(async {
                let server = HttpServer::new(move || App::new().configure(|config| app(config, &served)));
                let server = server.workers(1).disable_signals().listen(listener).expect("the port").run();
                sender.send(server.handle()).expect("the test waits for the server");
                server.await.expect("a clean stop");
            });
        });
        Ok(TestPanel {
            server: handle.recv().expect("a running server"),
            thread: Some(thread),
            panel,
            origin,
            url,
            sign_in,
            shared,
        })
    }
}

/// A panel that serves on loopback until it is dropped.
pub struct TestPanel {
    server: ServerHandle,
    thread: Option<JoinHandle<()>>,
    panel: Wardroom,
    origin: String,
    url: String,
    sign_in: Option<SignIn>,
    shared: Shared,
}

impl TestPanel {
    /// Starts one with the default settings and no plugin.
    pub fn start() -> Self {
        Self::setup().start()
    }

    /// Prepares one, on a new database.
    pub fn setup() -> Setup {
        let folder = Arc::new(TempDir::new().expect("a scratch folder"));
        Setup::with(Shared {
            database: Arc::new(TestDatabase::new()),
            folder,
            inbox: Inbox::start(),
            clock: Clock::default(),
        })
    }

    /// Prepares another node, or a restart, with the same database, inbox and clock.
    pub fn node(&self) -> Setup {
        Setup::with(self.shared.clone())
    }

    /// The panel itself.
    pub fn wardroom(&self) -> &Wardroom {
        &self.panel
    }

    /// Its URL, with the mount point.
    pub fn url(&self) -> &str {
        &self.url
    }

    /// The server's URL, without the mount point. See [`Client::at`].
    pub fn origin(&self) -> &str {
        &self.origin
    }

    /// Its own database.
    pub fn database(&self) -> &TestDatabase {
        &self.shared.database
    }

    /// Where its mail arrives.
    pub fn inbox(&self) -> &Inbox {
        &self.shared.inbox
    }

    /// A scratch folder.
    pub fn folder(&self) -> &Path {
        self.shared.folder.path()
    }

    /// The panel's time now.
    pub fn now(&self) -> Timestamp {
        self.shared.clock.now()
    }

    /// Puts the panel's clock forward, once the jobs in hand are done: a jump would end their leases.
    pub fn advance(&self, by: Duration) {
        self.finish_jobs();
        self.shared.clock.advance(by);
    }

    /// Waits until no job is queued, and so until all mail has arrived.
    pub fn finish_jobs(&self) {
        until("the queue to empty", || {
            (self.database().value("SELECT count(*) FROM wardroom_jobs") == "0").then_some(())
        });
    }

    /// A caller who has not signed in.
    pub fn stranger(&self) -> Client {
        let mut stranger = Client::new(&self.url, self.inbox());
        stranger.host_sign_in.clone_from(&self.sign_in);
        stranger
    }

    /// Makes a team, and gives its owner. The first team is the one that owns `[data]`.
    #[track_caller]
    pub fn team(&self, owner: &str, name: &str) -> Client {
        self.team_with(owner, NewTeam::named(name))
    }

    /// As [`team`](Self::team), with a plan or an external id.
    #[track_caller]
    pub fn team_with(&self, owner: &str, team: NewTeam) -> Client {
        let founded = self.panel.create_team(team, owner, || Ok(PASSWORD.to_owned())).expect("a new team");
        let mut client = self.stranger().sign_in(owner);
        client.put("/api/v1/session/team", serde_json::json!({ "team_id": founded.team_id })).expect(204);
        client.team = founded.team_id.to_string();
        client
    }
}

impl Drop for TestPanel {
    fn drop(&mut self) {
        // The order is sent at once; the future only waits for it to be carried out.
        drop(self.server.stop(false));
        let stopped = self.thread.take().is_none_or(|thread| thread.join().is_ok());
        assert!(stopped || thread::panicking(), "the server panicked");
    }
}
