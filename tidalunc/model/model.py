"""The model of one study, as a function of its uncertain inputs."""

import sys
from collections.abc import Iterator, Mapping
from copy import copy
from dataclasses import replace
from typing import Any, Self

import numpy as np

from tidalunc.arrays import Array
from tidalunc.errors import InputError
from tidalunc.keys.distributions import Choice
from tidalunc.keys.fields import Option, substitute
from tidalunc.keys.tracing import traced
from tidalunc.model.added_inputs import with_added_inputs
from tidalunc.model.array.power import cases_of
from tidalunc.model.checks import refuse_impossible
from tidalunc.model.data import Shortcut, read_data
from tidalunc.model.defaults import settled
from tidalunc.model.field.farm import with_own_currents
from tidalunc.model.outcome import Outcome, merge
from tidalunc.model.outputs import OUTPUTS
from tidalunc.model.own_outputs import OwnOutputs, own_outputs, own_values
from tidalunc.model.project import project_outcome
from tidalunc.model.sizing import Sizing
from tidalunc.study.schema import Schema
from tidalunc.study.study import Study, base_case, base_values

MOST_POWERS = 4_000_000  # 32 MB


class Model:
    """Call it with an array for any of the uncertain inputs; the rest keep their base values.

    A choice between names is passed as the position of the name among its values.
    `study` is the given one, with any uncertainty that its data adds. `outputs` describes
    every output by name. A call gives the user's own too; `outcome` does not.
    """

    def __init__(self, study: Study, outputs: OwnOutputs | None = None) -> None:
        self.outputs = OUTPUTS | own_outputs(outputs)
        self.read_with_files: set[str] = set()
        base = base_case(study)
        self.data = read_data(study, traced(base, self.read_with_files))
        if base.resource.varies_by_place:
            self.data = with_own_currents(study, traced(base, self.read_with_files), self.data)
        self.study = study = with_added_inputs(study, self.data)
        self.options = {
            path: spread
            for path, spread in study.uncertain.items()
            if isinstance(study.entries[path].key, Option) and isinstance(spread, Choice)
        }
        self._ignored: tuple[str, ...] = ()
        self._base = base_values(study)
        self.schema: Schema = substitute(study.schema, self._base)

    def __call__(self, inputs: Mapping[str, Array]) -> dict[str, Array]:
        samples = _size(inputs)
        outputs = self.outcome(inputs, details=False).outputs
        found = {name: np.broadcast_to(values, samples) for name, values in outputs.items()}
        if own := {name: at.function for name, at in self.outputs.items() if at.function}:
            import pandas as pd

            batch = pd.DataFrame(self._base | self._named(inputs) | found)
            found |= {name: own_values(name, function, batch) for name, function in own.items()}
        return found

    def with_outputs(self, outputs: OwnOutputs | None) -> Self:
        """A copy with these as the user's own."""
        model = copy(self)
        model.outputs = OUTPUTS | own_outputs(outputs)
        return model

    def _named(self, inputs: Mapping[str, Array]) -> dict[str, Any]:
        named: dict[str, Any] = self._heeded(inputs)
        for path, choice in self.options.items():
            if path in named and not choice.is_numeric:
                named[path] = np.array(choice.values)[np.asarray(named[path], dtype=int)]
        return named

    def _heeded(self, inputs: Mapping[str, Array]) -> dict[str, Array]:
        return {path: at for path, at in inputs.items() if not f"{path}.".startswith(self._ignored)}

    @property
    def chunk_size(self) -> int:
        """Samples that take about a second at most, so that a run shows progress and can stop."""
        hydrogen = self.data.hydrogen
        if self.data.simulation is not None or (hydrogen is not None and hydrogen.needs_order):
            return 256
        if self.data.shortcut is None or hydrogen is not None:
            return 2048
        return 8192 if self.schema.farm.rows > 1 or self.schema.farm.layout else 16384

    def using(self, shortcut: Shortcut) -> Self:
        model = copy(self)
        model.data = replace(self.data, shortcut=shortcut)
        return model

    def sized(self, sizing: Sizing | None) -> Self:
        model = copy(self)
        model.data = replace(self.data, sizing=sizing)
        return model

    def farm_alone(self) -> Self:
        """Without the hydrogen plant, and without the terms that may rest on its sales."""
        terms = ["tax", "debt", "equity_rate", "hydrogen_price_by_year"]
        terms += [] if self.schema.hydrogen is None else ["contract"]
        return self.fixed(dict.fromkeys(["hydrogen", *(f"finance.{name}" for name in terms)]))

    def choices(self, path: str, fixed: Any) -> tuple[Any, ...]:
        """Every value that an option may take."""
        return tuple(self.options[path].values) if path in self.options else (fixed,)

    def fixed(self, values: Mapping[str, Any]) -> Self:
        """A copy with keys set to plain values. It ignores inputs of those names."""
        model = copy(self)
        model.schema = substitute(self.schema, values)
        model.options = {
            path: choice for path, choice in self.options.items() if path not in values
        }
        model._base = {path: values.get(path, base) for path, base in self._base.items()}
        model._ignored = (*self._ignored, *(f"{path}." for path in values))
        return model

    def outcome(self, inputs: Mapping[str, Array], details: bool = True) -> Outcome:
        samples = _size(inputs)
        inputs = self._heeded(inputs)
        if not self.options.keys() & inputs.keys() and _size(inputs) <= self._most_samples():
            return self._outcome(inputs, details)
        parts = [
            (positions, self._outcome(values, details)) for positions, values in self._split(inputs)
        ]
        return merge(parts, samples)

    def _most_samples(self) -> int:
        """In one pass. Dispatch and simulation hold the power of every case of every sample."""
        if self.schema.hydrogen is None and self.schema.maintenance.model != "simulated":
            return sys.maxsize
        return max(MOST_POWERS // len(cases_of(self.data).speed_m_s), 1)

    def _outcome(self, values: Mapping[str, Any], details: bool) -> Outcome:
        case = self.case(values)
        try:
            return project_outcome(case, self.data, details)
        except InputError as error:
            # The formulas name a key, but do not know the file and line that it came from.
            path, _, cause = str(error).partition(": ")
            raise (error if " " in path else self.study.origin.error(path, cause)) from None

    def case(self, values: Mapping[str, Any]) -> Schema:
        """The study with these values in place of its distributions, and no key left open."""
        case = settled(substitute(self.schema, values), self.data)
        refuse_impossible(case, self.data, self.study.origin)
        return case

    def _split(self, inputs: Mapping[str, Array]) -> Iterator[tuple[Any, dict[str, Any]]]:
        """Options change the model's form, so each combination of them is a batch of its own."""
        paths = [path for path in self.options if path in inputs]
        combination = np.zeros(_size(inputs), dtype=np.int64)
        for path in paths:
            drawn, codes = np.unique(inputs[path], return_inverse=True)
            combination = combination * len(drawn) + codes
        groups = [np.flatnonzero(combination == code) for code in np.unique(combination)]
        step = self._most_samples()
        for positions in (
            at[start : start + step] for at in groups for start in range(0, len(at), step)
        ):
            values: dict[str, Any] = {path: draws[positions] for path, draws in inputs.items()}
            for path in paths:
                choice, number = self.options[path], int(values[path][0])
                values[path] = number if choice.is_numeric else choice.values[number]
            yield positions, values


def _size(inputs: Mapping[str, Array]) -> int:
    return max((len(values) for values in inputs.values()), default=1)
