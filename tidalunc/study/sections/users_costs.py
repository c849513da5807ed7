"""[costs] with a table for each of the user's cost models that a study names."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from pydantic import create_model

from tidalunc.costs.models import BUILT_IN, checked_model, register, users_model
from tidalunc.costs.protocol import CostModel
from tidalunc.errors import InputError, suggestion
from tidalunc.keys.catalogued import LIMITS, FieldSpec, price, quantity, table
from tidalunc.keys.fields import Section, spoken
from tidalunc.study.sections.costs import Costs

MONEY = ("currency", "price_year")
DETAILS = ("value", "label", "unit", "source", "about", *LIMITS, *MONEY)


def register_cost_model(model: CostModel | type[CostModel]) -> CostModel | type[CostModel]:
    """Let studies name this model as `costs.model`. It can be used as a class's decorator."""
    instance = checked_model(model)
    _section_for((instance,))
    register(instance)
    return model


def costs_section(written: Any) -> type[Costs]:
    """A table of a model that is not chosen is allowed, so that a sweep can switch to it."""
    if not isinstance(written, Mapping):
        return Costs
    chosen = written.get("model")
    values = chosen.get("values") if isinstance(chosen, Mapping) else [chosen]
    named = [*(values if isinstance(values, list) else ()), *(written.keys() - Costs.model_fields)]
    names = {at for at in named if isinstance(at, str)}
    models = map(users_model, sorted(names - BUILT_IN.keys()))
    found = tuple(model for model in models if model is not None)
    return _section_for(found) if found else Costs


class _Pickled(Section):
    """Its class is made afresh in another process, which then knows the models too."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, getattr(type(self), "made_by"), self.__getstate__()  # noqa: B009


def _restored(models: tuple[CostModel, ...], is_table: bool) -> Section:
    for model in models:
        if users_model(model.name) is None:
            register(model)
    section = _table_for(models[0]) if is_table else _section_for(models)
    return section.__new__(section)


@cache
def _section_for(models: tuple[CostModel, ...]) -> Any:
    for model in models:
        if hasattr(Costs, model.name) or model.name in Costs.model_fields:
            raise InputError(f"'{model.name}' is a key of [costs]. Give the model another name.")
    tables: dict[str, Any] = {model.name: table(_table_for(model)) for model in models}
    section: Any = create_model("Costs", __base__=(Costs, _Pickled), **tables)
    section.models = BUILT_IN | {model.name: model for model in models}
    section.made_by = models, False
    return section


@cache
def _table_for(model: CostModel) -> Any:
    fields: dict[str, Any] = {
        name: _parameter(model, name, given) for name, given in model.parameters.items()
    }
    section: Any = create_model(type(model).__name__, __base__=_Pickled, **fields)
    section.made_by = (model,), True
    return section


def _parameter(model: CostModel, name: str, given: Any) -> FieldSpec:
    """A price with a currency and a year is converted to each study's money."""
    is_described = isinstance(given, Mapping) and "dist" not in given
    entry = {"label": spoken(name), "source": f"The model '{model.name}'"}
    entry |= given if is_described else {"value": given}
    try:
        if not name.isidentifier() or name.startswith("_") or hasattr(Section, name):
            raise ValueError("this cannot name a parameter. Choose another name.")
        for key in entry.keys() - DETAILS:
            raise ValueError(f"'{key}' is not known. {suggestion(key, DETAILS)}")
        details = {key: at for key, at in entry.items() if key not in ("value", *MONEY)}
        annotation, _ = quantity(None, **details)  # type: ignore[arg-type]
        value = annotation.__metadata__[0].parse(entry.get("value"))
        if not entry.keys() & MONEY:
            return annotation, value
        if not isinstance(value, float) or not entry.keys() >= {*MONEY}:
            raise ValueError("a price needs a number, a currency and a price_year.")
        return price(entry)
    except ValueError as error:
        raise InputError(f"costs.{model.name}.{name}: {error}") from None
