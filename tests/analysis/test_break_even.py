import pytest

import tidalunc
from tests.support.studies import fixed_study, uniform
from tidalunc.report.headline import headline

DOUBT = {
    "resource.bias": uniform(0.9, 1.1),
    "finance.discount_rate": uniform(0.04, 0.1),
    "finance.price_escalation_per_year": 0.02,
    "finance.break_even_confidence": 0.8,
    "sampling": {"samples": 1024, "sensitivity": "none"},
}


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"finance.electricity_price_per_mwh": None}, "finance.electricity_price_per_mwh"),
        ({"finance.fixed_charge_rate": 0.1}, "finance.electricity_price_per_mwh"),
        ({"hydrogen": {"electrolyser_kw": 8000}}, "hydrogen.price_per_kg"),
    ],
)
def test_selling_at_the_break_even_price_gives_the_chosen_chance(changes, key):
    study = fixed_study(DOUBT | changes)
    results = tidalunc.run(study)
    assert any("would give an 80% chance" in text for text in headline(results))
    priced = tidalunc.run(study.updated({key: results.summary["break_even"]["price"]}))
    assert priced.summary["chance_of_positive_npv"]["value"] == pytest.approx(0.8, abs=1 / 1024)


def test_no_price_helps_a_farm_that_makes_nothing():
    results = tidalunc.run(fixed_study(DOUBT | {"resource.bias": uniform(0.01, 0.02)}))
    assert results.summary["break_even"]["price"] is None
    assert "No price gives an 80% chance of a positive NPV." in headline(results)
