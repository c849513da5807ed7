"""A study's uncertain inputs, as the samplers see them."""

from collections.abc import Mapping
from typing import Any

from tidalunc.arrays import Array
from tidalunc.errors import InputError
from tidalunc.model.model import Model
from tidalunc.study.study import Study
from tidalunc.uncertainty.space import Correlation, InputSpace


def input_space(study: Study) -> InputSpace:
    try:
        return InputSpace(study.uncertain, correlations_of(study))
    except InputError as error:
        cause = str(error).removeprefix("correlations: ")
        raise study.origin.error("correlations", cause) from None


def correlations_of(study: Study) -> list[Correlation]:
    """Those between two uncertain inputs. One with a fixed input has no effect."""
    uncertain = study.uncertain.keys()
    return [
        (pair.between[0], pair.between[1], pair.rank)
        for pair in study.schema.correlations
        if set(pair.between) <= uncertain
    ]


def named_draws(model: Model, inputs: Mapping[str, Array]) -> dict[str, Any]:
    """The draws as a user reads them: a choice between names holds the names."""
    import pandas as pd

    draws: dict[str, Any] = dict(inputs)
    for path, choice in model.options.items():
        if not choice.is_numeric:
            draws[path] = pd.Categorical.from_codes(inputs[path].astype(int), list(choice.values))
    return draws
