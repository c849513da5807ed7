"""Kelly 2021: the rotor in a channel, two generators and the learning curve."""

from collections.abc import Iterator

from tidalunc.analysis.channel import solve_disc
from tidalunc.costs.learning import learning_factor
from tidalunc.study.examples import examples
from tidalunc.study.study import load_study
from tidalunc.validation.case import Case, rounding
from tidalunc.validation.studies import evaluated

BINNED_HOURS = 4387
OFF_A_PLOT = "The text reads 0.78 off a plot; her equations give 0.7335."
NO_GENERATOR = "The printed totals leave out the generator's efficiency, though the text counts it."


def cases() -> list[Case]:
    return [*_channel(), *_generators(), _learning()]


def _channel() -> Iterator[Case]:
    source = "Kelly 2021: greatest power coefficient in a channel (Figures 22, 25)"
    slow, fast = (float(solve_disc(0.1, at).optimum["power_coefficient"]) for at in (0.1, 0.5))
    tolerance = rounding(0.7335, 0.0001)
    yield Case(source, "Blockage 0.1, Froude 0.1", "", slow, 0.78, tolerance, OFF_A_PLOT, 0.7335)
    yield Case(source, "Blockage 0.1, Froude 0.5", "", fast, 0.81, rounding(0.81, 0.01))


def _generators() -> Iterator[Case]:
    source = f"Kelly 2021: energy in {BINNED_HOURS} hours (Tables 6, 7)"
    for name, printed, recomputed in (("SR2000", 7716.7, 6032.3), ("SR2000E", 112_799.8, 95_708.7)):
        study = load_study(examples()[f"kelly_{name.lower()}"])
        bare = study.updated({"generator": None, "sources": {}})
        shaft, electrical = (evaluated(at).mean_power_kw * BINNED_HOURS for at in (bare, study))
        yield Case(source, f"{name}, at the shaft", "kWh", shaft, printed, rounding(printed, 0.1))
        label, tolerance = f"{name}, generated", rounding(recomputed, 0.1)
        yield Case(source, label, "kWh", electrical, printed, tolerance, NO_GENERATOR, recomputed)


def _learning() -> Case:
    ours = 100 * (1 - float(learning_factor(0.1, 2.0, 1.0)))
    source = "Kelly 2021: learning (section 2.5.3)"
    return Case(source, "Second unit's saving at 10%", "%", ours, 10, 1e-9)
