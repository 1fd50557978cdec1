"""The values of a sweep, and frequencies, as they are typed on the command line."""

import json
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import tomlkit

from stillblock.project.errors import InputError
from stillblock.project.units.numbers import split_number, tidy
from stillblock.project.units.quantities import parse


def parse_values(text: str) -> list[Any]:
    """ "60 MPa, 80 MPa", or "60 MPa..100 MPa:5" for five even steps. Semicolons also separate."""
    steps = re.fullmatch(r"(.+?)\.\.(.+):\s*(\d{1,6})", text.strip())
    if steps is None:
        return [
            _typed(part.strip()) for part in text.split(";" if ";" in text else ",") if part.strip()
        ]
    first, last = split_number(tidy(steps[1])), split_number(tidy(steps[2]))
    if (
        first is None
        or last is None
        or "," in text
        or first.rest not in ("", last.rest)
        or int(steps[3]) < 2
    ):
        raise ValueError(
            'write a range with one unit and two or more steps, as in "60 MPa..100 MPa:5".'
        )
    values = np.linspace(first.value, last.value, int(steps[3]))
    return [_typed(f"{value:.10g} {last.rest}".strip()) for value in values]


def parse_varied(options: Sequence[str]) -> dict[str, list[Any]]:
    """From texts such as "soil.shear_modulus=60 MPa,80 MPa"."""
    varied: dict[str, list[Any]] = {}
    for option in options:
        key, _, typed = (part.strip() for part in option.partition("="))
        try:
            values = parse_values(typed)
            if not key or not values or key in varied:
                raise ValueError('name each key once, as in "soil.shear_modulus=60 MPa,80 MPa".')
        except ValueError as error:
            raise InputError(f'--vary "{option}": {error}') from None
        varied[key] = values
    return varied


def _typed(text: str) -> Any:
    try:
        value = tomlkit.parse(f"value = {text}")["value"].unwrap()
        json.dumps(value, allow_nan=False)
    except (ValueError, TypeError):
        return text
    return value


def parse_frequencies(options: Sequence[str]) -> list[float]:
    """In Hz, from texts such as "0,5,10" or "0..50:26". A value may carry its own unit."""
    found = []
    for option in options:
        try:
            for value in parse_values(option):
                plain = isinstance(value, int | float) and not isinstance(value, bool)
                bare = re.fullmatch(r"[\d.]+", str(value))
                found.append(float(value) if plain or bare else parse(str(value), "speed"))
        except (ValueError, OverflowError) as error:
            raise InputError(f'--hz "{option}": {error}') from None
    return found
