"""The internal rate of return: the highest rate at which the NPV is zero.

Decommissioning and replacements give a cash flow several sign changes, so it can have several
such rates or none, and Newton's method may land on any of them. We search in x = 1/(1 + rate),
upwards from a value below every root, in steps that cannot pass one. With income I(x) and outlay
O(x), the gap ln I - ln O has a curvature in ln x of at most N²/4, so a parabola bounds it from
above, and each step goes to that parabola's root. Near a root this converges like Newton's method.

That search is slow, so Newton's method is tried first, and trusted where it can be proved right.
"""

import math

import numpy as np

from tidalunc.arrays import Array, Floats
from tidalunc.compiled import inner, kernel
from tidalunc.compiled.arithmetic import less, more, multiply_add
from tidalunc.compiled.threads import in_blocks
from tidalunc.finance.discounting import LOWEST_RATE

_TOLERANCE = 1e-11
# Halley's error is the cube of its last step. The margin keeps clear of a double root.
_NEWTON_STEPS, _LAST_STEP, _LAST_GAP, _MARGIN = 8, 1e-6, 1e-4, 0.5


def internal_rate_of_return(flows: Array, built: int = 1, delay_years: Floats = 0.0) -> Array:
    """One rate for each column: -inf where none is above -99%, +inf with nothing to repay.

    The rows are a year apart, but for a delay after the first `built`.
    """
    delays = np.array(delay_years, dtype=float, ndmin=1)
    rates = np.empty(max(flows.shape[1], delays.size))
    in_blocks(_fill_rates, rates.size, rates, flows, built, delays, fewest=2048)
    return rates


@kernel()
def _fill_rates(
    rates: Array, flows: Array, built: int, delays: Array, first: int, last: int
) -> None:
    for sample in range(first, last):
        column = flows[:, sample if flows.shape[1] > 1 else 0]
        rates[sample] = highest_root(column, built, delays[sample if delays.size > 1 else 0])


@inner
def highest_root(flows: Array, built: int, delay_years: float) -> float:
    first, last, peak = 0, flows.size - 1, -math.inf
    for flow in flows:
        if math.isnan(flow):
            return math.nan
        peak = more(peak, flow)
    if peak <= 0:
        return -math.inf
    while flows[first] == 0:
        first += 1
    while flows[last] == 0:
        last -= 1
    if flows[first] > 0:
        return math.inf
    x = 0.0 if delay_years else _proved_root(flows, first, last)
    if x > 0:
        return 1 / x - 1
    # Cauchy's bounds on the roots of a polynomial.
    x, x_limit = flows[first] / (flows[first] - peak), 1 / (1 + LOWEST_RATE)
    if flows[last] < 0:
        x_limit = less(x_limit, 1 - peak / flows[last])
    curvature = (last - first + delay_years) ** 2 / 4
    while x <= x_limit:
        income = income_slope = outlay = outlay_slope = 0.0
        for year in range(last, first - 1, -1):
            income_slope = income_slope * x + income
            income = income * x + more(flows[year], 0.0)
            outlay_slope = outlay_slope * x + outlay
            outlay = outlay * x + more(-flows[year], 0.0)
            if delay_years and year == built and year > first:
                later = x**delay_years
                income_slope = later * (income_slope + delay_years * income / x)
                outlay_slope = later * (outlay_slope + delay_years * outlay / x)
                income, outlay = later * income, later * outlay
        shortfall = math.log(outlay / more(income, 1e-300))
        if shortfall < _TOLERANCE:
            return 1 / x - 1
        slope = x * (income_slope / more(income, 1e-300) - outlay_slope / outlay)
        step = (math.sqrt(slope**2 + 2 * curvature * shortfall) - slope) / curvature
        if x * math.exp(step) <= x:  # the root is within rounding
            return 1 / x - 1
        x *= math.exp(step)
    return -math.inf


@inner
def _proved_root(flows: Array, first: int, last: int) -> float:
    """The lowest root in x, or else 0.

    Dividing out a root leaves the discounted balances as coefficients. By Laguerre's rule, no
    lower root is left if their running sums all have one sign.
    """
    x = 1.0
    for _ in range(_NEWTON_STEPS):
        value = slope = bend = 0.0
        for year in range(last, first, -1):
            bend, slope = multiply_add(bend, x, slope), multiply_add(slope, x, value)
            value = multiply_add(value, x, flows[year])
        # Halley's step in ln x, on the log of the later flows' worth, which is nearly straight.
        worth, rise = value * x, (value + slope * x) * x
        if worth <= 0 or rise <= 0:
            return 0.0
        gap, rate = math.log(-flows[first] / worth), rise / worth
        curve = (rise + 2 * x * x * (slope + bend * x)) / worth - rate * rate
        step = gap / more(rate + 0.5 * gap * curve / rate, 0.5 * rate)
        x *= math.exp(step)
        # The step is also short far from any root, where the worth is flat or nearly zero.
        if abs(gap) < less(_LAST_STEP * rate, _LAST_GAP):
            break
    else:
        return 0.0
    factor, balance, total = 1.0, 0.0, 0.0
    for year in range(first, last):
        balance += flows[year] * factor
        total += balance
        factor *= x
        if total > _MARGIN * flows[first]:
            return 0.0
    return x if x <= 1 / (1 + LOWEST_RATE) else 0.0
