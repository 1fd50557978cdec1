"""Frames, against published examples, closed forms and the solid."""

from itertools import pairwise

import numpy as np
import pytest
from scipy.linalg import eigh
from scipy.signal import lsim

import stillblock as sb
from stillblock.concrete.codes import aci_318
from stillblock.concrete.structures.table_top.forces import member_forces
from stillblock.models.structures.frame.beams import Beam, Material, frame_matrices
from tests.frames import both_models, generated_frame, small_frame, table_top
from tests.support import FOOT, INCH, LBF, G, metres, rule, span, used, with_defaults

# Of a frame in the plane of x and z: the motions along those, and the turn about y.
IN_PLANE = np.array([0, 2, 4])


def plane_frame(corners, joints, section, material, held):
    """K and M with twelve beams to a member. `held` gives each held corner's held freedoms."""
    nodes = [(x, 0, z) for x, z in corners]
    members = []
    for start, end in joints:
        inner = np.linspace(nodes[start], nodes[end], 13)[1:-1]
        chain = [start, *range(len(nodes), len(nodes) + 11), end]
        nodes += inner.tolist()
        sides = section(nodes[start][0] == nodes[end][0])
        members += [Beam(a, b, *sides) for a, b in pairwise(chain)]
    fixed = {6 * node + freedom for node, freedoms in held.items() for freedom in freedoms}
    free = [n for n in (6 * np.arange(len(nodes))[:, None] + IN_PLANE).ravel() if n not in fixed]
    return frame_matrices(np.array(nodes, float), members, material)[:, free][..., free], free


def test_afnors_portal_frame_with_a_cross_beam():
    """SDLX 01/89, read second-hand."""
    corners = [(x, z) for z in (0, 0.36, 0.81) for x in (0, 0.6)]
    joints = [(0, 2), (2, 4), (1, 3), (3, 5), (2, 3), (4, 5)]
    held = dict.fromkeys((0, 1), IN_PLANE)
    steel = Material(210e9, 0.3, 7850)
    (k, m), _ = plane_frame(corners, joints, lambda _: (0.029, 0.0048), steel, held)
    frequencies = np.sqrt(eigh(k, m, eigvals_only=True)[:6]) / (2 * np.pi)
    assert frequencies == pytest.approx([8.75, 29.35, 43.71, 56.12, 95.88, 102.37], rel=0.003)


def test_pazs_machine_on_pinned_columns():
    """Read second-hand. The columns are rectangles of the same second moment."""
    depth, height = 0.12, 15 * FOOT
    width = 69.2 * INCH**4 * 12 / depth**3
    steel = Material(29e6 * LBF / INCH**2, 0.3, 1e-6)
    corners = [(0, 0), (9, 0), (0, height), (9, height)]
    joints = [(0, 2), (1, 3), (2, 3)]
    held = dict.fromkeys((0, 1), (0, 2))
    (k, _), free = plane_frame(
        corners, joints, lambda up: (width, depth) if up else (3, 3), steel, held
    )
    spring = 1 / np.linalg.inv(k)[free.index(12), free.index(12)]
    mass = 15e3 * LBF / G
    moved = 2000 * LBF / abs(spring - mass * 5.3**2 + 0.1j * np.sqrt(spring * mass) * 5.3)
    assert spring * INCH / LBF == pytest.approx(2064.6, rel=0.003)
    assert np.sqrt(spring / mass) / (2 * np.pi) == pytest.approx(1.160, rel=0.003)
    assert (moved / INCH, spring * moved / LBF) == pytest.approx((2.031, 4193), rel=0.006)


def on_stiff_ground(**changes):
    springs = dict.fromkeys("xyz", "1e12 N/m") | dict.fromkeys(("rx", "ry", "rz"), "1e13 N*m/rad")
    soil = {"allowable_pressure": "300 kPa", "friction": 0.5}
    held = {"springs": {"stiffness": springs, "damping": 0.05}, "soil": soil}
    return table_top((5, 5, 1.5), (2, 2, 0.4, 0.4, 6), (6, 6, 1.5), **held | changes)


ABOVE = 20e3 + 2400 * (5 * 5 * 1.5 + 4 * 0.16 * 6 * 13 / 35) * 10 / G
SWAY = np.sqrt(4 * 30e9 * 0.4**4 / 6**3 / ABOVE) / (2 * np.pi)


def test_four_slender_columns_sway_a_little_below_the_closed_form():
    for frequencies in both_models(on_stiff_ground(analysis__verify=True)):
        assert 0.93 * SWAY < frequencies[0] <= frequencies[1] < SWAY


def test_the_columns_share_the_loads_as_statics_does():
    forces = member_forces(sb.check(on_stiff_ground(machine__load=None)).analysis)
    weight, machine = 20e3 * G + 24e3 * (37.5 + 4 * 0.16 * 6), 20e3 * G
    assert forces.axial[0, 0, :, 1] == pytest.approx(1.4 * weight / 4, rel=1e-3)
    assert forces.axial[0, 1, :, 1] == pytest.approx((1.4 * weight + 0.8 * machine) / 4, rel=1e-3)
    shear = (forces.shears - forces.shears[:, :1])[0, 2, :, 1]
    assert shear == pytest.approx(1.6 * 0.25 * machine / 4, rel=1e-3)
    assert (forces.moments - forces.moments[:, :1])[0, 2, :, 0] == pytest.approx(
        3 * shear, rel=0.06
    )


def test_on_stiff_ground_the_columns_carry_a_slow_pulse_of_torque_as_a_static_one():
    torque = {"at": [0, 0, 0], "mx": "1000 kN*m"}
    pulse = torque | {"kind": "half-sine", "duration": "3 s"}

    def added(**load):
        result = sb.check(on_stiff_ground(machine__load=None, **load))
        normal, in_the_case = member_forces(result.analysis).axial[0, :2].max(axis=(1, 2))
        return in_the_case - normal

    static = added(load_case={"name": "torque", "load": torque})
    assert static == pytest.approx(1.6 * 1000e3 / 4.6 / 2, rel=0.05)
    # The load counts once as it acts, and once more by the motion that it causes.
    assert 1 <= added(machine__transient=pulse) / static < 2.2


def test_a_narrow_deck_bends_as_a_beam():
    """Its slender columns hardly hold its ends."""
    result = sb.check(
        table_top((9, 1.2, 0.8), (2, 2, 0.3, 0.3, 3), (10, 3, 1), 2, machine__load=None)
    )
    load, span = 1.4 * (24e3 * 1.2 * 0.8 + 2e3 * G / 8.4), 8.7
    forces = member_forces(result.analysis)
    ends = 2 * (forces.moments[0, 0, :, 1].max() + 0.4 * forces.shears[0, 0, :, 0].max())
    sagging, _, shear = 1.2 * forces.deck[0, 0, 0]
    assert 1 <= sagging / (load * span**2 / 8 - ends) <= 1.15
    assert 0.85 <= shear / (load * span / 2) <= 1.6


@pytest.mark.parametrize("ratio", [0.01, 0.03])
@pytest.mark.parametrize(("side", "strength"), [(0.3, 25e6), (0.6, 30e6), (1.5, 50e6)])
def test_a_columns_strength_against_twelve_bars(ratio, side, strength):
    steel = ratio * side**2
    edge = np.linspace(0.08, side - 0.08, 4)
    bars = np.concatenate([edge[[0, -1]].repeat(4), edge[1:-1].repeat(2)])
    share = np.clip(0.85 - 0.05 * (strength / 1e6 - 28) / 7, 0.65, 0.85)
    for neutral in side * np.geomspace(0.1, 1.1, 20):
        block = min(share * neutral, side)
        stress = np.clip(600e6 * (1 - bars / neutral), -420e6, 420e6) - 0.85 * strength * (
            bars < block
        )
        forces = np.append(stress * steel / 12, 0.85 * strength * side * block)
        moment = forces @ (side / 2 - np.append(bars, block / 2))
        ours = aci_318.column_moment(forces.sum(), side, side, steel, 0.08, (strength, 420e6))
        # Bars that are spread evenly have a little less lever than twelve with one at each corner.
        assert 0.8 * moment < ours < 1.01 * moment


@pytest.mark.slow
@pytest.mark.parametrize("seed", [100, 101, 105])
def test_the_frame_model_has_the_solids_six_lowest_modes(seed):
    frame, solid = both_models(generated_frame(np.random.default_rng(seed)))
    assert frame == pytest.approx(solid, rel=0.1)


@pytest.mark.slow
def test_a_thin_slab_twists_under_stout_columns():
    """Were it rigid, the frame's torsion would be over a tenth too fast."""
    project = table_top(
        (11, 3.5, 0.8), (2, 3, 0.8, 1.1, 7), (11.4, 4.5, 1.15), 60, analysis__verify=True
    )
    frame, solid = both_models(project)
    assert frame[2] == pytest.approx(solid[2], rel=0.04)


def bands(result, model=None):
    return [(p.min_hz, p.magnification, p.motion[-1]) for p in (model or result).resonance_bands]


@pytest.mark.slow
def test_four_slender_pedestals_as_a_frame_sway_near_4_hz_and_bounce_near_50():
    columns = {"at": [metres(x, y) for x in (3, -3) for y in (1.6, -1.6)]}
    columns |= {"length": "0.6 m", "width": "0.6 m", "height": "6 m"}
    project = table_top(
        (7, 4, 1),
        (2, 2, 0.6, 0.6, 6),
        (8, 7, 2.2),
        90 - 28 * 24 / G,
        60,
        columns=columns,
        machine__speed="3000 rpm",
        machine__load__at=[0, 0, "0.5 m"],
        analysis__verify=True,
    )
    result = sb.check(project)
    for resonances in (bands(result), bands(result, result.verification)):
        assert any(3 < hz < 5 and height > 5 and way == "y" for hz, height, way in resonances)
        assert any(35 < hz < 60 and height > 2 and way == "z" for hz, height, way in resonances)
    assert used(result)["frequency-ratio"] > 1


def test_a_fan_on_thin_columns_sways_between_free_and_fixed_tops():
    """With free tops they would sway at 2.5 Hz, and with fixed ones at 4.8 Hz."""
    frame = ((4.3, 2.3, 0.3), (2, 2, 0.4, 0.4, 5.7), (7, 6, 1.3), 12, 80)
    result = sb.check(table_top(*frame, machine__speed="300 rpm"))
    assert any(2.5 < hz < 4.8 and height > 5 and way == "y" for hz, height, way in bands(result))
    assert used(result)["run-up-amplitude"] > 1


def test_a_resonance_that_no_load_drives_forbids_nothing():
    sway = sb.check(on_stiff_ground()).mode_list[0].min_hz
    speed = {"machine__speed": f"{60 * sway:.2f} rpm"}
    low = [0, 0, "-0.75 m"]
    across, upright = (
        sb.check(on_stiff_ground(machine__load={"at": low, way: "1 kN"}, **speed))
        for way in ("fy", "fz")
    )
    assert used(upright)["frequency-ratio"] < 1 < used(across)["frequency-ratio"]
    assert across.resonance_bands[0].magnification == pytest.approx(1 / (2 * 0.02), rel=0.03)
    assert across.amplitude_m == pytest.approx(
        1e3 / ABOVE / (2 * np.pi * sway) ** 2 / 0.04, rel=0.05
    )


def test_run_up_through_the_sway_is_judged_by_its_amplitude():
    result = sb.check(on_stiff_ground(machine__load={"at": [0, 0, "-0.75 m"], "fy": "40 kN"}))
    unbalance = 40e3 / (2 * np.pi * 25) ** 2
    assert rule(result, "run-up-amplitude").demand == pytest.approx(
        unbalance / ABOVE / 0.04, rel=0.05
    )
    assert used(result)["run-up-amplitude"] > 1


def test_a_deck_on_isolators_bounces_as_one_mass():
    isolators = {"stiffness": "3000 kN/m", "damping": 0.1, "capacity": "200 kN"}
    pulse = {"kind": "half-sine", "at": [0, 0, 0], "fz": "50 kN", "duration": "40 ms"}
    project = small_frame(
        isolators=isolators, machine__transient=pulse, soil__shear_modulus="900 MPa"
    )
    result = sb.check(with_defaults(project))
    mass = 8e3 + 4 * 3 * 0.7 * 24e3 / G
    times = np.arange(0, 1, 1e-4)
    omega = np.sqrt(12e6 / mass)
    force = 50e3 * np.sin(np.pi * times / 0.04) * (times < 0.04)
    expected = np.abs(lsim(([1 / mass], [1, 0.2 * omega, omega**2]), force, times)[1]).max()
    for model in (result.analysis, result.verification.analysis):
        assert model.unsteady[0].transients[0].amplitude.max() == pytest.approx(expected, rel=0.01)
    assert rule(result, "deck-isolators").demand > mass * G / 4 + 0.99 * 3e6 * expected


def test_a_column_that_resonates_by_itself_is_judged():
    column_hz = 22.37 / (2 * np.pi * 6**2) * np.sqrt(30e9 * 0.4**2 / 12 / (24e3 / G))
    speeds = span(round(40 * column_hz), round(62 * column_hz), "rpm")
    result = sb.check(on_stiff_ground(machine__speed=speeds, analysis__verify=True))
    for judged in (rule(result, "amplitude"), rule(result.verification, "amplitude")):
        assert judged.governs["point"].startswith("middle of column")
        assert 0.75 * column_hz < judged.governs["speed_hz"] < column_hz
    swaying = 1.6 * 6 * 30e9 * 0.4**4 / 12 / 6**2 * result.amplitude_m
    assert member_forces(result.analysis).moments[0, 0].max() > 4 * swaying
