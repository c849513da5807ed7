"""Which keys have an effect on a study: those that its model reads, unless a key says otherwise."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from tidalunc.errors import InputError
from tidalunc.keys.fields import Quantity, substitute
from tidalunc.keys.tracing import traced
from tidalunc.model.defaults import Settled, settled
from tidalunc.model.model import Model
from tidalunc.model.project import project_outcome

# These steer the analysis or the reading of files, and are no part of the model.
NOT_MODELLED = {
    *("format", "name", "currency", "price_year", "price_table", "files", "observed_on"),
    *("sampling", "risk", "sources"),
}
TAILS = np.array([0.001, 0.999])


_unused: WeakKeyDictionary[Model, set[str]] = WeakKeyDictionary()


def unused_paths(model: Model) -> set[str]:
    """Under every one of the study's choices."""
    if model not in _unused:
        _unused[model] = _find_unused(model)
    return _unused[model]


def _find_unused(model: Model) -> set[str]:
    study, used = model.study, set[str]()
    files = [path for path, entry in study.entries.items() if entry.key.is_file and entry.value]
    spans = {
        path: spread.ppf(TAILS)
        for path, spread in study.uncertain.items()
        if isinstance(study.entries[path].key, Quantity)
    }
    for options in _forms(model):
        log: dict[str, Settled] = {}
        case = settled(substitute(model.schema, options), model.data, log)
        read = {*model.read_with_files, *files, *options}
        with suppress(InputError):  # a run reports it
            project_outcome(traced(case, read), model.data, details=False)
        widest = substitute(case, spans)
        declared = {path: at.key.matters for path, at in study.entries.items() if at.key.matters}
        read = read - declared.keys() | {path for path, test in declared.items() if test(widest)}
        for path in reversed(log):
            if path in read:
                read |= log[path].read - declared.keys()
        used |= read
    modelled = {path for path in study.entries if path.partition(".")[0] not in NOT_MODELLED}
    return modelled - used | _idle_prices(model, used)


def set_in_study(model: Model) -> set[str]:
    """The keys that the user has moved from their defaults, and any other that is uncertain."""
    money, preset = model.schema.money, model.study.preset_keys
    moved = set(model.study.uncertain)
    for path, entry in model.study.entries.items():
        published = getattr(entry.key, "published", None)
        default = published["value"] * money.entry_factor(published) if published else entry.default
        if not entry.is_default and path not in preset and entry.value != default:
            moved.add(path)
    return moved


def _forms(model: Model) -> Iterator[dict[str, Any]]:
    """The base case, and each other name of each choice."""
    yield {}
    for path, choice in model.options.items():
        if not choice.is_numeric:
            yield from ({path: name} for name in choice.values if name != choice.base_value)


def _idle_prices(model: Model, read: set[str]) -> set[str]:
    """Found by trial, since a quote or a custom line can take a price's or a factor's place."""
    idle = set()
    for path in set_in_study(model) & read:
        key, value = model.study.entries[path].key, model.study.entries[path].value
        is_price = isinstance(key, Quantity) and path.startswith("costs.") and not key.matters
        if is_price or getattr(key, "is_cost_factor", False):
            tried = (
                value.ppf(TAILS) if path in model.study.uncertain else value * np.array([1, 0.9])
            )
            trials = (model.fixed(at)({path: tried}) for at in _forms(model))
            pairs = (pair for outputs in trials for pair in outputs.values())
            with suppress(InputError):
                same = (np.isclose(one, other, rtol=1e-12, atol=0) for one, other in pairs)
                if np.ptp(tried) and all(same):
                    idle.add(path)
    return idle
