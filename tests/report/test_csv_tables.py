import csv

import pandas as pd
import pytest

from tidalunc.report.csv_tables import write_csv


def written(frame, folder):
    write_csv(frame, folder / "table.csv")
    with (folder / "table.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", "\r=1", "  =1"])
def test_text_that_looks_like_a_formula_stays_text(text, tmp_path):
    frame = pd.DataFrame({text: [text]})
    assert written(frame, tmp_path) == [[f"'{text}"], [f"'{text}"]]
    assert frame.iloc[0, 0] == text


def test_numbers_and_ordinary_text_are_untouched(tmp_path):
    frame = pd.DataFrame({"x": [-1 / 3, -2.0], "text": ["-5.5", 'CO₂, "a"\r=b']})
    assert written(frame, tmp_path)[1:] == [[repr(-1 / 3), "-5.5"], ["-2.0", 'CO₂, "a"\r=b']]
