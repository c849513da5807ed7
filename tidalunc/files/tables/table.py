"""A table once it is read: its columns by name, and their cells as numbers."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from tidalunc.arrays import Array
from tidalunc.errors import InputError
from tidalunc.files.options import AUTOMATIC, FileFormat
from tidalunc.files.tables.body import GAP, Body, pack
from tidalunc.files.tables.cells import (
    MISSING_NUMBERS,
    distinct_cells,
    is_missing,
    parse_number,
    plain,
    proven_decimal,
)
from tidalunc.files.tables.columns import Column, parse_column, snake_case
from tidalunc.files.tables.rows import SAMPLE_ROWS
from tidalunc.files.tables.signs import agrees, first_sign, split_sign
from tidalunc.files.units import compact

SHEET_ERROR = re.compile(r"#(DIV/0|VALUE|REF|NUM|NAME|NULL|SPILL)[!?]|#{3,}")
_FILL_VALUE_FROM = 1e30  # NetCDF's 9.97e36 and its like
# NDBC fills a field with nines, so its code depends on the field.
_NDBC_CODES = (
    dict.fromkeys(("wspd", "gst", "wvht", "dpd", "apd", "vis", "tide"), 99.0)
    | dict.fromkeys(("wdir", "mwd", "atmp", "wtmp", "dewp"), 999.0)
    | {"pres": 9999.0}
)


@dataclass(frozen=True, eq=False)
class Table:
    path: Path
    columns: tuple[Column, ...]
    body: Body
    fmt: FileFormat = AUTOMATIC
    preamble: tuple[str, ...] = ()  # the lines above the header
    notes: tuple[str, ...] = ()  # what was skipped or assumed, for the user
    row_word: str = "line"
    point_may_group: bool = False  # saved in a way that also suits 1.500 for 1500

    @classmethod
    def from_columns(
        cls, path: Path | str, columns: Mapping[str, Sequence[object]], fmt: FileFormat = AUTOMATIC
    ) -> "Table":
        """A table from headers and their values, None for missing. Messages count records."""
        lengths = {len(values) for values in columns.values()}
        if len(lengths) != 1 or 0 in lengths:
            raise InputError(f"{path}: the columns are empty or differ in length.")
        cells = (
            ["" if value is None else plain(" ".join(str(value).split())) for value in values]
            for values in columns.values()
        )
        packed = pack(map(GAP.join, zip(*cells, strict=True)))
        body = Body(packed, np.arange(1, lengths.pop() + 1))
        parsed = tuple(parse_column(i, header) for i, header in enumerate(columns))
        return cls(Path(path), with_signs(parsed, body), body, fmt, row_word="record")

    def __len__(self) -> int:
        return len(self.body.lines)

    @property
    def has_header(self) -> bool:
        return any(column.header for column in self.columns)

    @property
    def comments(self) -> tuple[str, ...]:
        """All the text around the data: preamble, comment rows and footer."""
        return self.preamble + self.body.comments

    @property
    def named_notes(self) -> tuple[str, ...]:
        """The notes, for a list that holds those of several files."""
        return tuple(f"{self.path.name}: {note}" for note in self.notes)

    def line_of(self, row: int) -> int:
        return int(self.body.lines[row])

    def error(self, row: int, problem: str) -> InputError:
        """An error that names the file and the line of a row."""
        return InputError(f"{self.path}, {self.row_word} {self.line_of(row)}: {problem}")

    def find(self, *names: str, key: str | None = None) -> Column | None:
        """The one column with any of these names. `key` is the study key that picks one."""
        wanted = {snake_case(name).replace("_", "") for name in names}
        found = [
            column
            for column in self.columns
            if {column.name.replace("_", ""), snake_case(column.header).replace("_", "")} & wanted
        ]
        if len(found) > 1:
            cure = f"Set {self.fmt.key(key)} to one" if key else "Rename or remove all but one"
            labels = " and ".join(column.label for column in found)
            raise InputError(f"{self.path}: the columns {labels} could each be meant. {cure}.")
        return found[0] if found else None

    def require(self, what: str, *names: str, key: str | None = None) -> Column:
        column = self.find(*names, key=key)
        if column is None:
            cure = f", or set {self.fmt.key(key)}" if key else ""
            raise InputError(
                f"{self.path} has no column of {what}. Name one '{names[0]}'{cure}. "
                f"It has: {self.describe_columns()}."
            )
        return column

    def chosen(self, name: str, key: str) -> Column:
        """The column that a study key names."""
        exact = [column for column in self.columns if column.header == name]
        column = exact[0] if len(exact) == 1 else self.find(name)
        if column is None:
            raise InputError(
                f"{self.path} has no column '{name}'. Set {self.fmt.key(key)} to one of: "
                f"{self.describe_columns()}."
            )
        return column

    def where(self, column: Column, value: str | float) -> "Table":
        """The rows in which a column has a value, compared as a number where it is one."""
        cells = self.text(column)
        wanted = str(value).strip().casefold()
        number = parse_number(wanted, ".")
        decimal = self._decimal(column) or "."
        distinct = list(dict.fromkeys(cells))
        matches = {
            cell
            for cell in distinct
            if cell.casefold() == wanted
            or (number is not None and parse_number(cell, decimal) == number)
        }
        if not matches:
            raise InputError(
                f"{self.path}: {column.label} is never {value}. Set {self.fmt.key('select')} to "
                f"one of: {', '.join(distinct[:20])}."
            )
        keep = [cell in matches for cell in cells]
        note = f"Used the {sum(keep):,} row(s) in which {column.label} is {value}."
        return replace(self, body=self.body.only(keep), notes=(*self.notes, note))

    def describe_columns(self) -> str:
        return ", ".join(column.header[:40] or column.name for column in self.columns[:30])

    def text(self, column: Column, rows: int | None = None) -> list[str]:
        """The cells of a column, or its first `rows`, without surrounding spaces."""
        return self.body.text(column.index, rows)

    def numbers(self, column: Column, *, numeric_codes: bool = True) -> Array:
        """A column's numbers, NaN where missing. Without `numeric_codes`, -999 is a number."""
        decimal = self._decimal(column)
        written = [str(code).lower() for code in self.fmt.missing_values]
        is_plain = not column.sign and not any("inf" in code for code in written)
        values = self.body.floats(column.index, decimal) if decimal and is_plain else None
        if values is None:
            values = self._parse(column, decimal)
        if np.isinf(values).any():
            raise self._not_a_number(column, int(np.isinf(values).argmax()))
        stated = (parse_number(at, (decimal or ".") if "," in at else ".") for at in written)
        codes = [code for code in stated if code is not None]
        if numeric_codes:
            codes += MISSING_NUMBERS
        if column.name in _NDBC_CODES and self.columns[0].name in ("yy", "yyyy"):
            codes.append(_NDBC_CODES[column.name])
        values[np.isin(values, codes) | (np.abs(values) > _FILL_VALUE_FROM)] = np.nan
        return values

    def complete_numbers(self, column: Column, *, numeric_codes: bool = True) -> Array:
        values = self.numbers(column, numeric_codes=numeric_codes)
        if np.isnan(values).any():
            problem = f"{column.label} has no value. Fill it in or delete the row."
            raise self.error(int(np.isnan(values).argmax()), problem)
        return values

    def factor(
        self, column: Column, factor_of: Callable[[str], float | None], example: str
    ) -> float | None:
        """The factor of a column's unit by one of `units.*_factor`; None if it has no unit."""
        if column.unit is None:
            return None
        factor = factor_of(column.unit)
        if factor is None:
            raise InputError(
                f"{self.path}: '{column.unit}' is not a known unit for {column.label}. "
                f"Write the header as '{column.name} ({example})', with the right unit."
            )
        return factor

    def _decimal(self, column: Column) -> str | None:
        own = self.fmt.decimal or proven_decimal(_bare(self.text(column, SAMPLE_ROWS)))
        return own or self._decimal_elsewhere

    @cached_property
    def proven_decimal(self) -> str | None:
        """The decimal mark, if an early cell of any column shows it."""
        return proven_decimal(_bare(cell for row in self.body.head(SAMPLE_ROWS) for cell in row))

    @cached_property
    def _decimal_elsewhere(self) -> str | None:
        in_doubt = b"," in self.body.packed or (self.point_may_group and b"." in self.body.packed)
        return self.proven_decimal or (None if in_doubt else ".")

    def _parse(self, column: Column, decimal: str | None) -> Array:
        codes, distinct = distinct_cells(self.text(column))
        cells, signs = zip(*(_split(cell, column) for cell in distinct), strict=True)
        decimal = decimal or proven_decimal(cells)
        stated = {str(code).lower() for code in self.fmt.missing_values}
        values = np.full(len(cells), np.nan)
        for i, cell in enumerate(cells):
            if is_missing(cell) or cell.lower() in stated:
                continue
            value = parse_number(cell, decimal or ".")
            if value is None:
                raise self._not_a_number(column, int(np.argmax(codes == i)))
            if not agrees(signs[i], column) and (value or signs[i]):
                raise self.error(
                    int(np.argmax(codes == i)),
                    f"'{distinct[i]}' is not in the unit of {column.label}, which is "
                    f"{column.unit or 'not given'}. Use one unit throughout, and put it in the "
                    "header.",
                )
            if decimal is None and ("," in cell or (self.point_may_group and "." in cell)):
                raise self.error(int(np.argmax(codes == i)), two_readings(cell, self.fmt))
            values[i] = value
        return values[codes]

    def _not_a_number(self, column: Column, row: int) -> InputError:
        cell = self.text(column, row + 1)[row]
        cure = f"add it to {self.fmt.key('missing_values')} if it marks a gap"
        if SHEET_ERROR.fullmatch(cell):
            problem = f"'{cell}' in {column.label} is a spreadsheet's error, not a number."
            return self.error(row, f"{problem} Fix its formula, or {cure}.")
        if proven_decimal([cell]):
            cure = f"use one decimal mark throughout ({self.fmt.key('decimal')})"
        return self.error(
            row, f"'{cell[:60]}' in {column.label} is not a number. Fix it, or {cure}."
        )


def two_readings(cell: str, fmt: FileFormat) -> str:
    return (
        f"the {'comma' if ',' in cell else 'point'} in '{cell}' may mark decimals or thousands. "
        f'Set {fmt.key("decimal")} to "," or ".".'
    )


def _bare(cells: Iterable[str]) -> Iterable[str]:
    return (split_sign(cell)[0] for cell in cells if "." in cell or "," in cell)


def _split(cell: str, column: Column) -> tuple[str, str]:
    """A cell may also repeat its header's unit, known or not."""
    number, _, suffix = cell.rpartition(" ")
    stated = "" if column.unit_from_cells else compact(column.unit or "").replace("/", "")
    if number and stated and compact(suffix).replace("/", "") == stated:
        return number, ""
    return split_sign(cell)


def with_signs(columns: tuple[Column, ...], body: Body) -> tuple[Column, ...]:
    """A unit in the cells becomes the column's, so that no reader can overlook it."""
    head = body.head(SAMPLE_ROWS)
    signs = (first_sign(row[column.index] for row in head) for column in columns)
    return tuple(
        replace(column, unit=column.unit or sign, sign=sign, unit_from_cells=not column.unit)
        if sign
        else column
        for column, sign in zip(columns, signs, strict=True)
    )
