"""What a cell holds: a number in some notation, a date, a missing-value code or words."""

import re
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

MISSING_WORDS = frozenset(
    {"", "-", "--", "---", "–", "—", "?", ".", "na", "n/a", "n.a.", "#n/a", "#na", "<na>"}
    | {"nan", "-nan", "nat", "null", "none", "nil", "missing", "mm", "\\n"}
)
MISSING_NUMBERS = (-999.0, -999.9, -999.99, -9999.0, -9999.9, -99999.0, -32768.0)
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")

_PLAIN = str.maketrans(
    dict.fromkeys("\u2212\u2013\u2010\u2011", "-")
    | dict.fromkeys("\xa0\u202f\u2009\u2007\u3000", " ")
    | {"’": "'", "\u200b": "", "\u200e": "", "\u200f": ""}
    | {chr(0xFF01 + i): chr(0x21 + i) for i in range(94)}  # full-width forms
)
_MONTH = rf"(?:{'|'.join(MONTHS)})[a-z]*"
_VALUE = re.compile(
    r"[-+<>]?[.,]?\d[\d.,' ]*(?:[ed][-+]?\d+)? ?[%°]?|[-+]?inf"
    r"|[\d.,]+ ?(?:-|to) ?[\d.,]+|[(\[][\d., -]+[)\]]"
    r"|\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}(?:[ t,_]+\d.*|z)?|\d{8}[ t]\d.*|\d{1,2}:\d\d.{0,16}"
    rf"|(?:[a-z]{{3,9}},? )?(?:\d+\w*[-/ .]*{_MONTH}|{_MONTH})[-/ .,]*\d.*",
    re.IGNORECASE,
)
_EXPONENT = r"(?:[eEdD][-+]?\d+)?"
_NUMBER = {
    mark: re.compile(
        rf"[-+]?(?:(?:\d+(?:[{mark}]\d*)?|[{mark}]\d+){_EXPONENT}"
        rf"|[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+(?:[{mark}]\d*)?)"
    )
    for mark, group in (".,", ",.")
}
_CANONICAL = {
    mark: str.maketrans({mark: ".", group: "", " ": "", "'": "", "d": "e", "D": "e"})
    for mark, group in (".,", ",.")
}


def plain(text: str) -> str:
    """Text with typographic minus signs and spaces replaced by those of the keyboard."""
    return text if text.isascii() else text.translate(_PLAIN)


def is_value(cell: str) -> bool:
    """Whether a cell looks like a number, a range, a date or a time."""
    return bool(_VALUE.fullmatch(cell))


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING_WORDS


def parse_number(cell: str, decimal: str) -> float | None:
    """A number with this decimal mark and any thousands separator; None if it is not one."""
    if _NUMBER[decimal].fullmatch(cell):
        return float(cell.translate(_CANONICAL[decimal]))
    return None


def proven_decimal(cells: Iterable[str]) -> str | None:
    """The decimal mark of the first cell that can be read one way only: 0,5 but not 1,500."""
    for cell in cells:
        if "." in cell or "," in cell:
            marks = [mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(cell)]
            if len(marks) == 1:
                return marks[0]
    return None


def distinct_cells(cells: Iterable[str]) -> tuple[NDArray[np.int64], list[str]]:
    """Each cell's place among the distinct ones, and those in the order of their first rows."""
    places: dict[str, int] = {}
    codes = [places.setdefault(cell, len(places)) for cell in cells]
    return np.array(codes, dtype=np.int64), list(places)
