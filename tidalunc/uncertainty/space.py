"""The joint distribution of the uncertain inputs, as a map from the unit cube."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass

import numpy as np

from tidalunc.arrays import Array
from tidalunc.errors import InputError, suggestion
from tidalunc.uncertainty.blocks import Block, GaussianCopula, IndependentInput, Marginal

Correlation = tuple[str, str, float]
Ranks = dict[frozenset[str], float]


@dataclass(frozen=True)
class Factor:
    """An input, or a group of dependent inputs, that is independent of all the rest."""

    name: str
    inputs: tuple[str, ...]
    columns: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class JointDraws:
    """A block of equally likely joint draws, such as a posterior's. One coordinate picks one."""

    draws: Mapping[str, Array]
    dimensions = 1

    @property
    def inputs(self) -> tuple[str, ...]:
        return tuple(self.draws)

    def transform(self, unit: Array) -> dict[str, Array]:
        count = len(self.draws[self.inputs[0]])
        rows = np.minimum((unit[:, 0] * count).astype(int), count - 1)
        return {name: values[rows] for name, values in self.draws.items()}


class InputSpace:
    """Named inputs, each with a `ppf`, and Spearman rank correlations between pairs of them."""

    def __init__(
        self, marginals: Mapping[str, Marginal], correlations: Sequence[Correlation] = ()
    ) -> None:
        self.names = tuple(marginals)
        ranks = _checked_ranks(self.names, correlations)
        self.blocks = [_block(group, marginals, ranks) for group in _groups(self.names, ranks)]
        self.dimensions = sum(block.dimensions for block in self.blocks)
        self.factors = tuple(_factors(self.blocks))

    def around(self, names: Collection[str]) -> "InputSpace":
        """The space of these inputs and of all that are correlated with them."""
        return self._of([block for block in self.blocks if set(block.inputs) & set(names)])

    def with_block(self, new: Block) -> "InputSpace":
        """A copy in which `new` takes the place of the blocks that hold its inputs."""
        kept = [block for block in self.blocks if not set(block.inputs) & set(new.inputs)]
        return self._of([new, *kept])

    def _of(self, blocks: list[Block]) -> "InputSpace":
        space, held = copy(self), {name for block in blocks for name in block.inputs}
        space.names = tuple(name for name in self.names if name in held)
        space.blocks, space.factors = blocks, tuple(_factors(blocks))
        space.dimensions = sum(block.dimensions for block in blocks)
        return space

    def transform(self, unit: Array) -> dict[str, Array]:
        """The draws at points of the unit cube. Each draw depends on its own row alone."""
        if unit.ndim != 2 or unit.shape[1] != self.dimensions:
            raise ValueError(f"expected points of shape (n, {self.dimensions}), not {unit.shape}")
        draws: dict[str, Array] = {}
        for block, factor in zip(self.blocks, self.factors, strict=True):
            draws |= block.transform(unit[:, factor.columns[0] : factor.columns[-1] + 1])
        return {name: np.ascontiguousarray(draws[name], dtype=float) for name in self.names}


def _checked_ranks(names: Sequence[str], correlations: Sequence[Correlation]) -> Ranks:
    ranks: Ranks = {}
    for first, second, rank in correlations:
        for name in (first, second):
            if name not in names:
                raise InputError(
                    f"correlations: '{name}' is not an uncertain input. Give it a distribution "
                    f"or correct the name. {suggestion(name, names) if names else ''}".rstrip()
                )
        if first == second:
            raise InputError(f"correlations: {first} is paired with itself. Name two inputs.")
        if not -1 <= rank <= 1:
            raise InputError(
                f"correlations: the rank between {first} and {second} is {rank:g}. "
                "It must lie between -1 and 1."
            )
        earlier = ranks.setdefault(frozenset((first, second)), rank)
        if earlier != rank:
            raise InputError(
                f"correlations: {first} and {second} are paired twice, with ranks {earlier:g} "
                f"and {rank:g}. Keep one."
            )
    return {pair: rank for pair, rank in ranks.items() if rank != 0}


def _groups(names: Sequence[str], ranks: Ranks) -> list[tuple[str, ...]]:
    """The inputs that chains of correlations link, in the order of `names`."""
    linked = {name: {name} for name in names}
    for first, second in ranks:
        merged = linked[first] | linked[second]
        linked |= dict.fromkeys(merged, merged)
    groups = (tuple(other for other in names if other in linked[name]) for name in names)
    return list(dict.fromkeys(groups))


def _block(group: Sequence[str], marginals: Mapping[str, Marginal], ranks: Ranks) -> Block:
    if len(group) == 1:
        return IndependentInput(group[0], marginals[group[0]])
    matrix = np.array([[ranks.get(frozenset((a, b)), 0.0) for b in group] for a in group])
    return GaussianCopula({name: marginals[name] for name in group}, matrix + np.eye(len(group)))


def _factors(blocks: Sequence[Block]) -> Iterator[Factor]:
    start = 0
    for block in blocks:
        columns = tuple(range(start, start + block.dimensions))
        yield Factor(" + ".join(block.inputs), block.inputs, columns)
        start += block.dimensions
