"""A framework's ORM, in a process of its own that answers each line of JSON with another.

It only reports: a row comes as `{column: [kind, value]}`, by the type that the ORM gave each value.
"""

import json
import os
import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

from harness.failure import require

from .frameworks import APPS, Framework

Row = dict[str, Any]
KINDS: dict[str, Callable[[Any], object]] = {
    "time": datetime.fromisoformat,
    "date": date.fromisoformat,
    "decimal": Decimal,
    "plain": lambda value: value,
}


def _read(row: Row) -> Row:
    return {name: KINDS[kind](value) for name, (kind, value) in row.items()}


@dataclass(frozen=True)
class Orm:
    process: subprocess.Popen[str]

    def call(self, *call: object) -> Any:
        assert self.process.stdin and self.process.stdout
        print(json.dumps(call, default=str), file=self.process.stdin, flush=True)
        reply = json.loads(self.process.stdout.readline() or '{"error": "its process ended"}')
        require("error" not in reply, f"the ORM failed at {call[0]}: {reply.get('error')}")
        return reply["answer"]

    def create(self, model: str, /, **fields: object) -> Row:
        return _read(self.call("create", model, fields))

    def rows(self, model: str, order: str = "id", /, **where: object) -> list[Row]:
        """A pair of values is a range, with both its ends."""
        return [_read(row) for row in self.call("rows", model, where, order)]

    def one(self, model: str, /, **where: object) -> Row:
        rows = self.rows(model, **where)
        require(len(rows) == 1, f"the ORM finds {len(rows)} rows of {model} where {where}")
        return rows[0]


@contextmanager
def start(framework: Framework, url: str, folder: Path) -> Iterator[Orm]:
    with subprocess.Popen(
        [*framework.command, url],
        cwd=folder,
        env={"PATH": os.environ["PATH"], "PYTHONPATH": str(APPS), "LANG": "C.UTF-8"},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        encoding="utf-8",
    ) as process:
        yield Orm(process)
