"""Usage: python -m check PROGRAM POSTGRES_URL, where the URL names no database."""

import sys
import tempfile
from pathlib import Path

import psycopg
from harness.failure import require

from . import exposure, job, orm
from .conventions import check_conventions
from .frameworks import ACTIVE_RECORD, DJANGO, Framework
from .report import Report
from .round_trip import check_edits, check_new_rows, samples
from .scene import Scene
from .seed import USER, plant
from .ways import as_typed


def check_main_job(scene: Scene, own_tables: set[str]) -> None:
    colleague, check = scene.colleague, scene.report.check
    with check("the colleague creates, edits, finds and deletes a record"):
        others = as_typed(samples(scene.seed, "a form")["article"])
        del others["title"]
        job.work_on_a_record(
            colleague,
            scene.resources["article"],
            "title",
            others,
            lambda it: len(scene.orm.rows("article", title=it)),
        )
    with check("no credential is in sight"):
        exposure.no_credential_in_sight(colleague, scene.seed.secrets, USER)
    with check("the framework's own tables are not offered"):
        require(own_tables <= scene.seed.tables, f"it did not make {own_tables - scene.seed.tables}")
        exposure.not_offered(colleague, own_tables)


def passes(program: str, framework: Framework, postgres: str | None) -> bool:
    report = Report(f"{framework.name} on {'PostgreSQL' if postgres else 'SQLite'}")
    with tempfile.TemporaryDirectory(prefix="wardroom-frameworks-") as scratch:
        folder = Path(scratch)
        url = new_database(postgres, folder.name) if postgres else f"sqlite://{folder}/app.db"
        with (
            report.check("the application and the panel run"),
            orm.start(framework, url, folder) as application,
        ):
            seed = plant(application)
            with job.panel_with_team(program, url, folder) as (owner, colleague):
                scene = Scene(application, seed, framework.resources, owner, colleague, report)
                check_main_job(scene, framework.own_tables)
                check_new_rows(scene)
                check_edits(scene)
                check_conventions(scene)
    return report.conclude()


def new_database(postgres: str, name: str) -> str:
    with psycopg.connect(f"{postgres}/postgres", autocommit=True) as connection:
        connection.execute(f'CREATE DATABASE "{name}"')
    return f"{postgres}/{name}"


def main(program: str, postgres: str) -> None:
    outcomes = [passes(program, it, server) for it in (DJANGO, ACTIVE_RECORD) for server in (None, postgres)]
    sys.exit(0 if all(outcomes) else 1)


if __name__ == "__main__":
    main(*sys.argv[1:])
