"""What must be true of the impedance on any layers, and of the ways in which soil is given."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import stillblock as sb
from stillblock.models.ground import plane_strain
from tests.support import G, matrices, metres, misfit, on_layers, plain, rule, span, used

HZ = [0, 7, 18]
TWO = [(2, 40), (1, 150)]
FULL = {"soil__radiation_share": 1}
LAYER = st.tuples(
    st.sampled_from([0.05, 0.4, 1.5, 4.0]),
    st.sampled_from([8, 30, 90, 400]),
    st.fixed_dictionaries(
        {
            "poisson": st.sampled_from([0.2, 0.35, 0.499]),
            "material_damping": st.sampled_from([0.03, 0.06]),
        }
    ),
)
PROFILE = st.lists(LAYER, min_size=1, max_size=4)
# A quarter of a turn about z, from x towards y.
QUARTER = np.kron(np.eye(2), [[0, -1, 0], [1, 0, 0], [0, 0, 1]])


def winged(layers, *parts, **changes):
    wings = [{"length": f"{a} m", "width": f"{b} m", "at": metres(x, y)} for a, b, x, y in parts]
    block = {"length": "3 m", "width": "3 m", "height": "1 m"}
    return on_layers(
        layers, block=block, mat={"thickness": "0.6 m", "rectangle": wings}, **FULL | changes
    )


@pytest.mark.slow
@settings(max_examples=10)
@given(PROFILE, st.booleans(), st.integers(1, 9))
def test_splitting_a_layer_changes_nothing(layers, rock, tenths):
    layers = [*layers, (1.0, 100, {})]
    (h, *same), *rest = layers
    split = [(h * tenths / 10, *same), (h * (10 - tenths) / 10, *same), *rest]
    assert misfit(*(matrices(on_layers(profile, rock), HZ) for profile in (split, layers))) < 1e-6


@pytest.mark.slow
@settings(max_examples=10)
@given(PROFILE, st.booleans(), st.sampled_from([0, 0.5, 1]), st.booleans())
def test_the_matrix_is_symmetric_and_absorbs_energy(layers, rock, share, buried):
    site = {"top_above_grade": "0.3 m", "side_contact": 0.6} if buried else None
    project = on_layers([*layers, (2.0, 100)], rock, soil__radiation_share=share, site=site)
    computed = matrices(project, np.linspace(0, 30, 31))
    assert np.array_equal(computed, computed.mT)
    assert np.linalg.eigvalsh(computed.imag).min() > 0
    assert np.linalg.eigvalsh(computed[0].real).min() > 0


def test_a_turned_base_gives_the_turned_matrix():
    along, across = (
        on_layers(TWO, block__length=a, block__width=b) for a, b in (("6 m", "3 m"), ("3 m", "6 m"))
    )
    assert misfit(QUARTER @ matrices(along, HZ) @ QUARTER.T, matrices(across, HZ)) < 1e-6
    first, turned = (
        matrices(winged(TWO, part), HZ) for part in ((3, 1.5, 3, 0.75), (1.5, 3, -0.75, 3))
    )
    assert misfit(QUARTER @ first @ QUARTER.T, turned) < 1e-6
    assert np.linalg.eigvalsh(first.imag).min() > 0
    assert abs(first[0, 3, 4]) > 0.1 * abs(first[0, 3, 3])


def test_an_outline_lies_between_the_rectangles_inside_and_round_it():
    notched = matrices(winged(TWO, (3, 2.9, 3, 0.05)), HZ)
    whole = on_layers(TWO, block__length="6 m", block__width="3 m", **FULL)
    inner = whole.changed({"block.width": "2.9 m"})
    assert misfit(notched, (matrices(whole, HZ) + matrices(inner, HZ)) / 2) < 0.02
    assert (
        matrices(inner, [0])[0, 2, 2].real
        < notched[0, 2, 2].real
        < matrices(whole, [0])[0, 2, 2].real
    )


def test_a_buried_base_stands_on_the_layers_below_it():
    buried = on_layers([(0.5, 10), (2.4, 40), (1, 150)], site={"top_above_grade": "0.3 m"})
    assert misfit(matrices(buried, HZ), matrices(on_layers(TWO), HZ)) < 0.003


def test_the_sides_add_plane_strain_reactions_at_their_own_height():
    def buried(contact):
        site = {"top_above_grade": "0.2 m", "side_contact": contact}
        block = {"diameter": "4 m", "height": "2.2 m"}
        return matrices(on_layers([(1.5, 20), (1, 80)], site=site, block=block, **FULL), [15])[0]

    expected = np.zeros((6, 6), dtype=complex)
    for z in (np.arange(100) + 0.5) / 100:
        modulus = 80e6 if z < 0.5 else 20e6
        a0 = np.array(30 * np.pi * 2 / np.sqrt(modulus * G / 18e3))
        sliding = plane_strain.horizontal(a0, 0.05, 0.33)
        rocking = 4 * plane_strain.rocking(a0, 0.05)
        sides = [
            sliding,
            sliding,
            plane_strain.vertical(a0, 0.05),
            rocking,
            rocking,
            4 * plane_strain.torsion(a0, 0.05),
        ]
        carried = np.eye(6)
        carried[0, 4], carried[1, 3] = z, -z
        expected += carried.T @ np.diag(sides) @ carried * modulus / 100
    assert misfit(buried(0.5) - buried(0), expected) < 0.002


def test_plane_strain_reactions_at_rest_and_in_short_waves():
    slow, fast = np.array(1e-4), np.array(500.0)
    assert plane_strain.torsion(slow, 0).real == pytest.approx(4 * np.pi, rel=1e-4)
    assert plane_strain.rocking(slow, 0).real == pytest.approx(np.pi, rel=1e-4)
    # Each piece of the circle sends out a plane shear wave.
    formulas = (plane_strain.vertical, plane_strain.rocking, plane_strain.torsion)
    assert [f(fast, 0).imag / 500 / np.pi for f in formulas] == pytest.approx([2, 1, 2], rel=1e-3)


def test_the_share_of_radiation_a_cap_and_stated_damping():
    full, half = matrices(on_layers(TWO, **FULL), HZ), matrices(on_layers(TWO), HZ)
    assert misfit(half, full.real + 0.5j * (full.imag + full[0].imag)) < 1e-9
    assert misfit(matrices(on_layers(TWO, soil__damping_cap="none"), HZ), full) < 1e-9
    assert (
        misfit(matrices(on_layers(TWO, soil__damping=0.08), HZ), full.real + 0.16j * full[0].real)
        < 1e-9
    )

    capped = plain(analysis__methods=["layered"], soil__damping_cap=0.1)
    spring = matrices(capped, [0])[0, 2, 2].real
    mass = 10e3 + 18.9 * 24e3 / G
    vertical = matrices(capped, [np.sqrt(spring / mass) / (2 * np.pi)])[0, 2, 2]
    assert vertical.imag / (2 * spring) == pytest.approx(0.1)


def test_groundwater_raises_poissons_ratio_unless_a_layer_has_its_own():
    wet = on_layers(TWO, soil__water_depth="1 m")
    squared = 1500**2 * 18e3 / G / 150e6
    ratios = (0.33, 0.49, (squared - 2) / (2 * squared - 2))
    stated = on_layers(
        [(1, g, {"poisson": nu}) for g, nu in zip((40, 40, 150), ratios, strict=True)]
    )
    assert misfit(matrices(wet, HZ), matrices(stated, HZ)) < 0.001
    assert "soil.saturated_poisson" in sb.check(wet).to_dict()["assumed"]

    with_poisson = on_layers([(h, g, {"poisson": 0.33}) for h, g in TWO], soil__water_depth="1 m")
    assert misfit(matrices(with_poisson, HZ), matrices(on_layers(TWO), HZ)) < 1e-9
    assert any("below the groundwater" in warning for warning in with_poisson.warnings)


def test_a_modulus_that_grows_with_depth_becomes_layers():
    keys = {"soil__shear_modulus": None, "soil__spread": 0, "analysis__methods": ["layered"]}
    depths = np.geomspace(0.5, 60, 40)
    tops = np.append(0, depths[:-1])
    middles = (np.append(0, depths[:-1]) + depths) / 2
    moduli = 18e3 / G * (30 * 15**0.215 * (18 * middles) ** 0.275) ** 2 / 1e6
    fine = on_layers(list(zip(depths - tops, moduli, strict=True)))
    assert (
        misfit(matrices(plain(soil__spt={"n60": 15}, **keys), [0, 7]), matrices(fine, [0, 7]))
        < 0.03
    )

    sand = plain(soil__seed_idriss={"relative_density": 0.6}, **keys)
    light, heavy = (
        matrices(sand.changed({"block.height": h}), [0])[0, 2, 2].real for h in ("1 m", "3 m")
    )
    stress = [18e3 * np.sqrt(15.75 / np.pi) + 0.33 * (24e3 * h + 10e3 * G / 15.75) for h in (1, 3)]
    assert heavy / light == pytest.approx(np.sqrt(stress[1] / stress[0]))
    by_hand = matrices(sand.changed({"analysis.methods": None}), [0])[0].diagonal().real
    assert matrices(sand, [0])[0].diagonal().real == pytest.approx(by_hand, rel=0.35)


@pytest.mark.slow
def test_layers_with_different_ranges_reach_their_own_ends():
    ranged = on_layers(
        [(2, 0, {"shear_modulus": span(30, 60, "MPa")}), (1, 150)], machine__speed="620 rpm"
    )
    rows = sb.springs(ranged, hz=[7]).to_dict()["springs"]
    whole = used(sb.check(ranged))
    for row, modulus in zip(rows, (30, 60), strict=True):
        computed = np.array(row["real"]) + 1j * np.array(row["imag"])
        assert misfit(computed, matrices(on_layers([(2, modulus), (1, 150)]), [7])[0]) < 0.003
    for modulus in (30, 42, 60):
        one = used(sb.check(ranged.changed({"soil.layer.1.shear_modulus": f"{modulus} MPa"})))
        assert {name: (whole[name], x) for name, x in one.items() if whole[name] < 0.995 * x} == {}
    assert len(sb.check(ranged).modes) == 6


def test_the_worst_over_ranges_is_that_of_a_dense_sweep():
    speeds = span(500, 900, "rpm")
    project = on_layers(
        [(4, 70)],
        True,
        soil__spread=0.15,
        machine__speed=speeds,
        machine__load={"at": [0, 0, 0], "fz": "10 kN", "constant": True},
    )
    project = project.changed({"block.height": "3 m"})
    mass = 10e3 + 47.25 * 24e3 / G
    hz = np.linspace(500, 900, 201) / 60
    dense = 0.0
    for factor in np.linspace(0.85, 1.15, 13):
        one = project.changed(
            {"soil.spread": None, "soil.layer.1.shear_modulus": f"{70 * factor:.6f} MPa"}
        )
        dense = max(
            dense, (10e3 / abs(matrices(one, hz)[:, 2, 2] - mass * (2 * np.pi * hz) ** 2)).max()
        )
    assert 0.999 < sb.check(project).amplitude_m / dense < 1.01


def test_resonances_are_the_peaks_of_the_largest_singular_value():
    project = on_layers(
        [(4, 70)],
        True,
        machine__mass__at=metres(0.5, 0.3, 1),
        block__height="2.5 m",
        machine__speed="400 rpm",
    )
    result = sb.check(project)
    hz = np.linspace(0, 40, 1000)
    ground = matrices(project.changed({"soil.radiation_share": 1}), hz)
    root = np.linalg.cholesky(ground[0].real)
    mass = result.analysis.body.mass_matrix[0]
    flexibility = np.linalg.inv(ground - (2 * np.pi * hz[:, None, None]) ** 2 * mass)
    curve = np.linalg.norm(root.T @ flexibility @ root, 2, axis=(1, 2))
    tops = 1 + np.flatnonzero(
        (curve[1:-1] > curve[:-2]) & (curve[1:-1] > curve[2:]) & (curve[1:-1] > 1.5)
    )
    strong = result.resonances.query("magnification > 1.5")
    assert list(strong.min_hz) == pytest.approx(hz[tops], abs=0.03)
    assert list(strong.magnification) == pytest.approx(curve[tops], rel=0.003)
    assert strong.motion[0] == "rocking about x"

    ratio = 400 / 60 / hz[tops]
    expected = np.minimum(np.minimum(ratio / 0.7, 1.3 / ratio), curve[tops] / 2).max()
    assert used(result)["frequency-ratio"] == pytest.approx(expected, rel=0.004)
    static = np.sqrt(np.sort(np.linalg.eigvals(np.linalg.solve(mass, ground[0].real)).real))
    assert list(result.modes.min_hz) == pytest.approx(static / (2 * np.pi))


def test_a_weak_peak_forbids_nothing_and_a_strong_one_may_be_accepted_as_damped():
    weak = plain(
        analysis__methods=["layered"],
        block={"length": "6 m", "width": "6 m", "height": "1.2 m"},
        machine__speed="950 rpm",
    )
    judgement = rule(sb.check(weak), "frequency-ratio")
    assert judgement.passes
    assert (judgement.demand, judgement.limit) == (pytest.approx(2 * judgement.utilisation), 2)

    strong = on_layers([(4, 70)], True, machine__speed="750 rpm", limits__amplitude="2 mm")
    assert used(sb.check(strong))["frequency-ratio"] > 1
    damped = sb.check(strong.changed({"limits.resonance": "damped"}))
    assert used(damped)["frequency-ratio"] < 1
    assert damped.resonances.accepted_as_damped.any()
    assert any("strength of damping" in warning for warning in damped.warnings)


HAMMER = {"ram_weight": "1 t", "anvil_weight": "15 t", "velocity": "6 m/s", "at": [0, 0, 0]}


@pytest.mark.slow
@pytest.mark.parametrize("pad", [None, 2e9])
def test_a_blow_against_a_time_integration_on_a_fitted_ground(pad):
    """On deep soil the vertical impedance is nearly a spring, a dashpot and a mass."""
    hammer = HAMMER | ({"pad_stiffness": f"{pad} N/m"} if pad else {})
    keys = {"machine__load": None, "machine__speed": "20 cpm", "soil__material_damping": 0.01}
    project = plain(machine__hammer=hammer, analysis__methods=["layered"], **keys | FULL)
    omega = 2 * np.pi * np.linspace(2, 30, 15)
    ground = matrices(project, omega / (2 * np.pi))[:, 2, 2]
    added, spring = np.polyfit(-(omega**2), ground.real, 1)
    dashpot = (ground.imag / omega).mean()
    block, anvil = 10e3 + 18.9 * 24e3 / G, 15e3
    pad_dashpot = 0.1 * np.sqrt((pad or 0) * anvil)

    def rates(t, state):
        u, v, top, top_speed = state
        force = (pad or 0) * (top - u) + pad_dashpot * (top_speed - v)
        carried = block + added + anvil * (pad is None)
        return v, (force - spring * u - dashpot * v) / carried, top_speed, -force / anvil

    impulse = 1.6 * 6 * 1000 / (1 + 1000 / (anvil if pad else anvil + block))
    start = [0, 0, 0, impulse / anvil] if pad else [0, impulse / (block + added + anvil), 0, 0]
    history = solve_ivp(rates, (0, 0.1), start, max_step=2e-4, rtol=1e-8).y
    assert sb.check(project).amplitude_m == pytest.approx(abs(history[0]).max(), rel=0.03)


@pytest.mark.slow
def test_blows_over_rock_against_a_fourier_series():
    """Blows that repeat are a sum of harmonics, which is exact for any ground."""
    project = on_layers(
        [(4, 70)], True, machine__hammer=HAMMER, machine__load=None, machine__speed="2 Hz"
    )
    mass = 25e3 + 18.9 * 24e3 / G
    hz = 2.0 * np.arange(300)
    response = 1 / (matrices(project, hz)[:, 2, 2] - mass * (2 * np.pi * hz) ** 2)
    history = np.fft.irfft(response, 4096) * 4096 * 2 * 9600 / (1 + 1000 / mass)
    assert 0.995 < sb.check(project).amplitude_m / abs(history).max() < 1.06
