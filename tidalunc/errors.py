"""The one error that means bad input, and help in wording it."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Input that cannot give a sound result. The message names the place, cause and cure."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence offering the nearest known word, or all of them when none is near."""
    options = list(known)
    nearest = get_close_matches(word.lower(), options, n=1, cutoff=0.6)
    nearest = nearest or [option for option in options if word.lower() in option][:1]
    if nearest:
        return f"Did you mean '{nearest[0]}'?"
    return f"Known: {', '.join(options)}."
