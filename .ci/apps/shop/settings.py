import os
from urllib.parse import urlsplit

_url = urlsplit(os.environ["DATABASE_URL"])
_ENGINES = {
    "sqlite": {"ENGINE": "django.db.backends.sqlite3", "NAME": _url.path},
    "postgres": {
        "ENGINE": "django.db.backends.postgresql",
        "NAME": _url.path.removeprefix("/"),
        "USER": _url.username,
        "HOST": _url.hostname,
        "PORT": _url.port,
    },
}

DATABASES = {"default": _ENGINES[_url.scheme]}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
INSTALLED_APPS = [*(f"django.contrib.{it}" for it in ("admin", "auth", "contenttypes", "sessions")), "shop"]
# Made anew in the working folder, so that they cannot fall behind the models.
MIGRATION_MODULES = {"shop": "shop_migrations"}
SECRET_KEY = "a key for one run of the checks"
TIME_ZONE = "Europe/Berlin"
