"""The verdict of the elastic model, and the studies that go by it."""

import json

import meshio
import numpy as np
import pytest

import stillblock as sb
from stillblock.report.contents import page
from stillblock.report.outputs import outputs
from stillblock.report.sections.verdict import headline
from stillblock.studies.check.deflection import governing_deflection
from stillblock.studies.results.verification import Verification
from tests.models.test_elastic_solid import SHAPES
from tests.support import (
    DATA,
    on_layers,
    plain,
    plain_with_defaults,
    rule,
    slow_except,
    span,
    used,
    with_defaults,
)

STIFF = {"concrete": {"modulus": "3e5 GPa"}}
LAYERED = {"analysis__methods": ["layered"]}
SPRINGS = {"x": "9e8 N/m", "y": "9e8 N/m", "z": "1.1e9 N/m"} | dict.fromkeys(
    ("rx", "ry", "rz"), "4e9 N*m/rad"
)
THIN_MAT = {
    "block": {"length": "3.4 m", "width": "2.4 m", "height": "1.5 m"},
    "mat": {"thickness": "0.3 m", "extent_y": "2.5 m"},
    "limits": {"off": ["mat-rigidity"], "amplitude": "0.03 mm", "mass_ratio": 2},
}


def stored(name):
    return sb.load(DATA / f"format-1/{name}.toml")


def elastic(result):
    return {
        judgement.rule.name: judgement.utilisation for judgement in result.verification.judgements
    }


STIFF_CASES = {
    **{
        name: lambda shape=shape: plain_with_defaults(**shape, **LAYERED)
        for name, shape in SHAPES.items()
    },
    "layers over rock": lambda: with_defaults(on_layers([(2, 50), (4, 140)], rock=True)),
    "buried": lambda: plain_with_defaults(
        site={"top_above_grade": "0.3 m", "side_contact": 0.5}, **LAYERED
    ),
    "given springs": lambda: plain_with_defaults(springs={"stiffness": SPRINGS, "damping": 0.1}),
    "isolators": lambda: stored("isolated"),
    "hammer": lambda: stored("hammer").changed({"analysis.methods": ["layered"]}),
}
QUICK_STIFF_CASES = ["layers over rock", "buried", "given springs", "isolators", "hammer"]


@pytest.mark.parametrize("name", slow_except(STIFF_CASES, quick=QUICK_STIFF_CASES))
def test_a_very_stiff_solid_gives_the_rigid_answer(name):
    result = sb.check(STIFF_CASES[name]().changed(STIFF))
    rigid = used(result)
    verified = elastic(result)
    if result.basis.installation.soil is None and result.verification.resonance_bands:
        # Here the rigid rule goes by roots, and the elastic one by peaks.
        lowest = result.verification.resonance_bands[0].min_hz
        assert lowest == pytest.approx(result.mode_list[0].min_hz, rel=0.015)
        del verified["frequency-ratio"]
    assert verified == pytest.approx({key: rigid[key] for key in verified}, rel=0.01)


@pytest.mark.slow
def test_a_finer_mesh_changes_little():
    result = sb.check(plain_with_defaults(mat={"thickness": "0.45 m", "extent_y": "1.1 m"}))
    usual = result.verification
    basis = result.basis
    finer = Verification.of(basis.installation, basis.limits, result.analysis.designs, 2.0)
    assert finer.bricks == 8 * usual.bricks
    assert finer.amplitude_m == pytest.approx(usual.amplitude_m, rel=0.01)
    assert 0 < abs(usual.convergence.amplitude) < 0.02


def test_a_slender_block_on_isolators_resonates_as_a_free_beam():
    block = {"length": "12 m", "width": "1.65 m", "height": "0.4 m"}
    light = {"machine.1.mass": {"weight": "100 kg", "at": [0, 0, "0.3 m"]}}
    result = sb.check(stored("isolated").changed({"block": block} | light))
    beam = 4.730**2 / (2 * np.pi) * 0.4 / 12**2 * np.sqrt(30e9 / 12 / (24e3 / 9.80665))
    bending = [
        p.min_hz for p in result.verification.resonance_bands if p.motion.startswith("bending")
    ]
    assert beam * 0.99 < bending[0] < beam * 1.1


def test_a_thin_wide_mat_fails_on_its_own_flexibility():
    result = sb.check(plain_with_defaults(**THIN_MAT))
    assert [judgement.rule.name for judgement in result.failures] == ["verification"]
    assert result.verification.amplitude_m > 1.5 * result.amplitude_m
    assert any("The cause is the concrete's bending" in warning for warning in result.warnings)
    assert sb.check(plain_with_defaults(**THIN_MAT, **STIFF)).passes
    assert sb.check(plain(**THIN_MAT)).passes


def test_the_ground_is_named_when_a_hand_method_misses_it():
    def checked(amplitude):
        changes = {"analysis__methods": ["half-space"], "limits": {"amplitude": amplitude}} | STIFF
        return sb.check(
            with_defaults(on_layers([(2, 40), (1, 400)], machine__1__speed="500 rpm", **changes))
        )

    first = checked("1 mm")
    assert first.verification.amplitude_m > 1.06 * first.amplitude_m
    result = checked(f"{1030 * first.amplitude_m:.6f} mm")
    assert rule(result, "amplitude").passes and not result.passes
    assert any(warning.endswith("The cause is the ground.") for warning in result.warnings)


def test_the_document_and_the_verdict_say_whether_it_is_verified():
    result, rigid = sb.check(plain_with_defaults()), sb.check(plain())
    document = json.loads(json.dumps(result.to_dict()))
    assert set(document["verification"]) == {"amplitude_m", "velocity_m_s", "resonances", "rules"}
    worst = max(row["utilisation"] for row in document["verification"]["rules"])
    assert used(result)["verification"] == pytest.approx(worst)
    assert ", verified" in headline(result) and "not verified" in headline(rigid)
    assert rigid.to_dict()["not_verified"] == "analysis.verify is false"
    assert "verification" not in used(rigid)


def test_a_foundation_too_large_to_verify_is_refused():
    huge = plain_with_defaults(block={"length": "70 m", "width": "20 m", "height": "7 m"})
    with pytest.raises(sb.InputError, match=r"70 m across.*at most 60 m.*verify = false"):
        sb.check(huge)


def test_the_deflected_shape_is_that_of_the_worst_amplitude_and_its_pressure_is_in_balance():
    load = {"at": [0, 0, "0.8 m"], "fz": "30 kN"}
    result = sb.check(plain_with_defaults(machine__1__load=load, soil__radiation_share=1, **STIFF))
    analysis = result.verification.analysis
    shape = governing_deflection(analysis)
    assert shape.motion[:, 2].real == pytest.approx(result.verification.amplitude_m, rel=1e-3)
    shapes, _, areas = analysis.reduction.solid.mesh.underside
    assert areas @ (shapes @ shape.pressure) == pytest.approx(analysis.reaction[0, 2], rel=0.02)


@pytest.fixture(scope="module")
def sized():
    """The rigid model's least design has a mat that bends too much."""
    block = {"length": "3.4 m", "width": span(2.4, 4, "m"), "height": "1.2 m"}
    mat = {
        "thickness": span(0.45, 0.8, "m"),
        "extent_x": span(0, 1, "m"),
        "extent_y": span(0, 2, "m"),
    }
    limits = {"amplitude": "0.036 mm", "mass_ratio": 2, "resonance": "avoid"}
    return sb.size(plain_with_defaults(block=block, mat=mat, limits=limits, search__step="100 mm"))


def test_size_goes_on_until_the_verified_design_passes(sized):
    rigid = sb.size(sized.project.changed({"analysis.verify": False}), explain=False)
    assert not sb.check(sized.project.changed(sized.project.fixing(rigid.design))).passes
    assert sized.passes and sized.verified and used(sized)["verification"] > 0.97
    explanation = sized.explanation
    assert explanation.designs_verified > 1
    assert explanation.verification_cost_m3 == pytest.approx(
        sized.volume_m3 - rigid.volume_m3, abs=0.15
    )


def test_the_report_and_the_files_show_the_verification(sized, tmp_path):
    sections = {section.title: section for section in page(sized).sections}
    assert len(sections["The deflected shape"].parts[1]["frames"]) > 8
    assert {"Verification", "Dynamic pressure under the base"} < set(sections)
    assert "designs were verified" in str(sections["Why this design"].parts)
    assert {trace.name.split(",")[0] for trace in sb.plot_response(sized).data} > {
        "rigid",
        "elastic",
    }

    path = tmp_path / "elastic.vtu"
    path.write_bytes(outputs(sized, tmp_path)[path])
    grid = meshio.read(path)
    bricks = grid.points[grid.cells_dict["hexahedron27"]]
    sides = bricks[:, [1, 3, 4]] - bricks[:, :1]
    assert np.linalg.det(sides).sum() == pytest.approx(sized.volume_m3)
    # VTK puts the middles of the first edge and of the face towards -x here.
    assert bricks[:, 8] == pytest.approx(bricks[:, :2].mean(axis=1))
    assert bricks[:, 20] == pytest.approx(bricks[:, [0, 3, 4, 7]].mean(axis=1))
    assert {"motion_real_m", "dynamic_pressure_pa"} < set(grid.point_data)


@pytest.mark.slow
def test_trade_and_sweep_verify_what_they_hand_over():
    block = {"length": span(3.5, 5.5, "m"), "width": span(3, 4, "m"), "height": "1.2 m"}
    front = sb.trade(plain_with_defaults(block=block, search__step="500 mm"))
    assert len(front.designs) > 2 and all(
        design.passes and design.verified for design in front.designs
    )
    cases = sb.sweep(plain_with_defaults(**THIN_MAT), {"concrete.modulus": ["30 GPa", "3000 GPa"]})
    assert [(row["passes"], row["verified"]) for row in cases.rows] == [(False, True), (True, True)]


def old_mat(**changes):
    existing = {"thickness": "0.2 m", "extent_y": "2 m"}
    return plain_with_defaults(block=THIN_MAT["block"], existing=existing, **changes)


def test_calibrate_recovers_the_soil_under_a_thin_mat():
    """Readings are made by the whole elastic model. A rigid body needs a far softer soil."""
    point = {"at": [0, 0, "1 m"]}
    true = sb.check(old_mat(soil__shear_modulus="50 MPa", soil__damping=0.08, point=point))
    analysis = true.verification.analysis
    speeds = np.arange(6.0, 17.0, 2.0)
    (harmonic,) = analysis.installation.machines[0].harmonics
    read = analysis.steady(
        analysis.scenarios[0], harmonic, np.full(len(speeds), 50e6), speeds
    ).amplitude[:, 1]
    readings = [
        point | {"direction": "y", "speed": f"{60 * hz} rpm", "amplitude": f"{value:.6e} m"}
        for hz, value in zip(speeds, read, strict=True)
    ]
    fitted = sb.calibrate(old_mat(measurement=readings))
    assert fitted.shear_modulus.value == pytest.approx(50e6, rel=0.01)
    assert fitted.damping.value == pytest.approx(0.08, rel=0.03)
    assert list(fitted.calibrated.basis.installation.methods) == ["layered"]
    rigid = sb.calibrate(old_mat(measurement=readings, analysis__verify=False))
    assert rigid.shear_modulus.value < 35e6


def test_retrofit_thickens_an_old_mat_that_new_concrete_round_it_would_not_cure():
    mat = {"thickness": "0.6 m", "extent_y": span(0, 0.6, "m")}
    project = old_mat(mat=mat, limits={"amplitude": "0.04 mm"}, search__step="100 mm")
    cured = sb.retrofit(project)
    assert cured.passes and cured.verified and cured.dimensions_m["topping"] > 0
    assert not cured.cure.before.passes
    assert sb.check(cured.project.changed(cured.project.fixing(cured.design))).passes
    bare = {"mat.extent_y": "0.6 m", "mat.topping": 0}
    assert not rule(sb.check(cured.project.changed(bare)), "verification").passes


def test_thin_old_concrete_passes_only_where_the_file_leaves_it_to_the_elastic_model():
    assert not rule(sb.check(old_mat()), "mat-rigidity").passes
    result = sb.check(old_mat(existing__rigid=False))
    assert result.passes and any("too thin to be rigid" in warning for warning in result.warnings)
    with pytest.raises(sb.InputError, match="only the elastic model"):
        old_mat(existing__rigid=False, analysis__verify=False)
