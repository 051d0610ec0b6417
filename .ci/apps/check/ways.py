"""The three ways to write a record. Each changes the one with the given key, or else makes a new one."""

import csv
import io
import json
from collections.abc import Callable
from datetime import datetime

from .member import Member
from .orm import Row

Way = Callable[[Member, str, Row, int | None], None]


def _text(value: object, time_format: str) -> str:
    if isinstance(value, datetime):
        return value.strftime(time_format)
    return json.dumps(value, ensure_ascii=False) if isinstance(value, bool | dict) else str(value)


def as_typed(fields: Row) -> dict[str, str]:
    return {name: _text(value, "%Y-%m-%dT%H:%M") for name, value in fields.items()}


def by_form(member: Member, resource: str, fields: Row, key: int | None = None) -> None:
    path = f"/data/{resource}/{key}/edit" if key else f"/data/{resource}/new"
    typed = as_typed(fields)
    # A picker may spell a UUID as Django stores it on SQLite, with no hyphens.
    for name, control in member.form(path).controls.items():
        for option in control.options:
            if name in typed and option == typed[name].replace("-", ""):
                typed[name] = option
    member.submit(path, **typed)


def by_json(member: Member, resource: str, fields: Row, key: int | None = None) -> None:
    shown = [record["fields"] for record in member.call("GET", f"/data/{resource}")["items"]]

    def given(name: str, value: object) -> object:
        # Django keeps JSON in a text column on SQLite, so it is sent in the shape that it is shown in.
        if isinstance(value, int) or (isinstance(value, dict) and isinstance(shown[0][name], dict)):
            return value
        return _text(value, "%Y-%m-%dT%H:%M:%S.%fZ")

    body = {"fields": {name: given(name, value) for name, value in fields.items()}}
    member.call("PATCH" if key else "POST", f"/data/{resource}/{key}" if key else f"/data/{resource}", body)


def by_import(member: Member, resource: str, fields: Row, key: int | None = None) -> None:
    row, file = ({"id": key} if key else {}) | fields, io.StringIO()
    csv.writer(file).writerows([list(row), [_text(value, "%Y-%m-%d %H:%M:%S") for value in row.values()]])
    member.call("POST", f"/data/{resource}/import", file.getvalue())


WAYS: dict[str, Way] = {"a form": by_form, "JSON": by_json, "an import": by_import}
