"""PAWN indices, from the run's own draws."""

from tidalunc.analysis.methods.job import Sensitivity, SensitivityJob
from tidalunc.uncertainty.pawn import pawn_indices


def analyse(job: SensitivityJob) -> Sensitivity:
    results = pawn_indices(job.inputs, job.outputs, job.sampling.seed)
    return Sensitivity(
        {output: result.indices for output, result in results.items() if result.indices},
        {
            "method": "pawn",
            "model_runs": 0,
            "outputs": {
                output: {"basis": "values", "note": result.note, "noise_floor": result.noise_floor}
                for output, result in results.items()
            },
        },
    )
