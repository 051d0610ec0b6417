//! Runs the program in a scratch folder.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Write;
use std::net::TcpListener;
use std::process::{self, Child, Command, Stdio};
use std::sync::atomic::{AtomicU32, Ordering};

use tempfile::TempDir;
use wardroom_testkit::{Client, Inbox, PASSWORD, TestDatabase, Value, until};

pub const OWNER: &str = "owner@example.test";

pub struct Program {
    pub folder: TempDir,
    pub database: TestDatabase,
    pub inbox: Inbox,
    pub listen: String,
    /// Settings, by the names of their variables without the prefix.
    pub settings: BTreeMap<&'static str, String>,
}

#[derive(Debug)]
pub struct Finished {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Finished {
    #[track_caller]
    pub fn json(&self) -> Value {
        assert_eq!(self.code, Some(0), "{self:?}");
        self.out.parse().unwrap()
    }

    #[track_caller]
    pub fn says(&self, text: &str) {
        assert!(self.code == Some(0) && self.out.contains(text), "{text:?} in {self:?}");
    }

    #[track_caller]
    pub fn fails_with(&self, text: &str) {
        assert!(
            self.code == Some(1) && self.err.contains(text) && self.out.is_empty(),
            "{text:?} in {self:?}"
        );
    }
}

/// A server that is killed, as in a crash, when this is dropped.
pub struct Serving(Child);

impl Serving {
    pub fn id(&self) -> u32 {
        self.0.id()
    }
}

impl Drop for Serving {
    fn drop(&mut self) {
        self.0.kill().unwrap();
        self.0.wait().unwrap();
    }
}

/// Below the ports that the system hands out, so that no other test's connection takes it before the program starts.
fn free_address() -> String {
    static TAKEN: AtomicU32 = AtomicU32::new(0);
    let next = || 10_000 + (process::id() * 500 + TAKEN.fetch_add(1, Ordering::Relaxed)) % 10_000;
    let addresses = std::iter::repeat_with(|| format!("127.0.0.1:{}", next()));
    addresses.take(10_000).find(|address| TcpListener::bind(address).is_ok()).expect("a free port")
}

impl Program {
    pub fn new() -> Self {
        Self::on(TestDatabase::new())
    }

    pub fn on(database: TestDatabase) -> Self {
        let inbox = Inbox::start();
        let listen = free_address();
        let settings = [
            ("LISTEN", listen.clone()),
            ("DATABASE_URL", database.url().to_owned()),
            ("MAIL__HOST", "127.0.0.1".to_owned()),
            ("MAIL__PORT", inbox.port().to_string()),
            ("MAIL__SECURITY", "none".to_owned()),
        ];
        Self { folder: TempDir::new().unwrap(), database, inbox, listen, settings: settings.into() }
    }

    pub fn with(mut self, name: &'static str, value: impl ToString) -> Self {
        self.settings.insert(name, value.to_string());
        self
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_wardroom"));
        let settings = self.settings.iter().map(|(name, value)| match *name {
            "RUST_LOG" => (name.to_string(), value),
            _ => (format!("WARDROOM_{name}"), value),
        });
        command
            .args(arguments)
            .current_dir(&self.folder)
            .env_clear()
            .envs(settings)
            .env("TMPDIR", self.folder.path());
        command
    }

    pub fn run(&self, arguments: &[&str], input: &str) -> Finished {
        let mut child = self
            .command(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        // It may have ended without reading.
        drop(child.stdin.take().unwrap().write_all(input.as_bytes()));
        let (output, text) = (child.wait_with_output().unwrap(), |bytes| String::from_utf8(bytes).unwrap());
        Finished { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }

    /// Gives the new team's id.
    pub fn create_team(&self) -> String {
        let made =
            self.run(&["team", "create", "--name", "Acme", "--owner", OWNER], &format!("{PASSWORD}\n"));
        made.json()["team_id"].as_str().unwrap().to_owned()
    }

    /// Starts it, and waits until it has written `ready` to either stream.
    pub fn start(&self, command: &str, ready: &str) -> Serving {
        let file = |name| File::create(self.folder.path().join(name)).unwrap();
        let mut serving =
            Serving(self.command(&[command]).stdout(file("out")).stderr(file("err")).spawn().unwrap());
        until(ready, || {
            assert!(serving.0.try_wait().unwrap().is_none(), "it ended: {}", self.read("err"));
            (self.read("out") + &self.read("err")).contains(ready).then_some(())
        });
        serving
    }

    pub fn serve(&self) -> Serving {
        self.start("serve", "listening on")
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.folder.path().join(name)).unwrap()
    }

    /// The names in its folder.
    pub fn files(&self) -> Vec<String> {
        let entries = self.folder.path().read_dir().unwrap();
        let mut names: Vec<_> = entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn stranger(&self, path: &str) -> Client {
        Client::new(&format!("http://{}{path}", self.listen), &self.inbox)
    }
}
