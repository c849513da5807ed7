"""How the doubt is explored: [sampling] and [[correlations]]."""

from typing import Annotated, Literal

from pydantic import Field

from tidalunc.study.fields import Key, Section

# Every draw is kept: this many fill about 2 GB.
MOST_SAMPLES = 10_000_000


class Sampling(Section):
    samples: Annotated[int, Field(ge=32, le=MOST_SAMPLES), Key("Samples")] = 65_536
    seed: Annotated[int, Field(ge=0), Key("Seed")] = 1
    method: Annotated[Literal["sobol", "lhs", "random"], Key("Sampling method")] = "sobol"
    sensitivity: Annotated[Literal["sobol", "none"], Key("Sensitivity method")] = "sobol"
    sensitivity_samples: Annotated[
        Annotated[int, Field(ge=32, le=1_048_576)] | None,
        Key("Base samples for sensitivity", about="Default: samples, up to 16,384."),
    ] = None
    yield_method: Annotated[
        Literal["shortcut", "hourly"],
        Key("Yield method", about="The shortcut is checked against the hours in each run."),
    ] = "shortcut"
    yield_tolerance: Annotated[
        float, Field(ge=1e-6, le=0.01), Key("Tolerance of the shortcut", "fraction")
    ] = 0.001

    @property
    def base_samples(self) -> int:
        return self.sensitivity_samples or min(self.samples, 16_384)


class Correlation(Section):
    between: Annotated[list[str], Field(min_length=2, max_length=2), Key("Correlated inputs")]
    rank: Annotated[float, Field(ge=-1, le=1), Key("Spearman's rank correlation")]
    source: Annotated[str | None, Key("Source of the correlation")] = None
