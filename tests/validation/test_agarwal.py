"""Agarwal (1989), cases 1 to 5. He gives lumped properties, so the models are built directly."""

import csv

import numpy as np
import pytest

from stillblock.models.analysis.table import analysis_of
from stillblock.models.arrays import Span
from stillblock.models.dynamics.resonance.mode_shapes import mode_shapes
from stillblock.models.ground.soil import Soil
from stillblock.models.installation import Installation
from stillblock.models.machines.loads import Load
from stillblock.models.machines.machine import Machine, Mass
from stillblock.models.structures.block import Block
from stillblock.models.structures.designs import Designs
from stillblock.models.supports.footings.on_soil import OnSoil
from tests.support import DATA, G, plain

ROWS = list(csv.DictReader((DATA / "agarwal-1989.csv").read_text().splitlines()))
TF = 1000 * G
PLANES = {"vertical": [2], "torsion": [5], "xz": [0, 4], "yz": [1, 3]}


def computed(row):
    # An inertia that he does not print belongs to a plane that he does not analyse.
    v = {key: float(row[key] or 50) for key in list(row)[2:-2]}
    inertia = tuple(TF * v[f"inertia_{axis}_tf_m_s2"] for axis in "xyz")
    mass = Mass("all", 1000 * v["weight_tf"], (0, 0, v["cg_height_m"] - 1), inertia)
    hz = v["rpm"] / 60
    load = Load("load", 1, (0, 0, 0), (0, 0, TF * v["force_z_tf"], 0, 0, 0), (None,) * 6, hz)
    soil = Soil(Span.at(TF * v["shear_modulus_tf_m2"]), 0.33, 1.8 * TF, 0, np.inf)
    support = OnSoil(row["method"], soil)
    machine = Machine("m", Span.at(hz), (1, 1), masses=(mass,), loads=(load,))
    analysis = analysis_of(
        Installation(
            (machine,),
            (support,),
            Block(unit_weight=0),
            detailing=plain().basis.installation.detailing,
        ),
        Designs.of(length=v["length_x_m"], width=v["width_y_m"], height=1),
    )
    if row["quantity"] == "vertical_amplitude_mm":
        return 1000 * analysis.vibrations[0].amplitude[0, 2]
    plane = PLANES[row["quantity"].split("_")[0]]
    shapes = mode_shapes(support, analysis.body, soil.modulus.low, analysis.modes[0].soft[0])
    roots = [shape.omega / (2 * np.pi) for shape in shapes if shape.shares[plane].sum() > 0.5]
    return roots[-1] if "upper" in row["quantity"] else roots[0]


def test_all_sixty_results_are_here():
    assert len(ROWS) == 60


@pytest.mark.parametrize("row", ROWS, ids=lambda r: f"{r['case']}-{r['method']}-{r['quantity']}")
def test_printed_result(row):
    if row["quantity"].endswith("hz"):
        printed = pytest.approx(float(row["printed"]), rel=0.002)
    else:
        last_digit = 10.0 ** -len(row["printed"].split(".")[1])
        printed = pytest.approx(float(row["printed"]), rel=0.04, abs=last_digit / 2)
    assert computed(row) == printed
