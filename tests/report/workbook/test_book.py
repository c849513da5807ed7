"""The workbook as a file: its text, its findings and who may replace it."""

from copy import deepcopy
from dataclasses import replace
from graphlib import CycleError
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import tidalunc
from tests.support.commands import command
from tests.support.studies import REPOSITORY, fixed_study, uniform
from tidalunc.files.ownership import MANIFEST
from tidalunc.report.workbook.book import write_workbook
from tidalunc.report.workbook.calculate import calculated

RECORD = ["Summary", "Assumptions", "Drivers"]
BOOK = Path("out", "results.xlsx")


@pytest.fixture(autouse=True)
def _no_page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("tidalunc.report.page.save_figure", lambda *_: ("", b""))


@pytest.fixture(scope="module")
def results():
    doubts = {"resource.bias": uniform(0.9, 1.1), "finance.discount_rate": uniform(0.04, 0.06)}
    return tidalunc.run(fixed_study(doubts), samples=64)


def rows(title):
    sheet = openpyxl.load_workbook(BOOK, data_only=True)[title]
    return [list(row) for row in sheet.iter_rows(values_only=True)]


def row(title, label):
    return next(at[1:] for at in rows(title) if at[0] == label)


def test_the_findings_are_the_runs(results):
    tidalunc.write_report(results, "out")
    base, found = (results.summary[part]["lcoe_per_mwh"] for part in ("base", "outputs"))
    expected = [base, *(found[name] for name in ("mean", "q10", "q50", "q90"))]
    assert row("Summary", "LCoE")[1:6] == pytest.approx(expected)
    first = results.sensitivity().iloc[0]
    driver = row("Drivers", results.label(first.name))
    assert driver[0] == 1 and pytest.approx(first["total"]) in driver
    assert row("Assumptions", "Electricity price")[:2] == [207, "EUR/MWh"]
    text = " ".join(str(at[0]) for at in rows("Summary"))
    assert all(warning in text for warning in results.summary["warnings"])


def test_pandas_reads_the_formulas_values(results):
    tidalunc.write_report(results, "out")
    live = pd.read_excel(BOOK, "Base case", index_col=0).loc["Project NPV, before tax"].iloc[0]
    assert live == pytest.approx(results.summary["base"]["npv"], rel=1e-10)


def test_stored_results_give_the_same_bytes(results):
    tidalunc.write_report(results, "out")
    assert command("report", "out", "--out", "again").status == 0
    assert Path("again/results.xlsx").read_bytes() == BOOK.read_bytes()


def test_results_of_the_first_release_say_why_they_have_no_cash_flow():
    stored = REPOSITORY / "tests" / "fixtures" / "results_format_1.nc"
    assert command("report", stored, "--out", "out").status == 0
    assert openpyxl.load_workbook(BOOK).sheetnames == RECORD
    assert any("Run the study again" in str(at[0]) for at in rows("Summary"))


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        *((text, text) for text in ("=1+1", "+A1", "-2+3", "@SUM(A1)", "#N/A", "<f>&潮</f>")),
        ("a\x00b\x1b\uffff", "a␀b␛\ufffd"),
        ("x" * 40_000, "x" * 32_766 + "…"),
    ],
    ids=lambda text: ascii(text[:9]),
)
def test_users_text_stays_text(results, text, shown):
    summary = deepcopy(results.summary)
    summary["name"] = summary["names"]["resource.bias"]["label"] = text
    table = results.tables["assumptions"].copy()
    table.loc[0, ["label", "source", "value"]] = text
    tables = results.tables | {"assumptions": table}
    write_workbook(replace(results, summary=summary, tables=tables), Path("text.xlsx"))
    book = openpyxl.load_workbook("text.xlsx")
    for title in RECORD:
        cells = [cell for cells in book[title].iter_rows() for cell in cells]
        assert {cell.data_type for cell in cells} == {"s", "n"}
        assert {at.quotePrefix for at in cells if at.value == shown} == {text[0] in "=+-@"}


@pytest.mark.parametrize("has_record", [True, False])
def test_only_our_own_unedited_workbook_is_replaced(results, has_record):
    def redrawn():
        if not has_record:
            Path("out", MANIFEST).unlink(missing_ok=True)
        return command("report", "out")

    tidalunc.write_report(results, "out")
    assert redrawn().status == 0
    book = openpyxl.load_workbook(BOOK)
    book["Cash flow"]["F5"] = 1
    book.save("edited.xlsx")
    openpyxl.Workbook().save("mine.xlsx")
    for content in (Path("edited.xlsx").read_bytes(), Path("mine.xlsx").read_bytes(), b"mine"):
        BOOK.write_bytes(content)
        finished = redrawn()
        assert (finished.status, "results.xlsx" in finished.err) == (2, True)
        assert BOOK.read_bytes() == content


def test_a_workbook_that_excel_holds_open_is_refused_before_anything_moves(results, monkeypatch):
    def as_on_windows(path, mode="r", *others, opened=Path.open, **named):
        if path == BOOK and "+" in mode:
            raise PermissionError(13, "The file is being used by another process")
        return opened(path, mode, *others, **named)

    tidalunc.write_report(results, "out")
    monkeypatch.setattr(Path, "open", as_on_windows)
    with pytest.raises(tidalunc.InputError, match=r"results\.xlsx.*has it open\. Close it"):
        tidalunc.write_report(results, "out")


def test_a_circular_reference_cannot_be_written():
    book = openpyxl.Workbook()
    book.active.append(["=IF(1=1,0,B1)", "=SUM(A1:A2)"])
    with pytest.raises(CycleError):
        calculated(book)
