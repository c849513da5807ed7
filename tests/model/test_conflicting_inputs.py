"""Inputs that a study could otherwise overrule or misread without a word."""

import pytest

from tests.support.studies import fixed_study
from tidalunc import InputError, Study, evaluate

FARM = {"farm.foundation": "gravity", "farm.structures": 2, "farm.turbines_per_structure": 1}
FARM |= {"farm.rows": 1, "wakes.model": "jensen"}
QUOTE = {"costs.lines.turbines.per_turbine": 3e6}


def written(folder, text):
    (folder / "table.csv").write_text(text)
    return str(folder / "table.csv")


def warnings(changes):
    return " ".join(evaluate(fixed_study(FARM | changes)).warnings)


def test_an_empirical_file_is_read_as_its_own_files_table_says(tmp_path):
    file = written(tmp_path, "year;factor\n2021;1,250\n2022;1,500\n2023;1,750\n")
    key = "costs.steel_price_factor"
    changes = {key: {"dist": "empirical", "file": file, "column": "factor"}}
    for mark, median in ((",", 1.5), (".", 1500)):
        study = fixed_study(changes | {"files.steel_price_factor.decimal": mark})
        assert study.uncertain[key].base_value == median
    assert Study(study.to_dict(), study.folder).uncertain[key].base_value == 1500
    with pytest.raises(InputError, match=r"files\.steel_price_factor\.decimal"):
        fixed_study(changes | {"files.steel_price_factor.decimal": "comma"})
    written(tmp_path, 'year,factor\n2021,"1,250"\n2022,"1,500"\n')
    with pytest.raises(InputError, match=r"files\.steel_price_factor\.decimal"):
        fixed_study(changes)


def test_a_layout_file_is_not_taken_as_one_row_across_the_channel(tmp_path):
    layout = {"farm.layout": written(tmp_path, "x_m,y_m\n0,0\n0,200\n")}
    with pytest.raises(InputError, match=r"Give blockage\.ratio"):
        warnings(layout | {"blockage.channel_width_m": 500})
    assert "Blockage adds" in warnings(layout | {"blockage.ratio": 0.05})


def test_a_mistyped_position_is_pointed_out(tmp_path):
    for north, is_warned in ((6500200, False), (650200, True)):
        file = written(tmp_path, f"x_m,y_m\n490000,6500000\n490000,{north}\n")
        assert ("layout spans" in warnings({"farm.layout": file})) == is_warned


def test_a_heading_that_turns_nothing_is_pointed_out(tmp_path):
    layout = {"farm.layout": written(tmp_path, "x (feet),y (feet)\n0,0\n0,600\n")}
    assert "no effect" not in warnings(layout)
    for heading in (45, {"dist": "uniform", "min": 0, "max": 45}):
        assert "no effect" in warnings(layout | {"farm.heading_deg": heading})
    rows = {"wakes.model": "segura", "farm.rows": 2}
    assert "ignores the skew" not in warnings(rows)
    assert "ignores the skew" in warnings(rows | {"farm.heading_deg": 60})


def test_a_thrust_curve_far_from_the_thrust_coefficient_is_pointed_out(tmp_path):
    curve = {"turbine.thrust_curve": written(tmp_path, "speed,ct\n0,0.4\n5,0.4\n")}
    assert "only the wakes" in warnings(curve | {"turbine.thrust_coefficient": 0.9})
    assert "only the wakes" not in warnings(curve | {"turbine.thrust_coefficient": 0.42})


def test_a_quote_for_the_turbines_cannot_swallow_one_for_the_blades():
    with pytest.raises(InputError, match="includes this line"):
        warnings(QUOTE | {"costs.lines.blades.per_turbine": 1e6})


def test_a_spare_nacelle_follows_a_quote():
    def spares(blades):
        changes = {"costs.model": "segura", "costs.segura.spare_nacelles": 3}
        study = fixed_study(FARM | changes | {"costs.lines.blades.per_turbine": blades})
        return evaluate(study).capex_breakdown["spare_nacelles"]

    assert spares(5e5) - spares(1e5) == pytest.approx(3 * 4e5)
