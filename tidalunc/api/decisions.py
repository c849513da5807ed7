"""The twins of the commands that weigh alternatives. Each imports what it needs when called."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tidalunc.api.arguments import Location, check_resume, claim, study_of
from tidalunc.errors import InputError
from tidalunc.report import writers
from tidalunc.study.study import Study, load_study

if TYPE_CHECKING:
    from tidalunc.decisions.compare.comparison import Comparison
    from tidalunc.decisions.map.site_map import SiteMap
    from tidalunc.decisions.optimise.optimum import Optimum
    from tidalunc.decisions.sweep.sweep import Sweep
    from tidalunc.decisions.sweep.values import Vary
    from tidalunc.execution.runner import Runner


def compare(
    *studies: Study | Location,
    vary: Mapping[str, Sequence[Any]] | None = None,
    output: str | None = None,
    independent: Sequence[str] = (),
    samples: int | None = None,
    seed: int | None = None,
    out: Location | None = None,
    scheduler: Any = None,
    resume: bool = False,
) -> Comparison:
    """Compare several studies, or one with `vary={key: values}`, on the same draws.

    The inputs named in `independent` are drawn apart for each alternative. With `out`, that
    folder gets report.html, summary.json, tables/ and figures/.
    `scheduler` and `resume` are as for `run`.
    """
    check_resume(resume, out)
    from tidalunc.decisions.compare.compared import alternatives_of

    named = alternatives_of([study_of(at, samples=samples, seed=seed) for at in studies], vary)
    claim(out, writers.COMPARE)
    from tidalunc.decisions.compare.comparison import comparison_of
    from tidalunc.decisions.resuming import Workplace, deciding

    keys = [independent] if isinstance(independent, str) else list(independent)
    arguments = {"output": output, "independent": keys}
    with deciding("compare", named.studies, arguments, Workplace(out, scheduler, resume)) as runner:
        comparison = comparison_of(named, output, keys, runner)
        runner.reads.refuse_changes()
        if out is not None:
            from tidalunc.report.decisions.compare_page import write_comparison

            write_comparison(comparison, Path(out))
    return comparison


def sweep(
    study: Study | Location,
    vary: Vary,
    *,
    outputs: list[str] | None = None,
    contour: bool | None = None,
    samples: int | None = None,
    seed: int | None = None,
    out: Location | None = None,
    progress: bool = False,
    scheduler: Any = None,
    resume: bool = False,
) -> Sweep:
    """Bands of `outputs` at each value of one or two keys, as in {"farm.structures": [4, 8]}.

    With `out`, that folder gets report.html, summary.json, tables/ and figures/.
    `scheduler` and `resume` are as for `run`.
    """
    check_resume(resume, out)
    study = study_of(study, samples=samples, seed=seed)
    claim(out, writers.SWEEP)
    from tidalunc.analysis.progress import progress_bars
    from tidalunc.decisions.resuming import Workplace, deciding
    from tidalunc.decisions.sweep.sweep import sweep_of
    from tidalunc.decisions.sweep.values import checked_values

    values = checked_values(study, vary)
    arguments = {"vary": values, "output": outputs, "contour": contour}
    with deciding("sweep", {"": study}, arguments, Workplace(out, scheduler, resume)) as runner:
        with progress_bars(progress) as stages:
            swept = sweep_of(study, values, outputs, contour, stages, runner)
        runner.reads.refuse_changes()
        if out is not None:
            from tidalunc.report.decisions.sweep_page import write_sweep

            write_sweep(swept, Path(out))
    return swept


def optimise(
    study: Study | Location,
    vary: Mapping[str, Any] | None = None,
    *,
    output: str | None = None,
    statistic: str = "median",
    within: float = 0.02,
    samples: int | None = None,
    seed: int | None = None,
    out: Location | None = None,
    progress: bool = False,
    layout: bool = False,
    scheduler: Any = None,
    resume: bool = False,
) -> Optimum:
    """Search for the design with the best `statistic` of `output`, and confirm it on fresh draws.

    `vary` gives each key a (low, high) tuple or a list; the default is rotor diameter and rating.
    With `layout`, it places the structures in the study's [lease] instead. The result then has
    their `positions`, and `out` also gets layout.csv and a study that uses it, layout.toml.
    `scheduler` and `resume` are as for `run`.
    """
    check_resume(resume, out)
    study = study_of(study, samples=samples, seed=seed)
    if layout and vary:
        raise InputError("layout: a layout search varies no keys. Set them in the study.")
    claim(out, writers.LAYOUT if layout else writers.OPTIMISE)
    from tidalunc.analysis.progress import progress_bars
    from tidalunc.decisions.optimise.axes import listed
    from tidalunc.decisions.optimise.optimum import optimum_of
    from tidalunc.decisions.resuming import Workplace, deciding

    vary = listed(vary or {})
    arguments: dict[str, Any] = {"layout": layout, "vary": vary, "output": output}
    arguments |= {"statistic": statistic, "within": within, "samples": samples}
    with deciding("optimise", {"": study}, arguments, Workplace(out, scheduler, resume)) as runner:
        if layout:
            return _best_layout(study, output, statistic, samples, out, progress, runner)
        with progress_bars(progress) as stages:
            optimum = optimum_of(study, vary, output, statistic, within, samples, stages, runner)
        runner.reads.refuse_changes()
        if out is not None:
            from tidalunc.report.decisions.optimise_page import write_optimum

            write_optimum(optimum, Path(out))
    return optimum


def _best_layout(
    study: Study,
    output: str | None,
    statistic: str,
    samples: int | None,
    out: Location | None,
    progress: bool,
    runner: Runner,
) -> Optimum:
    from tidalunc.analysis.progress import progress_bars
    from tidalunc.decisions.layout.best_layout import best_layout_of
    from tidalunc.decisions.layout.files import STUDY_FILE

    with progress_bars(progress) as stages:
        found = best_layout_of(study, output, statistic, samples, stages, runner)
    runner.reads.refuse_changes()
    if out is None:
        return found
    from tidalunc.report.decisions.layout_page import write_layout

    write_layout(found, Path(out))
    return replace(found, study=load_study(Path(out) / STUDY_FILE))


def map_site(
    study: Study | Location,
    *,
    quantile: float = 0.9,
    samples: int | None = None,
    seed: int | None = None,
    out: Location | None = None,
    progress: bool = False,
    scheduler: Any = None,
    resume: bool = False,
) -> SiteMap:
    """Yield and LCoE at every wet cell of the study's currents: the twin of `tidalunc map`.

    A share `quantile` of the draws do better than the cautious figures. With `out`, that folder
    gets report.html, map.nc, summary.json, tables/ and figures/.
    `scheduler` and `resume` are as for `run`.
    """
    check_resume(resume, out)
    study = study_of(study, samples=samples, seed=seed)
    claim(out, writers.MAP)
    from tidalunc.analysis.progress import progress_bars
    from tidalunc.decisions.map.site_map import map_of
    from tidalunc.decisions.resuming import Workplace, deciding

    place = Workplace(out, scheduler, resume)
    with deciding("map", {"": study}, {"quantile": quantile}, place) as runner:
        with progress_bars(progress) as stages:
            site_map = map_of(study, quantile, stages, runner)
        runner.reads.refuse_changes()
        if out is not None:
            from tidalunc.report.decisions.map_page import write_map

            write_map(site_map, Path(out))
    return site_map
