"""The cost of one unit of product. Without product it is infinite."""

import numpy as np

from tidalunc.arrays import Array, Floats
from tidalunc.finance.discounting import discount_factor, present_value, yearly_mean


def per_unit(cost: Floats, amount: Floats) -> Array:
    made = amount > 0
    return np.where(made, cost / np.where(made, amount, 1.0), np.inf)


def life_cycle_cost(
    capex: Floats, opex: Array, decommissioning: Floats, rate: Floats, years: int
) -> Array:
    """Everything spent, at its present value."""
    return capex + present_value(opex, rate, years) + decommissioning * discount_factor(rate, years)


def discounted_cost(life_cycle_cost: Floats, product: Array, rate: Floats, years: int) -> Array:
    """Vero 2025, eq. 2.31."""
    return per_unit(life_cycle_cost, present_value(product, rate, years))


def fixed_charge_cost(capex: Floats, opex: Array, product: Array, charge_rate: Floats) -> Array:
    """NREL SAM's method. It leaves decommissioning to the charge rate."""
    return per_unit(charge_rate * capex + yearly_mean(opex), yearly_mean(product))


def undiscounted_cost(capex: Floats, opex: Array, product: Array, years: int) -> Array:
    """Vero 2025, eq. 2.30. It leaves decommissioning out."""
    return per_unit(capex + years * yearly_mean(opex), years * yearly_mean(product))
