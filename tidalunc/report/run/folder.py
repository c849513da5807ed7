"""The output folder of a run. A helper and the command each import only what their jobs need."""

from functools import partial
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from tidalunc.errors import InputError
from tidalunc.files.ownership import staged_folder
from tidalunc.files.strict_json import strict_json
from tidalunc.report.csv_tables import write_tables
from tidalunc.report.helpers import Jobs, finished, shared, stop_helpers
from tidalunc.report.house_style import house_style
from tidalunc.report.page_file import join_page
from tidalunc.report.run.tables import run_tables
from tidalunc.report.writers import RUN
from tidalunc.results.results import Results, load_results

RESULTS, WORKBOOK = "results.nc", "results.xlsx"
# Beyond this, a copy of the draws for each helper costs more than the helper saves.
MOST_SHARED_VALUES = 2**23


def write_run(results: Results, folder: Path, figures: bool = True) -> None:
    _write(results, folder, figures, saves=not _holds(folder / RESULTS, results))


def redraw(results: Results, folder: Path) -> None:
    """Write all but results.nc, which may be the very file that was read."""
    _write(results, folder, figures=True, saves=False)


def _write(results: Results, folder: Path, figures: bool, saves: bool) -> None:
    if not figures or results.draws.size > MOST_SHARED_VALUES:
        stop_helpers()
    with (
        staged_folder(folder, RUN, spare=[] if saves else [RESULTS]) as stage,
        shared(house_style(), results, stage),
    ):
        if saves:
            results.save(stage / RESULTS)
        (stage / "summary.json").write_text(strict_json(results.summary), encoding="utf-8")
        write_tables(run_tables(results), stage)
        if figures:
            join_page(finished(partial(jobs, results, stage)), stage)
        else:
            _write_workbook(results, stage)


def jobs(results: Results, stage: Path) -> Jobs:
    """What a helper may make, the slowest first."""
    from tidalunc.report.page import page_jobs
    from tidalunc.report.run.page import run_page

    page = page_jobs(run_page(results), stage)
    return {stage / WORKBOOK: partial(_write_workbook, results, stage), **page}


def warm_up() -> None:
    """What a helper can do before there are results."""
    for name in ("run.page", "workbook.book"):
        import_module(f"tidalunc.report.{name}")
    import_module("scipy.special")
    from tidalunc.report.figure_files import save_figure
    from tidalunc.report.page import template
    from tidalunc.report.style import prepare

    template()
    with TemporaryDirectory() as folder:
        save_figure(partial(prepare, title="Fonts"), 2.0, "", Path(folder) / "blank")


def _write_workbook(results: Results, stage: Path) -> None:
    from tidalunc.report.workbook.book import write_workbook

    write_workbook(results, stage / WORKBOOK)


def _holds(path: Path, results: Results) -> bool:
    """Whether these very results are stored there already, as after `results.save`."""
    from tidalunc.results.netcdf import read_documents

    try:
        stored = read_documents(path)
        if any(strict_json(stored[name]) != strict_json(getattr(results, name)) for name in stored):
            return False
        again = load_results(path)
    except InputError:
        return False
    return again.draws.equals(results.draws) and again.tables.keys() == results.tables.keys()
