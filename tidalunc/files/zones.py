"""Time zones by name, abbreviation or offset."""

import datetime as dt
import re
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

# CST, IST and AST are left out: each names several zones.
_OFFSET_H = (
    dict.fromkeys(("Z", "UT", "UTC", "GMT", "WET"), 0)
    | {"BST": 1, "WEST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3}
    | {"ADT": -3, "EDT": -4, "EST": -5, "CDT": -5, "MDT": -6, "MST": -7, "PDT": -7, "PST": -8}
    | {"AKDT": -8, "AKST": -9, "JST": 9, "KST": 9, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13}
)
_OFFSET = re.compile(r"(?:UTC|GMT)? ?([-+])(\d{1,2})(?::?([0-5]\d))?(?: ?[A-Z]{3,4})?", re.I)


def parse_zone(text: str) -> dt.tzinfo | None:
    """`Europe/London`, `PST`, `UTC+1` or `-08:00`; None for anything else."""
    text = text.strip()
    if text.upper() in _OFFSET_H:
        return dt.timezone(dt.timedelta(hours=_OFFSET_H[text.upper()]))
    if match := _OFFSET.fullmatch(text):
        offset = dt.timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
        if offset > dt.timedelta(hours=14):
            return None
        return dt.timezone(-offset if match[1] == "-" else offset)
    for name in (text, text.title()) if "/" in text else ():
        try:
            return ZoneInfo(name)
        except (ZoneInfoNotFoundError, ValueError, OSError):
            continue
    return None
