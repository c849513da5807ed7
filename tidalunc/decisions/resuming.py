"""All that a decision's finished work depends on, so that none is used once it is stale."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, suppress
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from tidalunc.analysis.fingerprint import fingerprint
from tidalunc.analysis.resuming import identity_of, working
from tidalunc.costs.models import BUILT_IN
from tidalunc.costs.protocol import CostModel
from tidalunc.errors import InputError
from tidalunc.execution.reads import Reads, sha256_of
from tidalunc.execution.runner import Runner
from tidalunc.study.study import Study


class Workplace(NamedTuple):
    out: str | PathLike[str] | None
    scheduler: Any
    resume: bool


def deciding(
    command: str,
    studies: Mapping[str, Study],
    arguments: Mapping[str, Any],
    place: Workplace,
) -> AbstractContextManager[Runner]:
    """A lone study has the name "". `arguments["vary"]` holds each varied key's values."""
    out = None if place.out is None else Path(place.out)
    vary = arguments.get("vary") or {}
    forms = [at for study in studies.values() for at in _forms(study, vary)]
    names = [pair for study in forms for pair in study.files.items()]
    names += [pair for study in studies.values() for pair in _named_files(study, vary)]
    paths = (Path(name.replace("\\", "/")) if name[:1] == "~" else path for name, path in names)
    files = {path: digest for path in paths if (digest := sha256_of(path))}
    # Where there is one study, its tasks make others from it, and look their models up by name.
    models = _users_models(forms) if len(studies) == 1 else {}

    def identity() -> dict[str, Any]:
        found = {f"--{name}": repr(value) for name, value in arguments.items()}
        found["the alternatives"] = repr(list(studies))
        for name, study in studies.items():
            # A stated key differs from a default, and a refusal quotes the study's lines.
            wording = study.written, study.origin.text, sorted({*study.origin.changed})
            own = identity_of(study) | {"the study's text": fingerprint(repr(wording))}
            found |= {f"{key} in '{name}'" if name else key: value for key, value in own.items()}
        stated = {path for study in studies.values() for path in study.files.values()}
        found |= {f"the file {at}": files[at] for at in files if at.expanduser() not in stated}
        return found | {f"the cost model {name}": fingerprint(at) for name, at in models.items()}

    return working(command, identity, out, place.scheduler, place.resume, Reads(files, models))


def _forms(study: Study, vary: Mapping[str, Any]) -> Iterator[Study]:
    """The study, and what each varied value that may name a file or a model makes of it."""
    yield study
    for key, value in _varied(vary):
        if not isinstance(value, int | float):
            with suppress(InputError):  # the command reports it
                yield study.updated({key: value})


def _named_files(study: Study, vary: Mapping[str, Any]) -> Iterator[tuple[str, Path]]:
    """A value may be refused alone, and yet serve beside another key's."""
    for _, value in _varied(vary):
        with suppress(OSError, RuntimeError):  # no path could have this name
            if isinstance(value, str) and study.locate(value).is_file():
                yield value, study.locate(value)


def _varied(vary: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    for key, values in vary.items():
        yield from ((key, at) for at in (values if isinstance(values, list | tuple) else ()))


def _users_models(studies: Iterable[Study]) -> dict[str, CostModel]:
    found: dict[str, CostModel] = {}
    for study in studies:
        found |= _users_models(study.observed_studies.values()) | {**study.schema.costs.models}
    return {name: model for name, model in found.items() if name not in BUILT_IN}
