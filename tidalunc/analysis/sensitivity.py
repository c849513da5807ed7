"""What drives the doubt in each output, by the study's method."""

from dataclasses import dataclass, field
from typing import Any

from tidalunc.analysis.progress import Stages
from tidalunc.model.model import Model
from tidalunc.study.sections.sampling import Sampling
from tidalunc.uncertainty.batches import evaluator
from tidalunc.uncertainty.sobol import sobol_indices, sobol_runs
from tidalunc.uncertainty.space import InputSpace


@dataclass(frozen=True)
class Sensitivity:
    """`indices` and `info` are the summary's `sensitivity` and `sensitivity_info`."""

    indices: dict[str, dict[str, Any]] = field(default_factory=dict)
    info: dict[str, Any] = field(
        default_factory=lambda: {"method": "none", "model_runs": 0, "outputs": {}}
    )


def analyse(model: Model, space: InputSpace, sampling: Sampling, stages: Stages) -> Sensitivity:
    if sampling.sensitivity == "none" or not space.names:
        return Sensitivity()
    runs = sobol_runs(space, sampling.base_samples)
    evaluate = evaluator(model, space, progress=stages("Ranking the drivers", runs))
    results = sobol_indices(evaluate, space, sampling.base_samples, sampling.seed)
    return Sensitivity(
        {output: result.indices for output, result in results.items() if result.indices},
        {
            "method": "sobol",
            "model_runs": runs,
            "outputs": {
                output: {"basis": result.basis, "note": result.note}
                for output, result in results.items()
            },
        },
    )
