import json
import math
from dataclasses import replace

import pytest

import tidalunc
from tests.support import validation_page
from tests.support.commands import command
from tidalunc import validation
from tidalunc.validation import sam
from tidalunc.validation.case import Case

PLAIN = Case("A paper", "A figure", "kW", 100.4, 100, 0.005)
EXPLAINED = replace(PLAIN, ours=120.1, reason="A misprint.", recomputed=120)


@pytest.fixture(scope="module")
def cases():
    return validation.all_cases()


def test_no_published_case_fails(cases):
    assert [case for case in cases if case.status == "fails"] == []
    assert len({(case.source, case.name) for case in cases}) == len(cases)


def test_the_page_holds_todays_figures(cases):
    assert validation_page.PAGE.read_text("utf-8") == validation_page.page(cases)


@pytest.mark.parametrize(
    ("case", "status"),
    [
        (PLAIN, "agrees"),
        (replace(PLAIN, ours=99.4), "fails"),
        (replace(PLAIN, ours=math.nan), "fails"),
        (EXPLAINED, "known"),
        (replace(EXPLAINED, ours=110), "fails"),
        (replace(EXPLAINED, recomputed=None), "fails"),
        (replace(EXPLAINED, reason=""), "fails"),
    ],
)
def test_a_reason_excuses_only_the_documented_value(case, status, monkeypatch):
    monkeypatch.setattr(validation, "all_cases", lambda: [PLAIN, case])
    assert case.status == status
    assert command("validate").status == (status == "fails")


def test_a_failure_says_what_was_expected(monkeypatch):
    monkeypatch.setattr(validation, "all_cases", lambda: [replace(EXPLAINED, ours=110)])
    assert "Expected 120 within 0.5%" in command("validate").out
    finished = command("validate", "--json")
    assert (finished.status, json.loads(finished.out)["passed"]) == (1, False)


def test_the_command_and_its_twin_agree(cases, monkeypatch):
    monkeypatch.setattr(validation, "all_cases", lambda: cases)
    text, document = command("validate").out, command("validate", "--json").json
    frame = tidalunc.validate()
    assert max(map(len, text.splitlines())) <= 80
    assert all(case.reason in " ".join(text.split()) for case in cases)
    assert list(frame.columns) == list(document["cases"][0])
    assert frame.ours.tolist() == [row["ours"] for row in document["cases"]]
    assert frame.ours.tolist() == pytest.approx((frame.printed * (1 + frame.difference)).tolist())


def test_our_copy_of_sams_inputs_is_true(shared_data):
    inputs = json.loads((shared_data / "sam_rm1_default_case.json").read_text())["inputs"]
    tidal = inputs["MHKTidal"]
    assert [power for _, power in tidal["tidal_power_curve"]] == list(sam.POWER_KW)
    assert [100 * at for _, at in tidal["tidal_resource"]] == pytest.approx(sam.PERCENT_OF_TIME)
    assert inputs["SimpleLCOE"]["capital_cost"] == sam.STUDY["costs"]["capex"]["plant"]["fixed"]
