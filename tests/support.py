"""Small projects for the tests to vary.

Users get every design verified by the elastic model. Most tests are of the rigid model, which is
far quicker alone, so `plain` and the projects made from it say `verify = false`. A test of what
users get takes `PLAIN`, `plain_with_defaults`, `with_defaults` or `case`.
"""

from pathlib import Path

import numpy as np
import pytest

import stillblock as sb
from stillblock.constraints.rulebook import binding_rules
from stillblock.models.analysis.table import analysis_of
from stillblock.project.project import from_text

DATA = Path(__file__).parent / "data"
FOOT, INCH, POUND, LBF, G = 0.3048, 0.0254, 0.45359237, 4.4482216152605, 9.80665
PSF, HP = LBF / FOOT**2, 550 * FOOT * LBF

PLAIN = """\
format = 1
title = "Test block"

[[machine]]
name = "K-1"
speed = "300 rpm"
baseplate = { length = "3 m", width = "2 m" }

[[machine.mass]]
weight = "10 t"  # from the vendor
at = [0, 0, "1 m"]
size = ["2.5 m", "1.5 m", "2 m"]

[[machine.load]]
at = [0, 0, "0.8 m"]
fy = "20 kN"
fz = "10 kN"

[soil]
shear_modulus = "80 MPa"
poisson = 0.33
unit_weight = "18 kN/m^3"
allowable_pressure = "150 kPa"
friction = 0.35

[block]
length = "4.5 m"
width = "3.5 m"
height = "1.2 m"
"""
PLAIN_RIGID = PLAIN + "\n[analysis]\nverify = false\n"


def slow_except(cases, quick, first=False):
    """The cases of a parametrised test, of which `make test` runs only the `quick` ones."""
    assert all(case in cases for case in quick)
    slow = pytest.mark.slow(first=first)
    return [case if case in quick else pytest.param(case, marks=slow) for case in cases]


def rigid_only(project):
    """The project with `verify = false`."""
    return project.changed({"analysis.verify": False})


def with_defaults(project):
    """The project without its `verify`, so that it is verified as a user's would be."""
    return project.changed({"analysis.verify": None})


def plain(**changes):
    """A fixed design that passes, with `verify = false`. In keywords, `__` stands for a dot."""
    project = from_text(PLAIN_RIGID, "p.toml")
    return project.changed({key.replace("__", "."): value for key, value in changes.items()})


def plain_with_defaults(**changes):
    return plain(**{"analysis__verify": None} | changes)


def case(name):
    """A shipped example, or a project in tests/data."""
    path = DATA / name
    return sb.load(path) if path.exists() else sb.example(name)


def rigid_case(name):
    return rigid_only(case(name))


def fixed(project, dimensions):
    """The project with these dimensions, in m, in place of its ranges."""
    block = ("length", "width", "height", "offset_x", "offset_y")
    tables = {"block": {}, "mat": {}}
    for name, value in dimensions.items():
        tables["block" if name in block else "mat"][name] = f"{value} m"
    return project.changed({name: table or None for name, table in tables.items()})


def metres(*values):
    return [f"{value:.12e} m" for value in values]


def span(low, high, unit):
    return {"min": f"{low} {unit}", "max": f"{high} {unit}"}


def used(result):
    """Utilisation by the name of the rule."""
    return {judgement.rule.name: judgement.utilisation for judgement in result.judgements}


def rule(result, name):
    return next(judgement for judgement in result.judgements if judgement.rule.name == name)


def impedance(result, omega):
    """K and C of the first support, on its softest soil."""
    support = result.basis.installation.support
    modulus = np.array([support.modulus.low])
    return [m[0] for m in support.springs(result.analysis.body, modulus, np.array([omega]))]


def least_by_brute_force(project):
    """The least new concrete among all the designs of the grid that pass."""
    installation = project.basis.installation
    limits = project.basis.limits
    space = project.basis.space
    every = np.indices(space.counts).reshape(len(space.counts), -1).T
    least = np.inf
    for first in range(0, len(every), 20_000):
        designs = space.designs(every[first : first + 20_000])
        analysis = analysis_of(installation, designs).take(
            designs.thickness <= designs.height + 1e-9
        )
        analysis = analysis.take(installation.new_volume(analysis.designs) < least)
        for binding in sorted(
            binding_rules(installation, limits), key=lambda binding: binding.stage
        ):
            if len(analysis.designs):
                analysis = analysis.take(binding.judge(analysis, limits).worst <= 1 + 1e-9)
        least = installation.new_volume(analysis.designs).min(initial=least)
    return least


def on_layers(layers, rock=False, **changes):
    """`plain` on layers of (thickness in m, G in MPa, and perhaps a table of other keys)."""
    tables = [
        {"thickness": f"{h:.9e} m", "shear_modulus": f"{g:.9e} MPa"} | dict(*more)
        for h, g, *more in layers
    ]
    del tables[-1]["thickness"]
    depth = f"{sum(layer[0] for layer in layers):.9e} m" if rock else None
    soil = {"soil__shear_modulus": None, "soil__layer": tables, "soil__rock_depth": depth}
    return plain(**soil | changes)


def matrices(project, hz):
    """(frequencies, 6, 6): the impedance that `springs` gives on the softest soil."""
    rows = sb.springs(project, hz=hz).to_dict()["springs"][: len(hz)]
    return np.array([row["real"] for row in rows]) + 1j * np.array([row["imag"] for row in rows])


def misfit(computed, expected):
    """The greatest error of any term, over the size of the two motions that it joins."""
    size = np.sqrt(np.abs(expected.diagonal(0, -2, -1)))
    return (np.abs(computed - expected) / (size[..., :, None] * size[..., None, :])).max()


def on_piles(piles=(), **changes):
    """`plain` on 2 x 3 floating piles. In `piles`, None removes a key."""
    usual = {"diameter": "0.4 m", "length": "12 m", "tip": "floating", "rows": 2, "columns": 3}
    usual |= {"spacing": "1.5 m", "compression": "300 kN", "shear": "20 kN"}
    table = {key: value for key, value in (usual | dict(piles)).items() if value is not None}
    soil = {"shear_modulus": "30 MPa", "poisson": 0.4, "unit_weight": "18 kN/m^3"}
    return plain(**{"piles": table, "soil": soil} | changes)


HOSTILE = '<b>K</b> & "co" </script><img src=x onerror="document.title=1"> <a href="#">$x$</a>'
