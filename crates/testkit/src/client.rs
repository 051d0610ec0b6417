use std::collections::BTreeMap;
use std::sync::Arc;

use parking_lot::Mutex;
use serde_json::{Value, json};
use ureq::Agent;
use ureq::http::Request;

use crate::{Inbox, PASSWORD, Reply};

/// See [`Setup::sign_in_by`](crate::Setup::sign_in_by).
pub(crate) type SignIn = Arc<dyn Fn(Client, &str) -> Client + Send + Sync>;

/// One caller. It keeps cookies and follows no redirect. Paths are relative to the mount point.
#[derive(Clone)]
pub struct Client {
    /// The user's id; empty for a stranger, and for somebody in no team whom your application has signed in.
    pub id: String,
    /// Their address.
    pub email: String,
    /// Their team's id.
    pub team: String,
    url: String,
    inbox: Inbox,
    agent: Agent,
    headers: BTreeMap<String, String>,
    cookies: Arc<Mutex<BTreeMap<String, String>>>,
    pub(crate) host_sign_in: Option<SignIn>,
}

impl Client {
    /// A stranger to the panel at `url`, whose mail goes to `inbox`.
    pub fn new(url: &str, inbox: &Inbox) -> Self {
        let config = Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .proxy(None)
            .max_idle_connections(0);
        Self {
            id: String::new(),
            email: String::new(),
            team: String::new(),
            url: url.to_owned(),
            inbox: inbox.clone(),
            agent: config.build().into(),
            headers: BTreeMap::new(),
            cookies: Arc::default(),
            host_sign_in: None,
        }
    }

    /// The same caller, sending one more header.
    #[must_use]
    pub fn with_header(&self, name: &str, value: &str) -> Self {
        let mut client = self.clone();
        client.headers.insert(name.to_lowercase(), value.to_owned());
        client
    }

    /// The same caller, asking another server.
    #[must_use]
    pub fn at(&self, url: &str) -> Self {
        Self { url: url.to_owned(), ..self.clone() }
    }

    fn stranger(&self) -> Self {
        Self { host_sign_in: self.host_sign_in.clone(), ..Self::new(&self.url, &self.inbox) }
    }

    fn origin(&self) -> String {
        self.url.splitn(4, '/').take(3).collect::<Vec<_>>().join("/")
    }

    /// Signs in through the API, or in [your application's way](crate::Setup::sign_in_by).
    #[track_caller]
    pub fn sign_in(&self, email: &str) -> Self {
        if let Some(sign_in) = &self.host_sign_in {
            let client = sign_in(self.stranger().at(&self.origin()), email).at(&self.url);
            return client.identified(email);
        }
        let session = self
            .stranger()
            .post("/api/v1/session", json!({ "email": email, "password": PASSWORD }))
            .expect(200);
        self.with_session(email, &session)
    }

    /// With the ids that the panel has for somebody whom the application has signed in.
    #[track_caller]
    fn identified(self, email: &str) -> Self {
        let me = self.get("/auth/me");
        assert_ne!(me.status, 401, "the panel does not take {email} for signed in");
        let me = me.json();
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        Self {
            id: text(&me["id"]),
            email: email.trim().to_lowercase(),
            team: text(&me["team"]["id"]),
            ..self
        }
    }

    fn with_session(&self, email: &str, session: &Reply) -> Self {
        let client =
            self.stranger().with_header("authorization", &format!("Bearer {}", session.string("token")));
        let team = client.get("/auth/me").json()["team"]["id"].as_str().unwrap_or_default().to_owned();
        Self { id: session.string("user_id"), email: email.trim().to_lowercase(), team, ..client }
    }

    /// The same user in a browser: signed in through the form, with a cookie, or again in your application's way.
    #[track_caller]
    pub fn browser(&self) -> Self {
        if self.host_sign_in.is_some() {
            return Self { id: self.id.clone(), team: self.team.clone(), ..self.sign_in(&self.email) };
        }
        let browser = Self {
            id: self.id.clone(),
            email: self.email.clone(),
            team: self.team.clone(),
            ..self.stranger()
        };
        browser.post_form("/login", &[("email", &self.email), ("password", PASSWORD)]).expect(303);
        browser
    }

    /// Sends any request.
    #[track_caller]
    pub fn send(&self, method: &str, path: &str, content_type: &str, body: &[u8]) -> Reply {
        let mut request = Request::builder().method(method).uri(format!("{}{path}", self.url));
        let cookies: Vec<String> =
            self.cookies.lock().iter().map(|(name, value)| format!("{name}={value}")).collect();
        let cookies = cookies.join("; ");
        let own = [("content-type", content_type), ("cookie", &cookies)]
            .into_iter()
            .filter(|(_, value)| !value.is_empty());
        for (name, value) in
            own.chain(self.headers.iter().map(|(name, value)| (name.as_str(), value.as_str())))
        {
            request = request.header(name, value);
        }
        let asked = format!("{method} {path}");
        let response = self.agent.run(request.body(body).expect("a well-formed request"));
        let (head, body) = response.unwrap_or_else(|error| panic!("{asked}: {error}")).into_parts();
        let body = body.into_with_config().read_to_vec().unwrap_or_else(|error| panic!("{asked}: {error}"));
        for cookie in head
            .headers
            .get_all("set-cookie")
            .iter()
            .filter_map(|line| line.to_str().ok()?.split(';').next()?.split_once('='))
        {
            match cookie {
                (name, "") => self.cookies.lock().remove(name),
                (name, value) => self.cookies.lock().insert(name.to_owned(), value.to_owned()),
            };
        }
        let text = String::from_utf8_lossy(&body).into_owned();
        assert!(!text.contains('⟦'), "{asked}: a message is missing: {:?}", text.split(['⟦', '⟧']).nth(1));
        Reply { status: head.status.as_u16(), text, asked, headers: head.headers }
    }

    /// Sends JSON.
    #[track_caller]
    pub fn call(&self, method: &str, path: &str, body: Value) -> Reply {
        self.send(method, path, "application/json", body.to_string().as_bytes())
    }

    /// GET.
    #[track_caller]
    pub fn get(&self, path: &str) -> Reply {
        self.send("GET", path, "", b"")
    }

    /// DELETE.
    #[track_caller]
    pub fn delete(&self, path: &str) -> Reply {
        self.send("DELETE", path, "", b"")
    }

    /// POST, with JSON.
    #[track_caller]
    pub fn post(&self, path: &str, body: Value) -> Reply {
        self.call("POST", path, body)
    }

    /// PUT, with JSON.
    #[track_caller]
    pub fn put(&self, path: &str, body: Value) -> Reply {
        self.call("PUT", path, body)
    }

    /// PATCH, with JSON.
    #[track_caller]
    pub fn patch(&self, path: &str, body: Value) -> Reply {
        self.call("PATCH", path, body)
    }

    /// Posts a form to exactly that path.
    #[track_caller]
    pub fn post_form(&self, path: &str, fields: &[(&str, &str)]) -> Reply {
        let body = form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish();
        self.send("POST", path, "application/x-www-form-urlencoded", body.as_bytes())
    }

    /// Posts a form that was drawn for the caller's team.
    #[track_caller]
    pub fn submit(&self, path: &str, fields: &[(&str, &str)]) -> Reply {
        self.post_form(
            &format!("{path}{}team={}", if path.contains('?') { '&' } else { '?' }, self.team),
            fields,
        )
    }

    /// The page that a 303 leads to.
    #[track_caller]
    pub fn follow(&self, redirect: Reply) -> Reply {
        self.at(&self.origin()).get(redirect.expect(303).header("location"))
    }

    /// Every item of a list, page after page.
    #[track_caller]
    pub fn all(&self, path: &str) -> Vec<Value> {
        let (mut items, mut url) = (Vec::new(), path.to_owned());
        loop {
            let page = self.get(&url).expect(200).json();
            items.extend(page["items"].as_array().expect("a list's items").iter().cloned());
            let Some(next) = page["next"].as_str() else { return items };
            let next: String = form_urlencoded::byte_serialize(next.as_bytes()).collect();
            url = format!("{path}{}after={next}", if path.contains('?') { '&' } else { '?' });
        }
    }

    /// Creates a record, and gives its id.
    #[track_caller]
    pub fn create(&self, resource: &str, fields: Value) -> String {
        self.post(&format!("/api/v1/data/{resource}"), json!({ "fields": fields })).expect(201).string("id")
    }

    /// Creates a custom role, and gives its id.
    #[track_caller]
    pub fn create_role(&self, definition: Value) -> String {
        self.post("/api/v1/roles", definition).expect(201).string("id")
    }

    /// Whether they have the permission on that project, or with none, team-wide.
    #[track_caller]
    pub fn can(&self, permission: &str, project: Option<&str>) -> bool {
        self.post("/api/v1/check", json!({ "permission": permission, "project": project })).expect(200).json()
            ["allowed"]
            == true
    }

    /// Sends an invitation with that body, and gives the token that arrives by mail.
    #[track_caller]
    pub fn invite(&self, invitation: Value) -> String {
        let email = self.post("/api/v1/invitations", invitation).expect(201).string("email");
        self.inbox.take(&email, "invited").token()
    }

    /// Accepts an invitation as a stranger would, with a password. Your application's sign-in has no use for it.
    #[track_caller]
    pub fn accept(&self, token: &str) -> Reply {
        self.stranger().post("/api/v1/invitations/accept", json!({ "token": token, "password": PASSWORD }))
    }

    /// Invites with that body, accepts, and gives the new member.
    #[track_caller]
    pub fn add_with(&self, invitation: Value) -> Self {
        let email = invitation["email"].as_str().unwrap_or_default().to_owned();
        if self.host_sign_in.is_some() {
            let (token, member) = (self.invite(invitation), self.sign_in(&email));
            member.post("/api/v1/invitations/accept", json!({ "token": token })).expect(200);
            return member.identified(&email);
        }
        self.with_session(&email, &self.accept(&self.invite(invitation)).expect(200))
    }

    /// Adds a member in that role, as wide as it allows.
    #[track_caller]
    pub fn add(&self, email: &str, role: &str) -> Self {
        self.add_with(json!({ "email": email, "role": role }))
    }
}
