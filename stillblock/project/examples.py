"""The project files that ship with Stillblock."""

import tomllib
from importlib.resources import files

from stillblock.project.errors import InputError, suggestion

_FOLDER = files("stillblock") / "examples"
# The tables that every project on soil needs, with nothing in them.
BLANK = """format = 1

[[machine]]

[[machine.mass]]

[soil]
"""


def example_names() -> list[str]:
    return sorted(file.name[:-5] for file in _FOLDER.iterdir() if file.name.endswith(".toml"))


def example_text(name: str) -> str:
    plain = name.strip().lower().removesuffix(".toml").replace("_", "-")
    if plain not in example_names():
        raise InputError(f'There is no example "{name}". {suggestion(plain, example_names())}')
    return (_FOLDER / f"{plain}.toml").read_text(encoding="utf-8")


def example_titles() -> dict[str, str]:
    return {name: tomllib.loads(example_text(name))["title"] for name in example_names()}
