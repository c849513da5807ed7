import re
import shlex
import tomllib

import matplotlib
import pytest

import tidalunc
from tests.support import reference
from tests.support.commands import command
from tests.support.studies import REPOSITORY

PAGES = [REPOSITORY / "README.md", *sorted((REPOSITORY / "docs").glob("*.md"))]
matplotlib.use("agg")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pages_with(language):
    return [pytest.param(page, id=page.name) for page in PAGES if blocks(page, language)]


@pytest.fixture
def _starter(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert command("init").status == 0


@pytest.mark.usefixtures("_starter")
@pytest.mark.parametrize("page", pages_with("python"))
def test_python_examples_run(page):
    names = {}
    for block in blocks(page, "python"):
        exec(compile(block, page.name, "exec"), names)


@pytest.mark.usefixtures("_starter")
@pytest.mark.parametrize("page", pages_with("console"))
def test_commands_succeed(page):
    for line in "".join(blocks(page, "console")).splitlines():
        if line.startswith("$ tidalunc ") and line != "$ tidalunc init":
            finished = command(*shlex.split(line, comments=True)[2:])
            assert finished.status == 0, f"{line}\n{finished.err}"


def settings(table, prefix=""):
    for name, value in table.items():
        if isinstance(value, dict) and "dist" not in value and name != "sources":
            yield from settings(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


@pytest.mark.usefixtures("_starter")
@pytest.mark.parametrize("page", pages_with("toml"))
def test_study_fragments_fit_the_schema(page, tmp_path):
    for block in blocks(page, "toml"):
        for name in re.findall(r'"([\w-]+\.(?:csv|nc|json|txt|xlsx|geojson))"', block):
            (tmp_path / name).touch()
        changes = dict(settings(tomllib.loads(block)))
        assert tidalunc.load_study("study.toml", changes).entries


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


def test_the_key_reference_matches_the_schema():
    assert reference.PAGE.read_text("utf-8") == reference.page()
