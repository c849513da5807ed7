import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tidalunc.finance import discounting, levelised, payback
from tidalunc.finance.discounting import level
from tidalunc.finance.irr import internal_rate_of_return
from tidalunc.model import economics
from tidalunc.model.prices import escalated_sales
from tidalunc.study.sections.economics import Finance

rates = st.sampled_from([0.0, 1e-12]) | st.floats(-0.05, 0.3).filter(lambda r: abs(r) > 1e-6)


def irr(*flows):
    return internal_rate_of_return(np.array(flows, dtype=float)[:, None])[0]


def test_fall_of_warness_gravity_in_petri_table_4_6_2():
    finance = Finance(discount_rate=0.05, lifetime_years=25)
    ledger, energy = economics.Ledger(97.93e6, level(2.02e6), 9.6e6), level(73_444)
    returns = economics.returns(ledger, escalated_sales(energy, 207, finance), finance)
    assert economics.levelised_cost(ledger, energy, finance) == pytest.approx(124.9, abs=0.05)
    assert returns["npv"] == pytest.approx(85.0e6, abs=0.05e6)
    assert returns["roi"] == pytest.approx(0.658, abs=0.0005)


def test_fixed_charge_rate_matches_sam(shared_data):
    case = json.loads((shared_data / "sam_rm1_default_case.json").read_text())
    given = case["inputs"]["SimpleLCOE"]
    cost = levelised.fixed_charge_cost(
        given["capital_cost"],
        level(given["fixed_operating_cost"]),
        level(given["annual_energy"]),
        given["fixed_charge_rate"],
    )
    assert cost == pytest.approx(case["sam_outputs"]["lcoe_fcr"], rel=1e-12)


@given(rates, st.floats(-0.1, 0.1), st.integers(1, 60))
def test_present_value_matches_a_plain_sum(rate, escalation, years):
    expected = sum(7 * (1 + escalation) ** (t - 1) / (1 + rate) ** t for t in range(1, years + 1))
    flow = level(7.0) * discounting.growth(escalation, years)
    assert discounting.present_value(flow, rate, years) == pytest.approx(expected, rel=1e-11)


def test_real_rate_from_nominal():
    assert discounting.real_rate(0.071, 0.02) == pytest.approx(0.05)


def test_undiscounted_cost_and_no_product():
    cost = levelised.undiscounted_cost(100.0, level(2.0), level(np.array([5.0, 0.0])), 10)
    assert cost.tolist() == [2.4, np.inf]


@given(st.lists(st.integers(-60, 100), min_size=1, max_size=30), st.integers(1, 900))
def test_irr_is_the_highest_root_of_the_polynomial(later, capex):
    roots = np.roots([-capex, *later])  # in 1 + rate
    if (np.abs(np.subtract.outer(roots, roots)) + np.eye(len(roots)) < 1e-4)[roots != 0].any():
        return  # a double root is ill-conditioned for both methods
    real = [root.real - 1 for root in roots if abs(root.imag) < 1e-9 and root.real > 0.01]
    assert irr(-capex, *later) == pytest.approx(max(real, default=-np.inf), abs=1e-7)


def test_irr_of_many_projects_with_replacements_and_decommissioning():
    rng = np.random.default_rng(0)
    flows = np.tile(rng.uniform(-2, 25, 400), (26, 1))
    flows[0], flows[12], flows[25] = -100, -rng.uniform(0, 80, 400), -rng.uniform(0, 90, 400)
    expected = [
        max((r.real - 1 for r in np.roots(f) if r.imag == 0 and r.real > 0.01), default=-np.inf)
        for f in flows.T
    ]
    assert 20 < np.isinf(expected).sum() < 380
    assert internal_rate_of_return(flows) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("flows", [(-0.2, -0.2, -0.1, 0.1 * 3), (-10, 7, -8, 3 + 1e-9)])
def test_irr_where_the_later_flows_cancel_or_their_worth_is_flat(flows):
    (root,) = (x.real for x in np.roots(flows) if x.imag == 0)
    assert irr(*flows) == pytest.approx(root - 1, abs=1e-9)


def test_irr_textbook_cases():
    assert irr(-100, 230, -132) == pytest.approx(0.2)  # 10% is a root too
    assert irr(-100, 0, 121) == pytest.approx(0.1)
    assert irr(-100, -1, -1) == irr(-100, 100, -100) == irr(0, 0) == -np.inf
    assert irr(0, 5, 5) == np.inf


@given(rates, st.floats(6, 60))
def test_level_payback_zeroes_the_discounted_balance(rate, income):
    years = payback.payback_years(100.0, level(income), rate, 25)[0]
    repaid_in_life = income * discounting.annuity(rate, 25) >= 100
    assert np.isfinite(years) == repaid_in_life
    if repaid_in_life:
        assert income * discounting.annuity(rate, years) == pytest.approx(100)


def test_uneven_payback_follows_the_last_year_in_debt():
    income = np.array([[60, 60, 10], [60, 60, 10], [10, -50, 10], [10, 60, 10]], dtype=float)
    assert payback.payback_years(100.0, income, 0.0, 4) == pytest.approx([1 + 2 / 3, 3.5, np.inf])


def test_a_flow_that_is_no_number_gives_no_rate():
    assert np.isnan(internal_rate_of_return(np.array([[-1.0], [np.nan], [3.0]]))).all()
