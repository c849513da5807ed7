"""Years until discounted income repays the CapEx: infinite if not within the project's life."""

import numpy as np

from tidalunc.arrays import Array, Floats
from tidalunc.finance.discounting import cumulative_present_value, with_both_ends


def payback_years(capex: Floats, net_income: Array, rate: Floats, years: int) -> Array:
    if len(net_income) == 1:
        payback = level_payback_years(capex, net_income[0], rate)
        return np.where(payback <= years, payback, np.inf)
    return uneven_payback_years(capex, net_income, rate)


def level_payback_years(capex: Floats, net_income: Array, rate: Floats) -> Array:
    """Petri 2025, eq. 103."""
    with np.errstate(divide="ignore", invalid="ignore"):
        simple = capex / net_income
        payback = np.where(rate == 0, simple, -np.log1p(-rate * simple) / np.log1p(rate))
        return np.where((net_income > 0) & (rate * simple < 1), payback, np.inf)


def uneven_payback_years(capex: Floats, net_income: Array, rate: Floats) -> Array:
    """Segura et al. 2017, eq. 44: the last year in debt, and a share of the next."""
    years = len(net_income)
    balance = cumulative_present_value(with_both_ends(net_income, -capex, 0.0, years), rate)
    in_debt = balance < 0
    last = years - np.argmax(in_debt[::-1], axis=0)
    samples = np.arange(balance.shape[1])
    debt, after = -balance[last, samples], balance[np.minimum(last + 1, years), samples]
    with np.errstate(divide="ignore", invalid="ignore"):
        payback = np.where(in_debt[-1], np.inf, last + debt / (debt + after))
    return np.where(in_debt.any(axis=0), payback, 0.0)
