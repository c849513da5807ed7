"""What tax and debt add to a draw."""

from functools import partial

import tidalunc
from tests.benchmarks.array_peers import punta_pezzo
from tests.benchmarks.timing import best_by_turns, print_row, timed
from tidalunc.analysis.prepared import prepare
from tidalunc.execution.runner import LOCAL

SAMPLES = 2**17
PROJECT = {
    "costs": {"model": "forecast"},
    "finance.inflation": 0.02,
    "finance.construction_spend": [0.2, 0.5, 0.3],
    "finance.electricity_price_per_mwh": 70,
    "finance.contract": {"price_per_mwh": 900, "years": 15},
    "sampling.samples": SAMPLES,
}
OWNERS = {
    "finance.tax": {"rate": 0.25, "depreciation_years": 20},
    "finance.debt": {"interest_rate": 0.07, "years": 15, "cover_ratio": 1.4, "reserve_months": 6},
}


def model_alone(study):
    prepared = prepare(study)
    evaluate = LOCAL.evaluator(prepared.model, prepared.space)
    return timed(lambda: evaluate(prepared.unit), SAMPLES)


def whole_run(study):
    return timed(lambda: tidalunc.run(study, sensitivity="none"), SAMPLES, 3)


def main():
    print_row("Work, per sample", "Without", "With tax and debt", "Ratio", "At most", header=True)
    for label, measure in (("The model", model_alone), ("`run`, with its statistics", whole_run)):
        studies = (punta_pezzo(at) for at in (PROJECT, PROJECT | OWNERS))
        plain, financed = best_by_turns(*(partial(measure, at) for at in studies), rounds=3)
        print_row(label, plain, financed, f"{financed.seconds / plain.seconds:.2g}×", "2×")
