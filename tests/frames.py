"""Table-tops for the tests and the benchmarks to vary."""

import numpy as np
from scipy.linalg import eigh

import stillblock as sb
from stillblock.constraints.verification import elastic_analysis
from stillblock.models.structures.designs import Designs
from stillblock.studies.check.job import fixed_design
from tests.support import metres

SOIL = {"poisson": 0.33, "unit_weight": "18 kN/m^3", "allowable_pressure": "250 kPa"}


def table_top(deck, columns, slab, /, tonnes=20, modulus=100, **changes):
    """A deck and a slab of three sizes each, in m. `columns` are the rows, the number in each,
    their two sides and their height. It says `verify = false`. In keywords, `__` stands for a dot.
    """
    plate = (deck[0] - 0.6, deck[1] - 0.6)
    mass = {"weight": f"{tonnes:.4f} t", "at": metres(0, 0, 0.8), "size": metres(*plate, 1.6)}
    load = {"at": metres(0.3, 0, 0.8), "fy": "4 kN", "fz": "4 kN"}
    baseplate = dict(zip(("length", "width"), metres(*plate), strict=True))
    sizes = dict(zip(("length", "width", "height"), metres(*columns[2:]), strict=True))
    project = sb.Project(
        machine={"speed": "1500 rpm", "baseplate": baseplate, "mass": mass, "load": load},
        soil=SOIL | {"shear_modulus": f"{modulus:.4f} MPa", "friction": 0.45},
        deck=dict(zip(("length", "width", "thickness"), metres(*deck), strict=True)),
        columns={"rows": columns[0], "per_row": columns[1]} | sizes,
        block=dict(zip(("length", "width", "height"), metres(*slab), strict=True)),
        analysis={"verify": False},
    )
    return project.changed({key.replace("__", "."): value for key, value in changes.items()})


def small_frame(**changes):
    return table_top((4, 3, 0.7), (2, 2, 0.5, 0.5, 3.5), (4.6, 3.8, 0.8), 8, **changes)


def generated_frame(random):
    """Of usual proportions, with a slab as thin as the rules allow or up to half as thick again."""
    per_row = int(random.integers(2, 5))
    width = random.uniform(3, 7)
    height = random.uniform(3, 8)
    span = random.uniform(3, 6)
    length = span * (per_row - 1) + 1
    sides = height / random.uniform(4.5, 10, 2)
    sides = np.minimum(sides, min(span, width) / 3.5)
    plan = np.array([length, width]) + random.uniform(0, 2.5, 2)
    depth = max(0.6, plan.min() / 5, plan.max() / 10) * random.uniform(1, 1.5)
    deck = np.round([length, width, max(span, width) / random.uniform(3, 6)], 2)
    changes = {
        "analysis__verify": True,
        "machine__mass__at": metres(*random.uniform(-0.3, 0.3, 2), 0.8),
    }
    if random.random() < 0.6:
        bay = (length - sides[0]) / (per_row - 1)
        opening = metres(0.5 * bay, 0.4 * width)
        at = metres(round((sides[0] + bay - length) / 2, 2), 0)
        changes["deck__opening"] = {"length": opening[0], "width": opening[1], "at": at}
    tonnes = deck[0] * deck[1] * random.uniform(0.7, 2.5)
    if random.random() < 0.2:
        spring = (
            (tonnes + 2.4 * deck.prod()) / (2 * per_row) * (2 * np.pi * random.uniform(3, 6)) ** 2
        )
        changes["isolators"] = {"stiffness": f"{spring:.0f} kN/m", "capacity": "3000 kN"}
    columns = (2, per_row, *sides.round(2), round(height, 2))
    return table_top(
        deck, columns, np.round([*plan, depth], 2), tonnes, random.uniform(50, 300), **changes
    )


def both_models(project, fineness=1.0):
    """The six lowest undamped frequencies in Hz: of the frame model, and of the solid."""
    basis = project.basis
    design = Designs.of(**fixed_design(project))
    elastic = elastic_analysis(basis.installation, basis.limits, design, fineness)
    model = elastic.models[0]
    at_rest = model.system(np.array([model.support.modulus.low]), np.zeros(1))[0].real
    solid = eigh(model.reduction.mass, at_rest, eigvals_only=True)[:-7:-1] ** -0.5
    return elastic.modes[0].soft[0] / (2 * np.pi), solid / (2 * np.pi)
