import pytest

from tidalunc.costs.vessels import Vessel
from tidalunc.operations.expected import Component, Repairs, availability, repair_costs

# Each unit fails once a year, and its repair takes 16 h of work and 4 h of sailing.
COMPONENT = Component(0.5, repair_hours=16, technicians=3, units=10, farm_value=1e6)
REPAIRS = Repairs(2.0, Vessel(400, 10, crew=9), 10, 50, spare_part_share=0.1, wait_hours=856)


def test_costs_of_a_case_worked_by_arithmetic():
    assert repair_costs([COMPONENT], REPAIRS) == pytest.approx(
        {"spare_parts": 100_000, "repair_vessels": 80_000, "repair_labour": 30_000}
    )


def test_availability_is_uptime_over_a_whole_cycle():
    assert availability([COMPONENT], REPAIRS) == pytest.approx(8760 / (8760 + 876))
