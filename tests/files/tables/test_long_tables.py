"""A long table goes through pandas, and a short one does not. They must read alike."""

import numpy as np
import pytest

from tidalunc.errors import InputError
from tidalunc.files.options import FileFormat
from tidalunc.files.tables import body
from tidalunc.files.tables.read import read_table

ODD = [
    *("", " ", "NaN", "nan", "NA", "n/a", "-", "?", "-999", "9.97e36", "inf", "-inf", "Infinity"),
    *("1e3", "1E-2", "1d2", "+4", ".5", "5.", "007", "-0", " 2.5 ", "1e", "0x10", "1_0", "1e999"),
    *("True", "false", "1,5", "1,500", "1 500", "1'500", "1.5.2", "3 m/s", "5%", "#DIV/0!", "é"),
]


def reading(path):
    try:
        table = read_table(path)
        return table.text(table.columns[1]), table.numbers(table.columns[1])
    except InputError as error:
        return str(error), []


@pytest.mark.parametrize("decimal", ".,")
def test_both_ways_give_the_same_cells_numbers_and_errors(tmp_path, monkeypatch, decimal):
    rng, path, refused = np.random.default_rng(1), tmp_path / "table.csv", 0
    for odd in ODD:
        cells = [f"{at:.{rng.integers(1, 18)}g}" for at in rng.normal(0, 30, 12)]
        cells = [cell.replace(".", decimal) for cell in ["0.25", *cells]]
        cells.insert(rng.integers(1, 13), odd)
        rows = (f"{row};{cell};0" for row, cell in enumerate(cells))
        path.write_text("\n".join(["row;value;last", *rows, ""]), encoding="utf-8")
        short = reading(path)
        with monkeypatch.context() as patch:
            patch.setattr(body, "SMALL_BYTES", 0)
            long = reading(path)
        assert short[0] == long[0], odd
        np.testing.assert_allclose(short[1], long[1], rtol=1e-14, err_msg=odd)
        refused += isinstance(short[0], str)
    assert 5 < refused < len(ODD) - 15


@pytest.mark.parametrize("rows", [20, 4000])
@pytest.mark.parametrize(
    ("cell", "code"), [("4,44", "4,44"), ("4,440", "4,44"), ("4,44", 4.44), ("inf", "Inf")]
)
def test_a_stated_code_is_a_gap_in_any_length_of_table(tmp_path, rows, cell, code):
    path = tmp_path / "table.csv"
    path.write_text("row;value\n" + f"1;0,5\n2;{cell}\n" * rows, encoding="utf-8")
    table = read_table(path, FileFormat(missing_values=(code,)))
    np.testing.assert_array_equal(table.numbers(table.columns[1]), [0.5, np.nan] * rows)
