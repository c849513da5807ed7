"""What drives the doubt in each output, by the study's method."""

from importlib import import_module

from tidalunc.analysis.methods.job import Sensitivity, SensitivityJob


def analyse(job: SensitivityJob) -> Sensitivity:
    method = job.sampling.sensitivity
    if method == "none" or not job.space.names:
        return Sensitivity()
    # Each method has heavy libraries of its own.
    return import_module(f"tidalunc.analysis.methods.{method}").analyse(job)
