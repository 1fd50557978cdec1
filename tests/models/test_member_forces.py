"""Bolts, and the pressures and joint of a retrofit, by hand."""

from dataclasses import replace

import numpy as np
import pytest

import stillblock as sb
from stillblock.models.analysis.table import analysis_of
from stillblock.models.forces.contact_pressure import corner_pressures
from stillblock.models.forces.joint import joint_forces
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.extended_block import ExtendedBlock
from stillblock.models.structures.structure import Site
from tests.support import G, metres, plain

BOLTS = {"at": [metres(x, y) for x in (-1, 1) for y in (-0.8, 0.8)], "friction": 0.2}
WEIGHT = 10e3 * G + 18.9 * 24e3
# With a wing 1.5 m long and 0.5 m thick at +x, the base is 6 m by 3.5 m.
AREA, IX, IY, WING = 21.0, 6 * 3.5**3 / 12, 3.5 * 6**3 / 12, 0.5 * 24e3
REACTION = np.array([[30e3, 40e3, 21e3, 15e3, 60e3, 25e3]])


def bolts(**changes):
    return sb.check(plain(machine__anchors=BOLTS, **changes)).to_dict()["anchors"][0]


def test_bolts_under_pitch_and_twist():
    push = {"at": [0, 0, 0], "my": "200 kN*m", "mz": "30 kN*m"}
    forces = bolts(machine__idle=True, machine__static_load=push)
    assert forces["tension_n"] == pytest.approx(200e3 / (2 * 2) - 10e3 * G / 4)
    assert forces["shear_n"] == pytest.approx(30e3 / (4 * np.hypot(1, 0.8)))


def test_bolts_take_the_machines_own_load_and_its_inertia():
    forces = bolts(machine__load={"at": [0, 0, 0], "fz": "200 kN"}, soil__damping=0.1)
    mass = WEIGHT / G
    spring = 4 * 80e6 * np.sqrt(15.75 / np.pi) / 0.67
    omega = 10 * np.pi
    moved = 200e3 / abs(spring - mass * omega**2 + 0.2j * np.sqrt(spring * mass) * omega)
    assert forces["tension_n"] == pytest.approx((200e3 + 10e3 * (omega**2 * moved - G)) / 4)


def retrofit(site):
    installation = replace(plain().basis.installation, structure=ExtendedBlock(site=site))
    design = Designs.of(length=4.5, width=3.5, height=1.2, thickness=0.5, extent_x_plus=1.5)
    return analysis_of(installation, design)


def test_old_concrete_bears_the_weight_and_the_whole_base_the_shaking():
    pressures = corner_pressures(retrofit(Site(0.2, 0.0, water_depth=0.6)), 0, REACTION)
    from_centroid = np.array([1.5, 3, 3, 1.5, 3, 3, 3, 3])
    shaking = 21e3 / AREA + 15e3 * 1.75 / IX + 60e3 * from_centroid / IY
    static = np.repeat([WEIGHT / 15.75, WING], 4)
    assert pressures.greatest[0] == pytest.approx(static + shaking)
    assert pressures.least[0] == pytest.approx(static - shaking - 0.4 * 1000 * G)


def test_a_wing_is_a_cantilever_under_a_trapezium_of_load():
    analysis = retrofit(Site())
    analysis.reactions = (REACTION,)
    analysis.accelerations = lambda at: np.tile([0.3 * G, 0.4 * G, 0.2 * G], (1, len(at), 1))
    (joint,) = joint_forces(analysis)
    root = 21e3 / AREA + 15e3 * 1.75 / IX + 60e3 * 1.5 / IY + 0.2 * WING
    rise = 60e3 * 1.5 / IY
    assert joint.shear == pytest.approx(root * 1.5 + rise * 1.5 / 2)
    assert joint.moment == pytest.approx(root * 1.5**2 / 2 + rise * 1.5**2 / 3)
    drag = 50e3 / AREA + 25e3 * np.hypot(3, 1.75) / (IX + IY)
    assert joint.in_plane == pytest.approx((drag + 0.5 * WING) * 1.5)
    assert (joint.hanging_shear, joint.hanging_moment) == pytest.approx((18e3, 13.5e3))
