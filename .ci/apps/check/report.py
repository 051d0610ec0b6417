"""Runs checks so that one failure does not hide the next."""

import textwrap
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from harness.failure import Failure, require


def same(got: object, wanted: object, what: str) -> None:
    """The type counts too, since `1 == True`."""
    require(got == wanted and type(got) is type(wanted), f"{what}: got {got!r}, wanted {wanted!r}")


@dataclass
class Report:
    subject: str
    passed: int = 0
    failed: int = 0

    @contextmanager
    def check(self, what: str) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # noqa: BLE001
            self.failed += 1
            why = str(error) if isinstance(error, Failure) else traceback.format_exc()
            print(f"FAILED: {self.subject}: {what}\n{textwrap.indent(why, '    ')}", flush=True)
        else:
            self.passed += 1

    def conclude(self) -> bool:
        print(f"{self.subject}: {self.passed} passed, {self.failed} failed", flush=True)
        return not self.failed
