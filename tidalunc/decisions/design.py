"""The designs of one study, all on the same draws."""

import math
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from tidalunc.analysis.prepared import Prepared, prepare
from tidalunc.arrays import Array
from tidalunc.decisions.design_objective import SIZING, SIZING_CLEARANCE_M, Objective
from tidalunc.decisions.design_turbine import DIAMETER, HUB, PLACING_KEYS, RATING
from tidalunc.energy.placement import BED_CLEARANCE_M, SURFACE_CLEARANCE_M, clearances_m
from tidalunc.errors import InputError
from tidalunc.model.model import Model
from tidalunc.study.study import Study
from tidalunc.uncertainty.space import InputSpace

Design = Mapping[str, Any]

DEPTH = "site.water_depth_m"
# These change nothing that is read from files, so one prepared model serves all their values.
CHEAP_KEYS = {
    *(DIAMETER, RATING, HUB, "farm.export_voltage_kv", "hydrogen.electrolyser_kw"),
    *("farm.spacing_across_diameters", "farm.spacing_along_diameters"),
}
KEPT_MODELS = 12  # each holds years of currents


class Designs:
    """`reference` is the study as written, which gives the draws and any calibration.

    With `reuse`, designs that differ only in cheap keys share one yield shortcut.
    """

    def __init__(
        self,
        study: Study,
        reference: Prepared,
        objective: Objective,
        keys: Collection[str],
        reuse: bool,
    ) -> None:
        self.study, self.reference, self.objective, self.keys = study, reference, objective, keys
        self.samples = len(reference.unit)
        self._inputs = reference.space.transform(reference.unit)
        self._reuse = reuse
        self._models: dict[tuple[Any, ...], Model] = {}
        self._case = reference.hourly.case({})
        depth_m: Any = self._inputs.get(DEPTH, self._case.site.water_depth_m)
        self._least_depth_m = float(np.min(depth_m))

    @property
    def largest_diameter_m(self) -> float:
        room_m = self._least_depth_m - sum(self._clearances_m(self._case.farm.foundation))
        return math.floor(round(room_m * 100, 6)) / 100

    def changes(self, design: Design) -> dict[str, Any]:
        """The keys to set. Coles's clearances put the hub elsewhere than the foundation's do."""
        if self.objective.output != SIZING or HUB in design or not PLACING_KEYS & {*design}:
            return dict(design)
        reach_m = SIZING_CLEARANCE_M + design.get(DIAMETER, self._case.turbine.rotor_diameter_m) / 2
        on_bed = design.get("farm.foundation", self._case.farm.foundation) == "gravity"
        hub_m = design.get(DEPTH, self._least_depth_m) - reach_m if on_bed else reach_m
        return {**design, HUB: round(hub_m, 9)}

    def draws(self, design: Design) -> Array:
        """The output in each draw. Raises InputError if the design is infeasible."""
        model = self.model(design)
        return self.objective.draws(model, self.inputs(model), self.samples)

    def model(self, design: Design) -> Model:
        changes = self.changes(design)
        checks_room = bool({*PLACING_KEYS, HUB} & {*design})
        if checks_room:
            self._check_height(design)
        cheap = {key: at for key, at in changes.items() if self._reuse and key in CHEAP_KEYS}
        group = tuple(at for key, at in changes.items() if key not in cheap)
        if group not in self._models:
            sampling = self.reference.hourly.study.to_dict()["sampling"]
            study = self.study.updated(changes | {"observations": None, "sampling": sampling})
            recent = list(self._models.items())[1 - KEPT_MODELS :]
            self._models = dict(recent) | {group: prepare(study).model}
        model = self._models[group].fixed({key: float(at) for key, at in cheap.items()})
        if checks_room:
            self._check_clearances(model)
        return model

    def inputs(self, model: Model) -> dict[str, Array]:
        """The reference's draws, but for an uncertainty that another resource file brings."""
        known, inputs = self.reference.hourly.study.uncertain, {}
        for path, spread in model.study.uncertain.items():
            if path in known and spread.to_dict() == known[path].to_dict():
                inputs[path] = self._inputs[path]
            else:
                inputs |= InputSpace({path: spread}, []).transform(self._unit_column(path))
        return inputs

    def _unit_column(self, path: str) -> Array:
        for factor in self.reference.space.factors:
            if list(factor.inputs) == [path]:
                return self.reference.unit[:, list(factor.columns)]
        seed = self.reference.hourly.schema.sampling.seed
        return np.random.default_rng([seed, *path.encode()]).random((self.samples, 1))

    def _clearances_m(self, foundation: str) -> tuple[float, float]:
        if self.objective.output == SIZING:
            return SIZING_CLEARANCE_M, SIZING_CLEARANCE_M
        return SURFACE_CLEARANCE_M[foundation], BED_CLEARANCE_M

    def _check_height(self, design: Design) -> None:
        """Before the model, which would refuse a far larger rotor in other words."""
        needed = self._clearances_m(design.get("farm.foundation", self._case.farm.foundation))
        diameter_m = design.get(DIAMETER, self._case.turbine.rotor_diameter_m)
        if round(design.get(DEPTH, self._least_depth_m) - diameter_m - sum(needed), 9) < 0:
            raise _too_close(*needed)

    def _check_clearances(self, model: Model) -> None:
        placing = {
            path: at
            for path, at in self.inputs(model).items()
            if path in (DEPTH, DIAMETER, HUB) and path not in self.keys
        }
        case = model.case(placing)
        above, below = clearances_m(
            case.turbine.hub_depth_m, case.site.water_depth_m, case.turbine.rotor_diameter_m
        )
        needed = self._clearances_m(case.farm.foundation)
        if above < needed[0] or below < needed[1]:
            raise _too_close(*needed)


def _too_close(above_m: float, below_m: float) -> InputError:
    return InputError(
        f"The rotor breaks the clearances of {above_m:g} m to the surface and {below_m:g} m to "
        "the bed."
    )
