"""The distributions that a study may give in place of a number."""

from tidalunc.study.distributions.base import Distribution
from tidalunc.study.distributions.discrete import Choice
from tidalunc.study.distributions.parsing import parse_distribution

__all__ = ["Choice", "Distribution", "parse_distribution"]
