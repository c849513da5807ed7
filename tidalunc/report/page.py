"""What a page is made of, and how it becomes one self-contained HTML file.

Every string is plain text: the template escapes it.
"""

import re
from base64 import b64encode
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from hashlib import sha256
from html import unescape
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING, Any

from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from markupsafe import escape

from tidalunc.cautions import Caution
from tidalunc.report.figure_files import save_figure
from tidalunc.report.helpers import Jobs
from tidalunc.report.house_style import house_style
from tidalunc.report.key_words import in_words
from tidalunc.report.page_file import PAGE, join_page
from tidalunc.report.style import HEIGHT_IN
from tidalunc.results.warned import by_severity

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# These concern how the study is written or run, and would not change a decision.
HOUSEKEEPING = {
    *("doubtful_ranking", "no_effect", "no_groups"),
    *("tolerance_missed", "unused_rows"),
}
# The top box holds every serious warning, and others up to this many.
MOST_ON_TOP = 4
# What a Letter page holds above the summary's first figures, in characters; and a line's worth.
FIRST_PAGE_HOLDS, LINE = 3200, 110
# Figures side by side take the same height, unless one is this much taller.
MOST_STRETCH = 1.7


@dataclass(frozen=True)
class Chart:
    """A figure, saved as figures/NAME.png and .svg. `draw` is called with `ax=`."""

    name: str
    draw: Callable[..., "Axes"]
    caption: str
    height_in: float = HEIGHT_IN


@dataclass(frozen=True)
class Cell:
    """A table cell with a line of small print, or a badge such as 'Our assumption'."""

    text: str
    detail: str = ""
    badge: str = ""


@dataclass(frozen=True)
class Table:
    """Columns after the first hold numbers, unless `prose`. A row that is a string is a heading."""

    title: str
    columns: Sequence[str]
    rows: Sequence[str | Sequence[str | Cell]]
    note: str = ""
    prose: bool = False


@dataclass(frozen=True)
class Section:
    title: str
    paragraphs: Sequence[str] = ()
    charts: Sequence[Chart] = ()
    tables: Sequence[Table] = ()
    points: Sequence[str] = ()

    @property
    def beside_text(self) -> int:
        """Figures go in pairs, so of an odd number the first stands beside the text."""
        return len(self.charts) % 2 if self.paragraphs or self.points else 0


@dataclass(frozen=True)
class KeyFigure:
    label: str
    value: str
    detail: str = ""


@dataclass(frozen=True)
class Page:
    """`stamp` marks the page and every saved figure, as in 'Synthetic currents'.

    Give `cautions_of(summary)` as the `warnings`. Minor ones go to a last section. `what_if` gives
    the draws for the page's script.
    """

    title: str
    subtitle: str = ""
    lead: Sequence[str] = ()
    key_figures: Sequence[KeyFigure] = ()
    warnings: Sequence[str] = ()
    sections: Sequence[Section] = ()
    stamp: str = ""
    footer: str = ""
    about: str = ""
    summary: Sequence[Section] = ()
    what_if: Callable[[], dict[str, Any] | None] | None = None


def write_page(page: Page, folder: Path) -> None:
    """Write report.html, and each chart as figures/NAME.png and figures/NAME.svg."""
    join_page({path: job() for path, job in page_jobs(page, folder).items()}, folder)


def page_jobs(page: Page, folder: Path) -> Jobs:
    """The page's text and each of its figures, which can be made in any order."""
    charts = [at for section in (*page.summary, *page.sections) for at in _levelled(section)]
    if len({chart.name for chart in charts}) < len(charts):
        raise ValueError("Two charts share a name, so one would replace the other.")
    figures = folder / "figures"
    figures.mkdir(exist_ok=True, parents=True)
    images = {figures / f"{at.name}.png": partial(_image, at, page.stamp, figures) for at in charts}
    return {folder / PAGE: partial(_pieces, page, figures), **images}


def _image(chart: Chart, stamp: str, figures: Path) -> str:
    title, svg = save_figure(chart.draw, chart.height_in, stamp, figures / chart.name)
    source = f"data:image/svg+xml;base64,{b64encode(svg).decode('ascii')}"
    return f'<img alt="{escape(title)}" src="{source}">'


def _pieces(page: Page, figures: Path) -> list[str | Path]:
    """The HTML, with the path of each figure where its image goes."""
    style = house_style()
    script = (files("tidalunc.report") / "templates" / "what_if.js").read_text(encoding="utf-8")
    if style.title:  # a style serves many studies, so the page still says which this is
        subtitle = " · ".join(filter(None, [page.title, page.subtitle]))
        page = replace(page, title=style.title, subtitle=subtitle)
    page = _with_warnings_placed(page)
    html = template().render(
        page=page,
        zoom=_summary_zoom(page),
        logo=style.logo,
        font=re.sub(r"[^\w .-]", "", style.font),
        data=page.what_if and page.what_if(),
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode("ascii"),
    )
    # No text can pass for this tag, as the template escapes it.
    pieces = re.split(r'<img name="([^"]*)">', html)
    return [figures / f"{unescape(at)}.png" if i % 2 else at for i, at in enumerate(pieces)]


def _levelled(section: Section) -> Iterator[Chart]:
    charts = section.charts
    yield from charts[: section.beside_text]
    for start in range(section.beside_text, len(charts), 2):
        pair = charts[start : start + 2]
        tallest_in = max(chart.height_in for chart in pair)
        yield from (
            replace(at, height_in=min(tallest_in, MOST_STRETCH * at.height_in)) for at in pair
        )


def _with_warnings_placed(page: Page) -> Page:
    ordered = by_severity(page.warnings)
    serious = [at for at in ordered if at.severity == "serious"]
    telling = [at for at in ordered if at.severity == "check" and at.code not in HOUSEKEEPING]
    # Only a summary must keep its length.
    room = max(MOST_ON_TOP - len(serious), 0) if page.summary else len(telling)
    top: list[str] = [*serious, *telling[:room]]
    rest = [at for at in ordered if at not in top]
    if unshown := len(telling[room:]):
        top.append(Caution("more", f"The last section has {unshown} more to check."))
    last = [Section("Other cautions", points=rest)] if rest else []
    return replace(page, warnings=top, sections=[*page.sections, *last])


def _summary_zoom(page: Page) -> float:
    """A crowded summary is printed smaller, so that its first figures stay on its first page."""
    texts = [page.subtitle, page.about, *page.lead, *page.warnings]
    large = 4 * len(page.title) + sum(map(len, page.lead[:1]))
    load = large + sum(len(at) + LINE / 2 for at in texts) + LINE * len(page.key_figures)
    return round(max(min(FIRST_PAGE_HOLDS / load, 1) ** 0.5, 0.75), 2)


@cache
def template() -> Template:
    environment = Environment(
        loader=PackageLoader("tidalunc.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["words"] = in_words
    return environment.get_template("page.html")
