"""How the numbers were made, and what is needed to make them again."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tidalunc.catalogues import load_catalogue
from tidalunc.report.formatting import count_of
from tidalunc.report.page import Section, Table
from tidalunc.report.wording import yield_check_text

if TYPE_CHECKING:
    from tidalunc.results.results import Results

SAMPLING = {"sobol": "scrambled Sobol", "lhs": "Latin hypercube", "random": "random"}


def section(results: Results) -> Section:
    summary, provenance = results.summary, results.provenance
    draws = count_of(summary["samples"], "draw")
    rows = [["Sampling", f"{draws}, {SAMPLING[summary['method']]}, seed {summary['seed']}"]]
    if check := summary.get("yield_check"):
        rows.append(["Yield", yield_check_text(check)])
    if runs := summary["sensitivity_info"].get("model_runs"):
        rows.append(["Sensitivity analysis", count_of(runs, "model run")])
    versions = [f"{name} {version}" for name, version in provenance["versions"].items()]
    rows += [["Run at", provenance["created"]], ["Software", ", ".join(versions)]]
    rows += [[name, f"SHA-256 {digest}"] for name, digest in provenance["files"].items()]
    sources = " ".join(results.tables["assumptions"]["source"])
    cited = [[name, work] for name, work in load_catalogue("references").items() if name in sources]
    return Section(
        "Data and method",
        points=summary["notes"],
        tables=[
            Table("Record of this run", ["Item", "Detail"], rows, prose=True),
            Table("Works cited", ["Cited as", "Work"], cited, prose=True),
        ],
    )
