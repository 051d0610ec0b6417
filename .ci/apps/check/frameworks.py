"""What differs between the frameworks."""

import sys
from dataclasses import dataclass
from pathlib import Path

APPS = Path(__file__).resolve().parents[1]
MODELS = ("article", "author", "reply", "tag", "ticket")


@dataclass(frozen=True)
class Framework:
    name: str
    command: list[str]
    resources: dict[str, str]
    """By model. `link` is the table that joins articles and tags."""
    own_tables: set[str]


DJANGO = Framework(
    "Django",
    [sys.executable, "-B", "-m", "shop"],
    {model: f"shop_{model}" for model in MODELS} | {"link": "shop_article_tags"},
    {"django_migrations", "django_session"},
)
ACTIVE_RECORD = Framework(
    "Active Record",
    ["ruby", str(APPS / "rails/orm.rb")],
    {model: f"{model}s" for model in MODELS} | {"reply": "replies", "link": "articles_tags"},
    {"ar_internal_metadata", "schema_migrations", "sessions"},
)
