"""Sobol indices by Saltelli's design."""

from tidalunc.analysis.methods.job import Sensitivity, SensitivityJob
from tidalunc.uncertainty.sobol import sobol_indices, sobol_runs


def analyse(job: SensitivityJob) -> Sensitivity:
    space, sampling = job.space, job.sampling
    runs = sobol_runs(space, sampling.base_samples)
    results = sobol_indices(job.evaluator(runs), space, sampling.base_samples, sampling.seed)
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
