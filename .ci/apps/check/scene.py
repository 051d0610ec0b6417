from dataclasses import dataclass

from .member import Member
from .orm import Orm
from .report import Report
from .seed import Seed


@dataclass(frozen=True)
class Scene:
    """An application and a panel on the same database."""

    orm: Orm
    seed: Seed
    resources: dict[str, str]
    owner: Member
    colleague: Member
    report: Report
