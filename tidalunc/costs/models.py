"""The one table of cost models: ours, and those that users register."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from importlib.metadata import entry_points

from tidalunc.costs.coles.model import Coles
from tidalunc.costs.custom.model import Custom
from tidalunc.costs.forecast.model import Forecast
from tidalunc.costs.petri.model import Petri
from tidalunc.costs.protocol import CostModel
from tidalunc.costs.sam.model import Sam
from tidalunc.costs.segura.model import Segura
from tidalunc.errors import InputError

BUILT_IN: dict[str, CostModel] = {
    at.name: at for at in (Petri(), Segura(), Coles(), Forecast(), Sam(), Custom())
}
DEFAULT = Petri.name
TURBINE_MODELS = tuple(
    name for name, at in BUILT_IN.items() if type(at).turbine_bill is not CostModel.turbine_bill
)
ENTRY_POINTS = "tidalunc.cost_models"

_registered: dict[str, CostModel] = {}
_kept: ContextVar[Mapping[str, CostModel] | None] = ContextVar("kept_models", default=None)


def register(model: CostModel) -> None:
    """A later model of the same name takes the earlier one's place in new studies."""
    _registered[model.name] = model


@contextmanager
def kept_models(models: Mapping[str, CostModel]) -> Iterator[None]:
    """Studies made within this take these models, whatever was registered by their names."""
    token = _kept.set({**(_kept.get() or {}), **models})
    try:
        yield
    finally:
        _kept.reset(token)


def checked_model(model: CostModel | type[CostModel]) -> CostModel:
    model = model() if isinstance(model, type) else model
    if not isinstance(model, CostModel) or type(model).bill is CostModel.bill:
        raise InputError(
            f"{model!r} is not a cost model. Subclass tidalunc.CostModel, with a bill."
        )
    name = getattr(model, "name", None)
    if not isinstance(name, str) or not re.fullmatch(r"[a-z][a-z0-9_]*", name):
        raise InputError(f"{type(model).__name__} needs a name such as 'my_costs', not {name!r}.")
    if name in BUILT_IN:
        raise InputError(f"'{name}' is one of tidalunc's own cost models. Choose another name.")
    return model


def users_model(name: str) -> CostModel | None:
    """An installed package's code is loaded only when a study asks for its model."""
    if name in (kept := _kept.get() or {}):
        return kept[name]
    if name not in _registered and name not in BUILT_IN:
        for point in entry_points(group=ENTRY_POINTS, name=name):
            try:
                model = checked_model(point.load())
            except (ImportError, AttributeError) as error:
                raise InputError(f"the cost model '{name}' cannot be loaded: {error}") from error
            if model.name != name:
                raise InputError(f"the entry point '{name}' gives a model named '{model.name}'.")
            register(model)
    return _registered.get(name)


def known_names() -> list[str]:
    installed = (point.name for point in entry_points(group=ENTRY_POINTS))
    return list(dict.fromkeys([*BUILT_IN, *_registered, *installed]))
