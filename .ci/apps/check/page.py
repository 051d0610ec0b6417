"""A page as a browser reads it: its links, its forms and its words."""

from dataclasses import dataclass, field
from html.parser import HTMLParser

from harness.failure import require


@dataclass
class Control:
    value: str
    is_required: bool
    options: dict[str, str] = field(default_factory=dict)
    """The label of each value, for a list or radio buttons."""


@dataclass
class Form:
    action: str
    controls: dict[str, Control] = field(default_factory=dict)

    def filled(self, typed: dict[str, str]) -> dict[str, str]:
        """What a browser would send. It fails where a browser would not let a person go on."""
        absent = sorted(typed.keys() - self.controls.keys())
        require(not absent, f"{self.action} has no control for {absent}")
        for name, value in typed.items():
            options = self.controls[name].options
            require(not options or value in options, f"{self.action} offers no {value!r} for {name}")
        sent = {name: control.value for name, control in self.controls.items()} | typed
        demanded = [name for name, control in self.controls.items() if control.is_required and not sent[name]]
        require(not demanded, f"{self.action} demands {demanded}")
        return sent


class Page(HTMLParser):
    def __init__(self, html: str) -> None:
        super().__init__()
        self.forms: list[Form] = []
        self.menu: set[str] = set()
        self.links: set[str] = set()
        self.words = ""
        self._inside: set[str] = set()
        self._control = Control("", False)
        self._option = ""
        self.feed(html)
        self.words = " ".join(self.words.split())

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        self._inside.add(tag)
        if tag == "a":
            (self.links if "main" in self._inside else self.menu).add(given.get("href", "").split("?")[0])
        elif tag == "form":
            self.forms.append(Form(given.get("action", "")))
        elif tag in ("input", "select", "textarea") and "name" in given and "form" in self._inside:
            self._add_control(given)
        elif tag == "option":
            self._option = given["value"]
            if "selected" in given or not self._control.options:
                self._control.value = self._option
            self._control.options[self._option] = ""

    def _add_control(self, given: dict[str, str]) -> None:
        kind, value = given.get("type"), given.get("value", "")
        if kind == "checkbox" and "checked" not in given:
            return
        self._control = self.forms[-1].controls.setdefault(given["name"], Control("", "required" in given))
        if kind == "radio":
            self._control.options[value] = ""
        if kind != "radio" or "checked" in given:
            self._control.value = value

    def handle_endtag(self, tag: str) -> None:
        self._inside.discard(tag)
        if tag == "textarea":
            self._control.value = self._control.value.removeprefix("\n")

    def handle_data(self, data: str) -> None:
        if "textarea" in self._inside:
            self._control.value += data
        elif "option" in self._inside:
            self._control.options[self._option] += data
        elif "main" in self._inside:
            self.words += f" {data}"
