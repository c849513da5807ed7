"""The output folder of a run."""

from pathlib import Path

from tidalunc.files.atomic import staged_folder
from tidalunc.files.strict_json import strict_json
from tidalunc.report.run_report import write_report
from tidalunc.results.results import Results


def write_run(results: Results, folder: Path) -> None:
    with staged_folder(folder) as stage:
        results.save(stage / "results.nc")
        _write_views(results, stage)


def redraw(results: Results, folder: Path) -> None:
    """Write all but results.nc, which may be the very file that was read."""
    with staged_folder(folder, clear_stale=False) as stage:
        _write_views(results, stage)


def _write_views(results: Results, stage: Path) -> None:
    (stage / "summary.json").write_text(strict_json(results.summary), encoding="utf-8")
    write_report(results, stage)
