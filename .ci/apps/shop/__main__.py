"""Answers the calls of check/orm.py with Django. Usage: python -m shop URL"""

import importlib
import json
import os
import sys

import django


def main(url: str) -> None:
    os.environ.update(DATABASE_URL=url, DJANGO_SETTINGS_MODULE="shop.settings")
    django.setup()
    # Models cannot be imported before the set-up.
    calls = importlib.import_module("shop.calls")
    for line in sys.stdin:
        name, *arguments = json.loads(line)
        try:
            reply = {"answer": getattr(calls, name)(*arguments)}
        except Exception as error:  # noqa: BLE001
            reply = {"error": f"{type(error).__name__}: {error}"}
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
