"""The result of a run."""

from __future__ import annotations

import json
from dataclasses import dataclass, replace
from html import escape
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tidalunc.errors import suggestion
from tidalunc.results.summaries import RunSummary
from tidalunc.results.warned import by_severity, cautions_of

if TYPE_CHECKING:
    import pandas as pd

STATISTICS = ["mean", "sd", "q05", "q10", "q50", "q90", "q95", "standard_error", "non_finite"]


@dataclass(frozen=True, repr=False, eq=False)
class Results:
    """The draws of a run and all that its report needs.

    draws: a column for each uncertain input and each output.
    summary: what summary.json holds.
    tables: the data behind the figures, by name.
    study: the study, with its preset and defaults written out.
    provenance: when it was made, the libraries' versions and the hashes of the data files.
    """

    draws: pd.DataFrame
    summary: RunSummary
    tables: dict[str, pd.DataFrame]
    study: dict[str, Any]
    provenance: dict[str, Any]

    def label(self, name: str) -> str:
        """The human name of an input, an output or a group of inputs."""
        return self.summary["names"][name]["label"]

    def unit(self, name: str) -> str:
        return self.summary["names"][name]["unit"]

    def statistics(self) -> pd.DataFrame:
        """A row for each output."""
        import pandas as pd

        frame = pd.DataFrame.from_dict(self.summary["outputs"], orient="index")
        return frame[STATISTICS].astype(float).astype({"non_finite": int}).rename_axis("output")

    def sensitivity(
        self, output: str = "lcoe_per_mwh", *, levels_known: bool = False
    ) -> pd.DataFrame:
        """A row for each input, largest driver first; empty for an output that does not vary.

        The columns are the measures of the run's method, with the ends of their intervals.
        `levels_known` holds the forecast's cost levels at their medians; other models have none.
        """
        import pandas as pd

        if output not in self.summary["outputs"]:
            raise KeyError(f"no output '{output}'. {suggestion(output, self.summary['outputs'])}")
        summary = (with_levels_known(self) if levels_known else self).summary
        rows = {
            factor: _with_interval_ends(indices)
            for factor, indices in summary["sensitivity"].get(output, {}).items()
        }
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("input")

    def chance_above(self, output: str, threshold: float) -> float:
        """The share of draws in which an output is strictly above a threshold."""
        import pandas as pd

        if output not in self.summary["outputs"]:
            raise KeyError(f"no output '{output}'. {suggestion(output, self.summary['outputs'])}")
        if pd.isna(threshold):
            raise ValueError("the threshold must be a number, not NaN.")
        return float((self.draws[output] > threshold).mean())

    def to_arviz(self) -> Any:
        """The draws as ArviZ data, in the `posterior` group.

        As in results.nc, a choice between names is a position in its `categories` attribute.
        """
        from tidalunc.uncertainty.posterior import arviz_data

        choices = {name: self.draws[name].cat for name in self.draws.select_dtypes("category")}
        numbers = self.draws.assign(**{name: at.codes.astype(int) for name, at in choices.items()})
        data = arviz_data({str(name): at.to_numpy()[None] for name, at in numbers.items()})[1]
        for name, choice in choices.items():
            data["posterior"][name].attrs["categories"] = json.dumps(list(choice.categories))
        return data

    def save(self, path: str | PathLike[str]) -> None:
        """Write one NetCDF file, which `load_results` and ArviZ open. It replaces only results."""
        from tidalunc.results.netcdf import write_parts

        documents = {"summary": self.summary, "study": self.study, "provenance": self.provenance}
        write_parts(Path(path), self.draws, self.tables, documents)

    def __repr__(self) -> str:
        return f"<Results of {self.summary['name']!r}, {len(self.draws):,} samples>"

    def _repr_html_(self) -> str:
        table = self.statistics()[["q10", "q50", "q90", "mean", "non_finite"]]
        table.insert(0, "unit", [self.unit(name) for name in table.index])
        table = table.rename(index=self.label).rename_axis(None)
        cautions = "".join(
            f"<li>{escape(text)}</li>" for text in by_severity(cautions_of(self.summary))
        )
        return (
            f"<p><b>{escape(self.summary['name'])}</b>, {len(self.draws):,} samples</p>"
            + table.to_html(float_format=lambda x: f"{float(f'{x:.3g}'):,.12g}", na_rep="none")
            + f"<ul>{cautions}</ul>"
        )


def with_levels_known(results: Results) -> Results:
    """The results with the second ranking in place of the first. Only the ranking is changed."""
    summary = results.summary.copy()
    if "sensitivity_levels_known" not in summary:
        return results
    summary["sensitivity"] = summary["sensitivity_levels_known"]
    summary["sensitivity_info"] = summary["sensitivity_levels_known_info"]
    return replace(results, summary=summary, tables={})


def _with_interval_ends(indices: dict[str, Any]) -> dict[str, Any]:
    row = {}
    for name, value in indices.items():
        if name.endswith("_ci"):
            row[f"{name[:-3]}_low"], row[f"{name[:-3]}_high"] = value or (None, None)
        else:
            row[name] = value
    return row


def load_results(path: str | PathLike[str]) -> Results:
    """Open a results.nc, or the folder that holds one."""
    from tidalunc.results.netcdf import read_parts

    file = Path(path) / "results.nc" if Path(path).is_dir() else Path(path)
    draws, tables, documents = read_parts(file)
    return Results(draws=draws, tables=tables, **documents)
