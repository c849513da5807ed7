"""Quality flags, in NetCDF and in tables: which values fail, how many, and why."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tidalunc.arrays import Array
from tidalunc.cautions import Caution
from tidalunc.errors import InputError
from tidalunc.files.tables.cells import is_missing
from tidalunc.files.tables.columns import Column, snake_case
from tidalunc.files.tables.table import Table
from tidalunc.readers.currents.options import ResourceOptions

# Where a file does not define its codes: QARTOD, IMOS and Copernicus agree on which of these fail.
_USUAL = {
    **{"0": "not_checked", "1": "good", "2": "probably_good_or_not_evaluated", "3": "suspect"},
    **{"4": "bad", "5": "changed", "7": "nominal", "8": "interpolated", "9": "missing"},
}
_FAILS = re.compile(
    r"(^|_)(bad|fail|suspect|missing|invalid|erro|doubt|question|reject|poor|spike|out_of|"
    r"not_(good|ok|valid|pass))"
)
_PASSES = re.compile(
    r"(^|_)(good|pass(ed)?|ok|valid|accepted|correct|changed|nominal|interpolated|unknown|"
    r"un(checked|evaluated)|not_(evaluated|checked|applied)|no_(qc|quality))(_|$)"
)
_NO_FAULT = re.compile(r"^no_(known_)?(error|fail|spike|bad|problem)")
_MARKS = {"qc", "qa", "qaqc", "qf", "qv", "flag", "flags", "quality", "qartod", "qcflag"}
_FILLERS = {"control", "agg", "aggregate", "rollup", "primary", "code", "data", "seadatanet"}
_OF_CURRENTS = {
    *("", "current", "currents", "velocity", "vel", "uv", "adcp", "overall", "speed", "spd"),
    *("status", "result", "level", "value"),
}

Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Flags:
    """A flag for each value: numbers, words or letters. NaN or "" is no flag."""

    label: str
    values: np.ndarray
    attrs: Mapping[str, Any] = field(default_factory=dict)  # CF's flag_meanings and so on


@dataclass(frozen=True, eq=False)
class Failures:
    """For each cause, such as "flagged 4 (bad)", the values that it rules out."""

    causes: Mapping[str, Mask]

    def __or__(self, other: "Failures") -> "Failures":
        both = dict(self.causes)
        for cause, mask in other.causes.items():
            both[cause] = both.get(cause, False) | mask
        return Failures(both)

    def blank(self, values: Array) -> Array:
        for mask in self.causes.values():
            values = np.where(mask, np.nan, values)
        return values

    def notes(self, options: ResourceOptions, what: str = "value") -> tuple[str, ...]:
        """A value with several causes counts under the first."""
        gone: Any = np.False_
        counts = []
        for cause, mask in self.causes.items():
            if count := np.count_nonzero(mask & ~gone):
                counts.append(f"{count:,} {cause}")
            gone = gone | mask
        if not counts:
            return ()
        note = f"Left out {np.count_nonzero(gone):,} {what}(s): {'; '.join(counts)}."
        if "flagged" in note:
            note += f" {options.format.key('accept_flags')} sets which flags pass."
        return (note,)


def failures(path: Path, flags: Iterable[Flags], options: ResourceOptions) -> Failures:
    import pandas as pd

    found = Failures({})
    accepted = None if options.accept_flags is None else set(map(_code, options.accept_flags))
    for one in () if accepted and "all" in accepted else flags:
        index, distinct = pd.factorize(one.values.ravel(), use_na_sentinel=False)
        codes = [_code(value) for value in distinct]
        for i, meanings in enumerate(_meanings(path, one, codes)):
            if accepted is None:
                verdicts = {meaning: _passes(meaning) for meaning in meanings}
            else:
                verdicts = {m: bool({codes[i], m} & accepted) for m in meanings}
            failed = [meaning for meaning, passes in verdicts.items() if passes is False]
            if not failed and None in verdicts.values():
                raise InputError(
                    f"{path}: it is not clear which flags in {one.label} mark good values. Set "
                    f"{options.format.key('accept_flags')} to a list of those that do, from "
                    f'{", ".join(sorted(filter(None, codes))[:20])}; or to ["all"].'
                )
            if failed:
                why = "" if failed == [codes[i]] else f" ({', '.join(failed).replace('_', ' ')})"
                mask = (index == i).reshape(one.values.shape)
                found |= Failures({f"flagged {codes[i]}{why}": mask})
    return found


def flagged_subject(name: str) -> str | None:
    """What a column or variable of flags is about, by its name; None if it holds no flags."""
    words = snake_case(name).split("_")
    if not _MARKS & set(words):
        return None
    return "_".join(word for word in words if word not in _MARKS | _FILLERS)


def is_about(flag_name: str, name: str) -> bool:
    """Whether flags with this name judge the variable `name`, or the whole record."""
    subject, name = flagged_subject(flag_name), snake_case(name)
    if subject is None:
        return False
    is_one_test = subject.startswith(f"{name}_") and subject.endswith("_test")
    is_shortened = bool(subject) and f"_{name}".endswith(f"_{subject}") and "_" not in subject
    is_same = subject == "_".join(word for word in name.split("_") if word not in _FILLERS)
    return {*subject.split("_")} <= _OF_CURRENTS or is_same or is_one_test or is_shortened


def flag_columns(table: Table) -> tuple[Column, ...]:
    return tuple(column for column in table.columns if flagged_subject(column.name) is not None)


def unread_flags(table: Table) -> tuple[Caution, ...]:
    """For flags that name neither the currents nor any column, and so judge nothing."""
    flags = flag_columns(table)
    plain = [column for column in table.columns if column not in flags]
    return tuple(
        Caution(
            "unread_flags",
            f"{flag.label} looks like quality flags, but does not say of what, so it is not used. "
            "If it judges the currents, name it 'quality_flag'.",
            "resource.file",
        )
        for flag in flags
        if not any(is_about(flag.name, column.name) for column in plain)
    )


def table_failures(table: Table, columns: Sequence[Column], options: ResourceOptions) -> Failures:
    """The rows in which a flag rules out one of these columns."""
    flags = [flag for flag in flag_columns(table) if flag not in columns]
    bare = [flag for flag in flags if not flagged_subject(flag.name)]
    # Several with one name, such as "flag", each follow the column that they judge.
    following = [flag for flag in bare if sum(flag.name == b.name for b in bare) > 1]
    own = (
        Flags(flag.label, np.array(table.text(flag), dtype=object))
        for flag in flags
        if any(
            flag.index == column.index + 1
            if flag in following
            else is_about(flag.name, column.name)
            for column in columns
        )
    )
    return failures(table.path, own, options)


def _code(value: object) -> str:
    text = (value.decode(errors="replace") if isinstance(value, bytes) else str(value)).strip()
    if is_missing(text):
        return ""
    whole = re.fullmatch(r"(-?\d{1,20})([.,]0*)?", text)
    return str(int(whole[1])) if whole else snake_case(text) or text


def _passes(meaning: str) -> bool | None:
    if _NO_FAULT.search(meaning):
        return True
    return False if _FAILS.search(meaning) else True if _PASSES.search(meaning) else None


def _listed(attribute: object) -> list[str]:
    items = re.findall(r"[^\s,]+", attribute) if isinstance(attribute, str) else attribute
    return [] if items is None else [_code(item) for item in np.atleast_1d(np.array(items))]


def _meanings(path: Path, flags: Flags, codes: list[str]) -> list[list[str]]:
    """What each code says (CF conventions, section 3.5). With masks it may say several things."""
    words = [snake_case(word) for word in str(flags.attrs.get("flag_meanings", "")).split()]
    values, masks = (_listed(flags.attrs.get(name)) for name in ("flag_values", "flag_masks"))
    if masks:
        try:
            bits = list(zip(map(int, masks), map(int, values or masks), words, strict=True))
            return [
                [w for m, v, w in bits if (int(c) & m == v if values else int(c) & m)] if c else []
                for c in codes
            ]
        except ValueError:
            raise InputError(
                f"{path}: the flag_masks of {flags.label} do not match its flag_meanings or its "
                f'values. Correct them, or set accept_flags to ["all"].'
            ) from None
    if values and len(values) == len(words):
        defined = dict(zip(values, words, strict=True))
    else:
        # With only 0 and one of these, either may be the good one.
        defined = {} if set(codes) - {""} in ({"0", "1"}, {"0", "2"}) else _USUAL
    return [[defined.get(code, code)] if code else [] for code in codes]
