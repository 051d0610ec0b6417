"""One person, with a browser and a token for the JSON API."""

import json
from contextlib import closing
from dataclasses import dataclass, field
from http.client import HTTPConnection
from typing import Any
from urllib.parse import urlencode, urlsplit

from harness.client import HOST
from harness.failure import Failure, require

from .page import Form, Page

PASSWORD = "harbour lantern quince 7291"
PATIENCE_SECONDS = 30


@dataclass(frozen=True)
class Reply:
    status: int
    text: str
    location: str


@dataclass
class Member:
    port: int
    email: str
    cookies: dict[str, str] = field(default_factory=dict)
    token: str = ""

    def send(self, method: str, path: str, body: str | None = None, kind: str = "") -> Reply:
        if path.startswith("/api/"):
            headers = {"Authorization": self.token and f"Bearer {self.token}"}
        else:
            cookies = "; ".join(f"{name}={value}" for name, value in self.cookies.items())
            headers = {"Accept": "text/html", "Cookie": cookies, "Sec-Fetch-Site": "same-origin"}
        # The name in the links that the panel prints.
        headers |= {"Host": f"localhost:{self.port}", "Content-Type": kind}
        with closing(HTTPConnection(HOST, self.port, timeout=PATIENCE_SECONDS)) as connection:
            sent = {name: value for name, value in headers.items() if value}
            connection.request(method, path, body.encode() if body else None, sent)
            response = connection.getresponse()
            for cookie in response.headers.get_all("Set-Cookie", []):
                name, _, value = cookie.split(";")[0].partition("=")
                self.cookies[name] = value
            return Reply(response.status, response.read().decode(), response.headers.get("Location", ""))

    def call(self, method: str, path: str, body: object = None) -> Any:
        """A body that is text is CSV."""
        if body is None or isinstance(body, str):
            reply = self.send(method, f"/api/v1{path}", body, "text/csv" if body else "")
        else:
            reply = self.send(method, f"/api/v1{path}", json.dumps(body), "application/json")
        require(reply.status < 300, f"{method} /api/v1{path} answered {reply.status}: {reply.text[:400]}")
        return json.loads(reply.text or "null")

    def open(self, path: str) -> Page:
        reply = self.send("GET", path)
        page = Page(reply.text)
        require(reply.status == 200, f"GET {path} answered {reply.status}: {page.words[:400]}")
        return page

    def form(self, path: str) -> Form:
        for form in self.open(path).forms:
            if urlsplit(form.action).path == path:
                return form
        raise Failure(f"{path} has no form")

    def submit(self, path: str, /, **typed: str) -> str:
        """Fills in the page's form, and returns the path that it leads to."""
        form = self.form(path)
        action = urlsplit(form.action)._replace(scheme="", netloc="").geturl()
        reply = self.send("POST", action, urlencode(form.filled(typed)), "application/x-www-form-urlencoded")
        require(reply.status == 303, f"POST {path} answered {reply.status}: {Page(reply.text).words[:500]}")
        return urlsplit(reply.location).path

    def join(self, link: str, /, **typed: str) -> None:
        self.submit(link, email=self.email, password=PASSWORD, **typed)
        self.token = self.call("POST", "/session", {"email": self.email, "password": PASSWORD})["token"]
