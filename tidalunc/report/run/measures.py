"""What each sensitivity method measures, and the words for it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from tidalunc.report.formatting import Scale, format_share, scale_for
from tidalunc.report.wording import OURS, sensitivity_info, variance_name
from tidalunc.study.methods import METHODS, Method
from tidalunc.uncertainty.groups import GROUP_PREFIX
from tidalunc.uncertainty.ranking import NEGLIGIBLE_INDEX

if TYPE_CHECKING:
    import pandas as pd

    from tidalunc.results.results import Results


def method_of(results: Results) -> Method:
    return METHODS[results.summary["sensitivity_info"]["method"]]


def inputs_of(results: Results, factor: str) -> list[str]:
    """Correlated, calibrated and grouped inputs are ranked as one factor."""
    return [
        path
        for part in factor.split(" + ")
        for path in results.summary["inputs"]
        if part in (path, f"{GROUP_PREFIX}{_group_of(results, path)}")
    ]


def _group_of(results: Results, path: str) -> str | None:
    table: Any = results.study
    for name in (*path.split("."), "group"):
        table = table.get(name) if isinstance(table, dict) else None
    return table


def is_assumed(results: Results, factor: str) -> bool:
    """Whether its whole range is our assumption, which no observation has updated."""
    calibration, paths = results.summary.get("calibration"), inputs_of(results, factor)
    updated = calibration["inputs"] if calibration else {}
    return bool(paths) and all(
        at not in updated and results.summary["inputs"][at].get("source", "").startswith(OURS)
        for at in paths
    )


def _on_ranks(results: Results, output: str) -> bool:
    return sensitivity_info(results, output).get("basis") == "ranks"


def measure_unit(results: Results, output: str) -> str:
    method = method_of(results)
    return (
        results.unit(output) if method.has_unit and not _on_ranks(results, output) else method.unit
    )


def measure_scale(results: Results, output: str) -> Scale:
    entries = results.summary["sensitivity"].get(output, {}).values()
    main = method_of(results).main
    return scale_for([entry[main] for entry in entries], measure_unit(results, output))


def axis_title(results: Results, output: str) -> str:
    title = method_of(results).axis.format(
        variance=variance_name(results, output),
        quantity="rank among the draws" if _on_ranks(results, output) else results.label(output),
    )
    return measure_scale(results, output).heading(title)


def interactions_of(results: Results, output: str) -> pd.DataFrame:
    import pandas as pd

    table = results.tables.get("interactions")
    return pd.DataFrame() if table is None or table.empty else table[table["output"] == output]


def detected_interactions(results: Results, output: str) -> pd.DataFrame:
    """The pairs that are neither negligible nor lost in noise, largest first."""
    pairs = interactions_of(results, output)
    if pairs.empty:
        return pairs
    detected = (pairs["index"] >= NEGLIGIBLE_INDEX) & ~(pairs["low"] <= 0)
    return pairs[detected].sort_values("index", ascending=False, kind="stable")


def interactions_text(results: Results, output: str) -> str:
    """The largest interaction, or '' where the run did not look for any."""
    if interactions_of(results, output).empty:
        return ""
    pairs, label = detected_interactions(results, output), results.label
    if pairs.empty:
        return f"No pair of inputs has a detectable interaction in {label(output)}."
    top = pairs.iloc[0]
    return (
        f"The largest interaction found is of “{label(top['first_input'])}” with "
        f"“{label(top['second_input'])}”: {format_share(top['index'])} of the "
        f"{variance_name(results, output)} of {label(output)}."
    )
