"""The main job: draw the inputs, run the model, and sum up the draws."""

from dataclasses import asdict

import numpy as np
import pandas as pd

from tidalunc.analysis.assumptions import assumptions_table
from tidalunc.analysis.evaluation import evaluate_model, summary_of_evaluation
from tidalunc.analysis.levels_known import held_levels, job_given
from tidalunc.analysis.methods.job import SensitivityJob
from tidalunc.analysis.prepared import prepare
from tidalunc.analysis.progress import Stages, silent
from tidalunc.analysis.provenance import provenance
from tidalunc.analysis.reality import compare_models, median_far_below
from tidalunc.analysis.run import tables
from tidalunc.analysis.run.accounts import account_tables
from tidalunc.analysis.run.advice import draw_warnings
from tidalunc.analysis.run.events import event_tables
from tidalunc.analysis.run.hydrogen import hydrogen_tables
from tidalunc.analysis.run.loan import cover_summary
from tidalunc.analysis.run.precision import (
    LEVELS_KNOWN,
    main_draws,
    precision_remarks,
    precision_summary,
    ranked_drivers,
)
from tidalunc.analysis.run.risk import check_thresholds, risk_summary
from tidalunc.analysis.run.rotors import rotor_tables
from tidalunc.analysis.run.statistics import statistics_and_convergence
from tidalunc.analysis.run.summary import add_levels_known, summary_of
from tidalunc.analysis.run.yields import yield_summary, yield_tables
from tidalunc.analysis.space import named_draws
from tidalunc.arrays import Array
from tidalunc.cautions import cautions
from tidalunc.compiled.threads import in_blocks
from tidalunc.execution.runner import LOCAL, Runner
from tidalunc.model.outputs import OUTPUTS
from tidalunc.model.own_outputs import OwnOutputs
from tidalunc.results.results import Results
from tidalunc.results.summaries import RunSummary
from tidalunc.results.warned import cautions_of, warned
from tidalunc.study.study import Study
from tidalunc.uncertainty.batches import CHUNK_SIZE
from tidalunc.uncertainty.space import InputSpace

# Cost lines and yearly flows hold hundreds of numbers a draw, so they come from this many draws.
DETAIL_SAMPLES = 8192
# They are computed in this process with no checkpoint, so a slow model gives fewer.
DETAIL_CHUNKS = 8


def monte_carlo(
    study: Study, stages: Stages = silent, runner: Runner = LOCAL, own: OwnOutputs | None = None
) -> Results:
    check_thresholds(study, [*OUTPUTS, *(own or ())])
    if study.schema.observations:
        stages("Calibrating", 0)
    prepared = prepare(study, outputs=own)
    model, space = prepared.model, prepared.space
    study = model.study
    base = summary_of_evaluation(evaluate_model(prepared.hourly))
    (unit, outputs), precisions = main_draws(prepared, runner, stages)
    inputs = _inputs_at(space, unit)
    risk = risk_summary(study, inputs, outputs)
    job = SensitivityJob(model, space, inputs, outputs, runner, stages)
    sensitivity, index_precision = ranked_drivers(job)
    statistics, convergence = statistics_and_convergence(outputs)
    drawn = summary_of(prepared, outputs, statistics, sensitivity)
    precisions |= index_precision
    if held := held_levels(job):
        job = job_given(job, held)
        second, index_precision = ranked_drivers(job, LEVELS_KNOWN)
        add_levels_known(drawn, job, second, held)
        precisions |= index_precision

    stages("Summing up", 0)
    detailed = min(DETAIL_SAMPLES, DETAIL_CHUNKS * model.chunk_size, len(unit))
    first_draws = {path: draws[:detailed] for path, draws in inputs.items()}
    details, base_details = model.outcome(first_draws), prepared.hourly.outcome({})
    comparison, comparison_tables = compare_models(model, first_draws, base)
    notes, imprecise = precision_remarks(precisions, model)
    standing = [at for at in cautions_of(base) if at.code != "far_below_projects"]
    standing = [*median_far_below(model, inputs, outputs), *standing]
    warnings = [*standing, *draw_warnings(model, drawn, outputs), *imprecise]
    warnings += [
        at.reworded(f"In some draws: {at}")
        for at in cautions("model", details.warnings)
        if at not in warnings
    ]
    summary: RunSummary = {
        **drawn,
        "notes": [*base["notes"], *notes],
        **warned(warnings),
        **comparison,
        "risk": risk,
        "loan": base["loan"],
        "cover": cover_summary(model, outputs, details, detailed),
        "detail_samples": detailed,
        "precision": precision_summary(precisions),
        "yield_check": asdict(prepared.check),
        "yield_assessment": yield_summary(prepared, first_draws, base_details, details, outputs),
        "resource": tables.resource_summary(model),
    }
    calibration_tables = {}
    if prepared.calibrated is not None:
        from tidalunc.analysis.calibration.summary import add_calibration

        calibration_tables = add_calibration(prepared, outputs, summary)
    draws = pd.DataFrame(named_draws(model, inputs) | dict(outputs), copy=False)
    return Results(
        draws=draws,
        summary=summary,
        tables={
            **sensitivity.tables,
            "tornado": tables.tornado_table(study, model),
            "convergence": convergence,
            "cost_breakdown": tables.cost_breakdown_table(base_details, details),
            **hydrogen_tables(prepared.hourly, base_details, details, draws),
            **comparison_tables,
            **calibration_tables,
            "yearly": tables.yearly_table(details, first_draws.get("finance.lifetime_years")),
            **account_tables(prepared.hourly, base_details),
            **yield_tables(summary["yield_assessment"]),
            **event_tables(model, first_draws),
            **tables.resource_tables(model),
            **rotor_tables(prepared.hourly),
            **({"constituents": fit.table()} if (fit := model.data.resource.fit) else {}),
            "assumptions": assumptions_table(study, prepared.hourly),
        },
        study=study.to_dict(),
        provenance=provenance(model),
    )


def _inputs_at(space: InputSpace, unit: Array) -> dict[str, Array]:
    """In blocks, which stay in the processor's cache."""
    inputs = {name: np.empty(len(unit)) for name in space.names}

    def fill(first: int, last: int) -> None:
        for name, values in space.transform(unit[first:last]).items():
            inputs[name][first:last] = values

    in_blocks(fill, len(unit), fewest=8 * CHUNK_SIZE, most=4 * CHUNK_SIZE)
    return inputs
