"""Hydrogen in the results, the report and the terminal."""

import numpy as np
import pytest
from matplotlib.figure import Figure

import tidalunc
from tests.support.commands import command
from tests.support.studies import STUDIES, fixed_study, uniform
from tests.support.synthetic_results import charts_of
from tidalunc import InputError, plots
from tidalunc.report.run.page import run_page

SHIPPED = [STUDIES / f"fall_of_warness_hydrogen{end}.toml" for end in ("", "_demand")]
HISTOGRAM = {"resource": {"file": "cozumel_synthetic.csv", "measured_at": "hub"}}
PLOTS = (plots.plot_dispatch, plots.plot_store, plots.plot_energy_use, plots.plot_lcoh_breakdown)


def study(changes=None, **hydrogen):
    return fixed_study(
        {
            "farm.structures": 1,
            "finance.lifetime_years": 3,
            "hydrogen": {"electrolyser_kw": 400, "efficiency": uniform(0.6, 0.7), **hydrogen},
            "sampling": {"samples": 64, "sensitivity_samples": 64},
            **(changes or {}),
        }
    )


def axes():
    return Figure().add_subplot()


def drawn(results):
    """The page, and its charts by name, each of which is drawn."""
    page = run_page(results)
    charts = {chart.name: chart for chart in charts_of(page)}
    return page, {name: chart.draw(ax=axes()) for name, chart in charts.items()}


@pytest.fixture(scope="module")
def full():
    keys = {"demand_kw": 100, "export_limit_kw": 200, "import_limit_kw": 50, "price_per_kg": 9}
    return tidalunc.run(study(offtake_kg_per_day=70, **keys))


def test_lcoh_leads_and_has_every_figure_of_lcoe(full):
    page, charts = drawn(full)
    assert page.lead[0].startswith("The median levelised cost of hydrogen (LCoH)")
    assert "at a hydrogen price of 9 EUR/kg" in " ".join(page.lead)
    assert "cost of hydrogen is driven most by “Electrolyser efficiency”" in page.lead[-1]
    assert page.key_figures[0].label == "Cost of hydrogen, median"
    for kind in ("distribution", "exceedance", "sensitivity", "tornado", "breakdown"):
        assert charts[f"lcoh_{kind}"].get_title("left").startswith("LCoH")
    assert {"dispatch", "store_level", "energy_use", "hydrogen_by_year"} <= charts.keys()


def test_the_bars_of_lcoh_end_at_the_mean_of_the_draws(full):
    *costs, gross, credit, net = plots.plot_lcoh_breakdown(full, axes()).patches
    assert costs[-1].get_x() + costs[-1].get_width() == pytest.approx(gross.get_width())
    assert gross.get_width() == pytest.approx(full.draws["lcoh_per_kg"].mean())
    assert net.get_width() == pytest.approx(full.draws["lcoh_net_per_kg"].mean())
    assert credit.get_width() < 0


def test_the_uses_add_up_to_the_yield_and_imports():
    plant = study({"sampling.yield_method": "hourly"}, import_limit_kw=50, offtake_kg_per_day=70)
    results = tidalunc.run(plant)
    uses = results.tables["energy_use"].set_index("part")["mean"]
    generated = uses.drop("import").sum() - uses["import"]
    assert generated == pytest.approx(results.draws["aep_mwh"].mean())


def test_the_stack_reaches_what_is_generated_and_imported(full):
    table = full.tables["dispatch"]
    assert table["step_h"].sum() == pytest.approx(8760)
    steps = table[(table["day"] >= 30) & (table["day"] < 45)]
    *_, top, imports = plots.plot_dispatch(full, 30, axes()).patches
    assert np.allclose(top.get_data().values + imports.get_data().values, steps["generated_kw"])
    with pytest.raises(InputError, match="day 0 to 365"):
        plots.plot_dispatch(full, 400, axes())


def test_stored_results_keep_the_hydrogen_tables(full, tmp_path):
    full.save(tmp_path / "results.nc")
    stored = tidalunc.load_results(tmp_path)
    for name in ("dispatch", "energy_use", "lcoh_breakdown"):
        assert stored.tables[name].to_dict() == full.tables[name].to_dict()


def test_the_reality_check_is_that_of_the_farm_without_the_plant():
    plant, farm = (tidalunc.evaluate(study(changes)) for changes in ({}, {"hydrogen": None}))
    assert plant.cost_models == farm.cost_models
    assert plant.capex - plant.hydrogen_capex == pytest.approx(plant.cost_models["petri"]["capex"])
    assert sum(plant.lcoh_breakdown.values()) == pytest.approx(plant.lcoh_net_per_kg)
    assert (farm.lcoh_breakdown, farm.energy_use_mwh) == (None, None)


def test_the_opening_gives_lcoh_under_each_drawn_cost_model():
    choice = {"dist": "choice", "values": ["petri", "coles"]}
    results = tidalunc.run(study({"costs.turbine_model": choice}))
    coles = results.draws.loc[results.draws["costs.turbine_model"] == "coles", "lcoh_per_kg"]
    row = results.tables["lcoh_by_model"].set_index("label").loc["Coles's turbine"]
    assert (coles <= row["q50"]).mean() == pytest.approx(0.5, abs=1 / len(coles))
    assert f"{row['q50']:.3g} EUR/kg with Coles's turbine" in run_page(results).lead[1]


def test_a_histogram_without_a_price_has_no_hours_and_no_npv():
    results = tidalunc.run(study(HISTOGRAM))
    page, charts = drawn(results)
    assert "energy_use" in charts
    assert not {"dispatch", "store_level"} & charts.keys()
    assert any("no hydrogen price" in text for at in page.sections for text in at.paragraphs)
    assert "histogram" in plots.plot_dispatch(results, ax=axes()).texts[0].get_text()


def test_a_plant_that_makes_nothing_says_so():
    results = tidalunc.run(study(demand_kw=5000))
    page, charts = drawn(results)
    assert page.lead[0].startswith("The plant makes no hydrogen in any draw")
    assert not any(name.startswith("lcoh") for name in charts)
    assert all(plot(results, ax=axes()) for plot in PLOTS)


def test_where_some_draws_make_nothing_the_parts_are_the_base_case():
    page, charts = drawn(tidalunc.run(study(demand_kw=uniform(0, 1500))))
    assert "of the draws the plant makes no hydrogen at all" in " ".join(page.lead)
    assert charts["lcoh_breakdown"].get_xlabel().startswith("Base case")


def test_the_plots_refuse_results_without_hydrogen():
    results = tidalunc.run(study({"hydrogen": None}))
    for plot in PLOTS:
        with pytest.raises(InputError, match="no hydrogen plant"):
            plot(results, ax=axes())


def test_the_terminal_speaks_of_hydrogen_only_where_there_is_some():
    assert "LCoH by part" in command("evaluate", SHIPPED[0]).out
    starved = command("evaluate", SHIPPED[0], "--set", "hydrogen.demand_kw=5000").out
    assert any(line.split() == ["LCoH", "infinite"] for line in starved.splitlines())
    plain = command("evaluate", STUDIES / "fall_of_warness.toml").out
    assert "LCoH" not in plain
    assert "ydrogen" not in plain


def test_local_demand_takes_hydrogen_from_the_same_farm():
    alone, shared = (command("evaluate", path, "--json").json for path in SHIPPED)
    assert alone["lcoe_per_mwh"] == shared["lcoe_per_mwh"]
    assert alone["energy_use_mwh"]["demand"] == 0 < shared["energy_use_mwh"]["demand"]
    assert alone["lcoh_per_kg"] < shared["lcoh_per_kg"]
