"""The data rows of a table, checked for shape and packed for pandas' C parser."""

from __future__ import annotations

import csv
import io
import re
from array import array
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import compress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from tidalunc.arrays import Array
from tidalunc.errors import InputError
from tidalunc.files.options import FileFormat
from tidalunc.files.tables.footer import footer_length
from tidalunc.files.tables.layout import Layout, filled_width
from tidalunc.files.tables.rows import Row

if TYPE_CHECKING:
    import pandas as pd

GAP = "\x1f"
SMALL_BYTES = 20_000  # read cell by cell in less time than pandas takes to load
_NUMBERED = re.compile(r'"?# ?\d')


@dataclass(frozen=True)
class Body:
    """Cells are parsed a column at a time, so that unused columns cost only their bytes."""

    packed: bytes = field(repr=False)
    lines: NDArray[np.int64] = field(repr=False)
    notes: tuple[str, ...] = ()
    comments: tuple[str, ...] = ()

    def text(self, index: int, rows: int | None = None) -> list[str]:
        if len(self.packed) < SMALL_BYTES:
            cells = [row.split(GAP)[index + 1] for row in self.packed.decode().split("\n")[:rows]]
        else:
            cells = self._column(index, dtype=object, na_filter=False, nrows=rows).tolist()
        return [cell.strip() for cell in cells]

    def floats(self, index: int, decimal: str) -> Array | None:
        """A long column of plain numbers; None if any cell needs a closer look."""
        if len(self.packed) < SMALL_BYTES:
            return None
        try:
            values = self._column(
                index,
                decimal=decimal,
                na_values=["", "NaN", "nan", "NA"],
                keep_default_na=False,
                dtype=np.float64,
            ).to_numpy(copy=True)
        except ValueError:
            return None
        # pandas turns a column of True and False into ones and zeros.
        return None if self.text(index, 1)[0].lower() in ("true", "false") else values

    def only(self, keep: list[bool]) -> Body:
        packed = b"\n".join(compress(self.packed.split(b"\n"), keep))
        return replace(self, packed=packed, lines=self.lines[keep])

    def with_text(self, index: int, cells: list[str]) -> Body:
        rows = (row.split(GAP)[1:] for row in self.packed.decode().split("\n"))
        changed = ([*r[:index], c, *r[index + 1 :]] for r, c in zip(rows, cells, strict=True))
        return replace(self, packed=pack(map(GAP.join, changed)))

    def head(self, rows: int) -> list[list[str]]:
        """The cells of the first rows, or of fewer where they are long."""
        lines = self.packed[:200_000].decode(errors="ignore").split("\n")
        whole = lines[:-1] if len(self.packed) > 200_000 else lines
        return [[cell.strip() for cell in line.split(GAP)[1:]] for line in whole[:rows]]

    def _column(self, index: int, **options: Any) -> pd.Series:
        import pandas as pd

        # Each packed row starts with a gap, so that a row of one empty cell is not a blank line.
        source = io.BytesIO(self.packed)
        frame = pd.read_csv(
            source, sep=GAP, header=None, usecols=[index + 1], quoting=csv.QUOTE_NONE, **options
        )
        return frame.iloc[:, 0]


def pack(rows: Iterable[str]) -> bytes:
    return (GAP + f"\n{GAP}".join(rows)).encode(errors="replace")


def read_body(
    path: Path, rows: Iterable[Row], layout: Layout, fmt: FileFormat, *, aligned: bool, cut: bool
) -> Body:
    """`aligned` text cannot show which cell is absent; `cut` text ends without a line break."""
    width, header = layout.width, layout.header.cells if layout.header else None
    kept: list[str] = []
    lines, comments = array("q"), []
    misfits: dict[int, int] = {}
    empty = repeated = dashes = blank_run = 0
    for line, cells, comment in rows:
        if line < layout.first_line:
            continue
        is_numbered = comment and 0 not in layout.value_columns and _NUMBERED.match(comment)
        if is_numbered and filled_width(cells) == width > 1:  # "#8" among names is a name
            cells, comment = [f"#{cells[0]}", *cells[1:]], None
        if comment:
            comments.append(comment)
        elif not (cells and (cells[0].strip() or "".join(cells).strip())):
            blank_run += 1
        elif header and cells[0].strip() == header[0] and [c.strip() for c in cells] == header:
            repeated += 1
        elif header and not kept and width > 1 and not "".join(cells).strip("-[]() "):
            dashes += 1  # a row of units that gives none
        else:
            empty, blank_run = empty + (blank_run if kept else 0), 0
            if len(cells) != width:
                if len(cells) < width or "".join(cells[width:]).strip():
                    misfits[line] = min(len(cells), max(filled_width(cells), width))
                cells = (cells + [""] * width)[:width]
            kept.append(GAP.join(cells))
            lines.append(line)
    footer: list[str] = []
    for _ in range(footer_length(kept, GAP, layout.value_columns)):
        misfits.pop(lines.pop(), None)
        footer.append(kept.pop().replace(GAP, " ").strip())
    if not kept:
        raise InputError(f"{path} has no rows of data below line {layout.first_line - 1}.")
    short = _short_rows(path, misfits, layout, fmt, aligned, lines[-1] if cut else None)
    counts = {"empty": empty, "comment": len(comments), "repeated header": repeated}
    counts["dashed"] = dashes
    notes = [f"Skipped {n:,} {kind} row(s) among the data." for kind, n in counts.items() if n]
    if footer:
        notes.append(f"Skipped {len(footer)} footer row(s), from '{footer[-1][:60]}'.")
    if short:
        notes.append(
            f"{len(short):,} row(s) end early, the first on line {short[0]}; "
            "their last cells count as missing."
        )
    return Body(pack(kept), np.array(lines), tuple(notes), (*comments, *reversed(footer)))


def _short_rows(
    path: Path,
    misfits: dict[int, int],
    layout: Layout,
    fmt: FileFormat,
    aligned: bool,
    cut_line: int | None,
) -> list[int]:
    for line, count in misfits.items():
        shape = f"{path}, line {line}: {count} cells where the table has {layout.width}"
        if count > layout.width or aligned:
            raise InputError(
                f"{shape}. Correct the row, quote cells that hold the separator, or set "
                f"{fmt.key('separator')}."
            )
        if line == cut_line and (len(misfits) == 1 or count <= layout.value_columns[-1]):
            raise InputError(f"{shape}, so the file seems cut off. Complete or delete the line.")
    return list(misfits)
