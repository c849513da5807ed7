"""Factors made of the user's groups of inputs."""

from collections.abc import Iterable, Mapping

from tidalunc.uncertainty.space import Factor, InputSpace

GROUP_PREFIX = "group:"  # so that a group may share its name with an input or an output


def members_of(inputs: Iterable[str], groups: Mapping[str, str | None]) -> list[str]:
    """The groups of these inputs, once each. An input in no group stands for itself."""
    names = (f"{GROUP_PREFIX}{groups[name]}" if groups.get(name) else name for name in inputs)
    return list(dict.fromkeys(names))


def grouped_factors(space: InputSpace, groups: Mapping[str, str | None]) -> tuple[Factor, ...]:
    """A factor for each group. Factors must be independent, so correlated groups are merged."""
    merged: list[Factor] = []
    for factor in space.factors:
        members = set(members_of(factor.inputs, groups))
        linked = [other for other in merged if members & set(members_of(other.inputs, groups))]
        parts = [*linked, factor]
        inputs = tuple(name for name in space.names if any(name in part.inputs for part in parts))
        columns = tuple(sorted(column for part in parts for column in part.columns))
        merged = [other for other in merged if other not in linked]
        merged.append(Factor(" + ".join(members_of(inputs, groups)), inputs, columns))
    return tuple(merged)
