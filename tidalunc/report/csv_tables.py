"""CSV files in which text stays text when a spreadsheet opens them."""

import re
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

FORMULA_START = re.compile(r"[\t\r\n]|\s*[=+\-@]")
PLAIN_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


def write_tables(tables: Mapping[str, pd.DataFrame], folder: Path) -> None:
    """Write each frame as tables/NAME.csv in a folder."""
    (folder / "tables").mkdir(exist_ok=True)
    for name, frame in tables.items():
        # Names may come from a results file, which may be somebody else's.
        stem = re.sub(r"\W", "_", name)
        write_csv(frame, folder / "tables" / f"{stem}.csv")


def write_csv(frame: pd.DataFrame, path: Path) -> None:
    """Write a frame without its index, with numbers at full precision."""
    safe = frame.copy()
    for column in frame.select_dtypes(exclude=["number", "bool"]):
        safe[column] = frame[column].map(_as_text)
    # Excel needs the byte-order mark to read UTF-8. Ending lines with both characters makes
    # the writer quote a cell that holds either, so that no text can start a row of its own.
    safe.rename(columns=_as_text).to_csv(
        path, index=False, encoding="utf-8-sig", lineterminator="\r\n"
    )


def _as_text(cell: object) -> object:
    if isinstance(cell, str) and FORMULA_START.match(cell) and not PLAIN_NUMBER.fullmatch(cell):
        return f"'{cell}"
    return cell
