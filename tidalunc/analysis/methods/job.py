"""What a sensitivity method is given, and what it gives back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from tidalunc.analysis.progress import Stages
from tidalunc.arrays import Array
from tidalunc.execution.runner import Runner
from tidalunc.model.model import Model
from tidalunc.study.sections.sampling import Sampling
from tidalunc.uncertainty.batches import Evaluator
from tidalunc.uncertainty.space import InputSpace


@dataclass(frozen=True)
class SensitivityJob:
    """`inputs` and `outputs` are the run's main draws."""

    model: Model
    space: InputSpace
    inputs: Mapping[str, Array]
    outputs: Mapping[str, Array]
    runner: Runner
    stages: Stages

    @property
    def sampling(self) -> Sampling:
        return self.model.schema.sampling

    def evaluator(self, runs: int) -> Evaluator:
        """For about this many further points of `space`."""
        return self.runner.evaluator(
            self.model, self.space, self.stages("Ranking the drivers", runs)
        )


@dataclass(frozen=True)
class Sensitivity:
    """`indices` and `info` are the summary's `sensitivity` and `sensitivity_info`."""

    indices: dict[str, dict[str, Any]] = field(default_factory=dict)
    info: dict[str, Any] = field(
        default_factory=lambda: {"method": "none", "model_runs": 0, "outputs": {}}
    )
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
