"""Every name that users' programs may rely on.

`python -m tests.support.interface` adds new names to the released ones, and never removes any.
"""

import inspect
import re

import typer

import tidalunc
from tests.support import reference
from tests.support.studies import REPOSITORY, STUDIES
from tidalunc.cli import app

RELEASED = REPOSITORY / "tests" / "fixtures" / "released_names.txt"


def python_names():
    for module in (tidalunc, tidalunc.plots):
        for name in module.__all__:
            member = getattr(module, name)
            yield f"python {module.__name__}.{name}"
            if inspect.isfunction(member):
                for place, parameter in enumerate(inspect.signature(member).parameters.values()):
                    at = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else place
                    yield f"python {module.__name__}.{name}({parameter.name}: {at})"


def command_names():
    for name, command in typer.main.get_command(app).commands.items():
        for parameter in command.params:
            yield from (f"command {name} {flag}" for flag in parameter.opts if flag.startswith("-"))


def study_names():
    for row in reference.rows(reference.Schema):
        yield "study " + re.match(r"\| `([^`]+)`", row)[1]


def json_names():
    study = STUDIES / "punta_pezzo.toml"
    summary = tidalunc.run(study, samples=32).summary
    yield from (f"json evaluate {key}" for key in tidalunc.evaluate(study))
    yield from (f"json run {key}" for key in summary)
    yield from (f"json run outputs {key}" for key in summary["outputs"]["lcoe_per_mwh"])
    indices = summary["sensitivity"]["lcoe_per_mwh"]["resource.bias"]
    yield from (f"json run sensitivity {key}" for key in indices)


def current_names():
    return {*python_names(), *command_names(), *study_names(), *json_names()}


def released_names():
    return set(RELEASED.read_text("utf-8").splitlines())


if __name__ == "__main__":
    RELEASED.write_text("\n".join(sorted(released_names() | current_names())) + "\n", "utf-8")
