"""The main job: draw the inputs, run the model, and sum up the draws."""

import pandas as pd

from tidalunc.analysis import tables
from tidalunc.analysis.assumptions import assumptions_table
from tidalunc.analysis.evaluation import evaluate_model
from tidalunc.analysis.progress import Stages, silent
from tidalunc.analysis.provenance import provenance
from tidalunc.analysis.sensitivity import analyse
from tidalunc.analysis.space import input_space, named_draws
from tidalunc.analysis.summary import summary_of
from tidalunc.model.model import Model
from tidalunc.results.results import Results
from tidalunc.study.study import Study
from tidalunc.uncertainty.batches import evaluate_in_chunks
from tidalunc.uncertainty.sampling import unit_sample

# Cost lines and yearly flows hold hundreds of numbers a draw, so they come from this many draws.
DETAIL_SAMPLES = 8192


def monte_carlo(study: Study, stages: Stages = silent) -> Results:
    model = Model(study)
    study, sampling = model.study, study.schema.sampling
    space = input_space(study)
    advance = stages("Sampling", sampling.samples)
    base = evaluate_model(model)
    unit = unit_sample(sampling.method, sampling.samples, space.dimensions, sampling.seed)
    inputs, outputs = evaluate_in_chunks(model, space, unit, progress=advance)
    sensitivity = analyse(model, space, sampling, stages)

    details = model.outcome({path: draws[:DETAIL_SAMPLES] for path, draws in inputs.items()})
    summary = summary_of(study, model, space, outputs, base, sensitivity)
    summary["detail_samples"] = min(DETAIL_SAMPLES, sampling.samples)
    summary["resource"] = tables.resource_summary(model)
    summary["warnings"] += [
        f"In some draws: {text}" for text in details.warnings if text not in summary["warnings"]
    ]
    return Results(
        draws=pd.DataFrame(named_draws(model, inputs) | outputs, copy=False),
        summary=summary,
        tables={
            "tornado": tables.tornado_table(study, model),
            "convergence": tables.convergence_table(outputs),
            "cost_breakdown": tables.cost_breakdown_table(model.outcome({}), details),
            "yearly": tables.yearly_table(details),
            **tables.resource_tables(model),
            **({"constituents": fit.table()} if (fit := model.data.resource.fit) else {}),
            "assumptions": assumptions_table(study, model),
        },
        study=study.to_dict(),
        provenance=provenance(model),
    )
