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

MOST_CASES = 100_000
MOST_FREQUENCIES = 1000


def parse_values(text: str, most_steps: int) -> list[Any]:
    """From a list such as "60 MPa, 80 MPa", or from "60 MPa..100 MPa:5" for five even steps.

    Semicolons also separate a list, for values with a decimal comma.
    """
    stepped = re.fullmatch(r"(.+?)\.\.(.+):\s*(\d+)", text.strip())
    if stepped is None:
        parts = text.split(";" if ";" in text else ",")
        return [_as_toml_value(part.strip()) for part in parts if part.strip()]
    first, last = split_number(tidy(stepped[1])), split_number(tidy(stepped[2]))
    steps = int(stepped[3])
    if steps > most_steps:
        raise ValueError(
            f"it asks for {steps} steps, and the limit is {most_steps}."
            " Write a smaller number after the colon."
        )
    if not first or not last or "," in text or first.rest not in ("", last.rest) or steps < 2:
        raise ValueError(
            'write a range with one unit and two or more steps, as in "60 MPa..100 MPa:5".'
        )
    values = np.linspace(first.value, last.value, steps)
    if last.rest:
        return [f"{value:.10g} {last.rest}" for value in values]
    return [json.loads(f"{value:.10g}") for value in values]


def parse_varied(options: Sequence[str]) -> dict[str, list[Any]]:
    """From texts such as "soil.shear_modulus=60 MPa,80 MPa"."""
    varied: dict[str, list[Any]] = {}
    for option in options:
        key, _, typed = (part.strip() for part in option.partition("="))
        try:
            values = parse_values(typed, MOST_CASES)
            if not key or not values or key in varied:
                raise ValueError('name each key once, as in "soil.shear_modulus=60 MPa,80 MPa".')
        except ValueError as error:
            raise InputError(f'--vary "{option}": {error}') from None
        varied[key] = values
    return varied


def parse_frequencies(options: Sequence[str]) -> list[float]:
    """In Hz, from texts such as "0,5,10" or "0..50:26". A value may carry its own unit."""
    frequencies = []
    for option in options:
        try:
            frequencies += [_in_hz(value) for value in parse_values(option, MOST_FREQUENCIES)]
        except (ValueError, OverflowError) as error:
            raise InputError(f'--hz "{option}": {error}') from None
    return frequencies


def _in_hz(value: Any) -> float:
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    if is_number or re.fullmatch(r"[\d.]+", str(value)):
        return float(value)
    return parse(str(value), "speed")


def _as_toml_value(text: str) -> Any:
    """A number, a truth value, a list or a table if it reads as one, and otherwise the text."""
    try:
        value = tomlkit.parse(f"value = {text}")["value"].unwrap()
        json.dumps(value, allow_nan=False)
    except (ValueError, TypeError):
        return text
    return value
