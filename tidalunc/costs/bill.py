"""What a cost model hands over, before the study's own quotes and lines."""

from dataclasses import dataclass, field

from tidalunc.arrays import Floats


@dataclass(frozen=True)
class Bill:
    """Lines of cost for the whole farm, without the turbines' own. Names are unique across them.

    A share is of the final CapEx, itself included; `opex_shares` fall every year. `parts` holds
    the value of the parts that can fail, by their names in failure_rates.toml. `repair_lines` are
    the lines of `opex` that pay for failures and planned visits, which a simulation replaces.
    """

    capex: dict[str, Floats] = field(default_factory=dict)
    capex_shares: dict[str, Floats] = field(default_factory=dict)
    opex: dict[str, Floats] = field(default_factory=dict)
    opex_shares: dict[str, Floats] = field(default_factory=dict)
    decommissioning: Floats = 0.0
    parts: dict[str, Floats] = field(default_factory=dict)
    repair_lines: tuple[str, ...] = ()
    warnings: list[str] = field(default_factory=list)
