"""The calls of check/orm.py, in Django's ORM."""

import importlib
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any
from uuid import UUID

from django.apps import apps
from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.sessions.models import Session
from django.core.management import call_command
from django.db import connection
from django.test import Client

Fields = dict[str, Any]


def migrate() -> list[str]:
    package = Path(settings.MIGRATION_MODULES["shop"])
    package.mkdir()
    (package / "__init__.py").touch()
    importlib.invalidate_caches()
    call_command("makemigrations", "shop", verbosity=0)
    importlib.invalidate_caches()
    call_command("migrate", verbosity=0)
    return list(connection.introspection.table_names())


def sign_up(email: str, password: str) -> dict[str, str]:
    user = User.objects.create_superuser("admin", email, password)
    Client().force_login(user)
    session = Session.objects.get()
    return {
        "password hash": user.password,
        "session key": session.session_key,
        "session data": session.session_data,
    }


def create(model: str, fields: Fields) -> Fields:
    record = apps.get_model("shop", model).objects.create(**fields)
    record.refresh_from_db()
    return _typed(record)


def overwrite(model: str, where: Fields, fields: Fields) -> None:
    _matching(model, where).update(**fields)


def rows(model: str, where: Fields, order: str) -> list[Fields]:
    return [_typed(record) for record in _matching(model, where).order_by(order)]


def save_again(model: str, where: Fields) -> None:
    record = _matching(model, where).get()
    record.full_clean()
    record.save()


def tags(article: int) -> list[str]:
    return [tag.name for tag in _matching("article", {"id": article}).get().tags.all()]


def _matching(model: str, where: Fields) -> Any:
    lookups = {f"{name}__range" if isinstance(it, list) else name: it for name, it in where.items()}
    return apps.get_model("shop", model).objects.filter(**lookups)


def _typed(record: Any) -> Fields:
    kinds = {datetime: "time", date: "date", Decimal: "decimal", UUID: "plain"}
    values = {field.attname: field.value_from_object(record) for field in record._meta.concrete_fields}
    return {
        name: (kinds[type(it)], str(it)) if type(it) in kinds else ("plain", it)
        for name, it in values.items()
    }
