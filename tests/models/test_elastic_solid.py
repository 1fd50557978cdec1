"""The mesh and its bricks, against published frequencies and a general finite-element library."""

import numpy as np
import pytest
import skfem
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import eye_array, kron
from scipy.sparse.linalg import eigsh
from skfem.models.elasticity import lame_parameters, linear_elasticity

from stillblock.models.structures.designs import Designs
from stillblock.models.structures.elastic.bricks import mass_matrix, stiffness_matrix
from stillblock.models.structures.elastic.mesh import mesh_of
from stillblock.models.structures.solids import Solid
from stillblock.studies.check.job import fixed_design
from tests.support import metres, plain

E, DENSITY = 30e9, 2400.0


def slab(*size, fineness=1.0):
    return mesh_of([Solid.box("block", "", np.array(size) / 2, size)], fineness)


def omegas(mesh, poisson, count, free=slice(None)):
    stiffness = stiffness_matrix(mesh, E, poisson).tocsr()[free][:, free]
    mass = kron(mass_matrix(mesh, DENSITY), eye_array(3), format="csr")[free][:, free]
    squares = eigsh(
        stiffness.tocsc(),
        count,
        mass,
        sigma=-1.0,
        v0=np.ones(mass.shape[0]) + np.sin(np.arange(mass.shape[0])),
    )[0]
    return np.sqrt(np.abs(np.sort(squares)))


def test_a_free_beam_bends_at_rayleighs_frequencies():
    """One brick through the depth. The roots of cos x cosh x = 1 are 4.730 and 7.853."""
    length, depth = 20.0, 0.3
    frequencies = omegas(slab(length, 0.9, depth), 0.2, 9)
    unit = depth / length**2 * np.sqrt(E / 12 / DENSITY)
    assert frequencies[:6].max() < 1e-2 * frequencies[6]
    assert frequencies[6:8] == pytest.approx(np.array([4.730, 7.853]) ** 2 * unit, rel=0.01)


@pytest.mark.slow
def test_a_thick_plate_has_the_frequencies_of_three_dimensional_elasticity():
    """Simply supported, a tenth as thick as it is wide: Srinivas, Joga Rao and Rao (1970), as
    quoted in the literature on thick plates. Thin-plate theory is 3 and 8 % above them.
    """
    mesh = slab(6.0, 6.0, 0.6, fineness=2)
    side = 6.0
    depth = 0.6
    on_x, on_y = (np.isclose(mesh.places[:, n] % side, 0, atol=1e-9) for n in (0, 1))
    held = np.column_stack([on_y, on_x, on_x | on_y]).ravel()
    frequencies = omegas(mesh, 0.3, 3, np.flatnonzero(~held)) * depth * np.sqrt(DENSITY * 2.6 / E)
    assert frequencies == pytest.approx([0.0932, 0.2226, 0.2226], rel=0.003)


def test_the_bricks_are_those_of_scikit_fem():
    mesh = slab(1.6, 0.7, 1.1)
    basis = skfem.Basis(
        skfem.MeshHex.init_tensor(*mesh.lines), skfem.ElementVector(skfem.ElementHex2()), intorder=4
    )
    theirs = linear_elasticity(*lame_parameters(E, 0.2)).assemble(basis).toarray()
    ours = stiffness_matrix(mesh, E, 0.2).toarray()
    assert np.linalg.eigvalsh(ours) == pytest.approx(np.linalg.eigvalsh(theirs), abs=1e-8 * E)


def meshed_and_true(project):
    structure = project.basis.installation.structure
    design = Designs.of(**fixed_design(project))
    mesh = mesh_of(structure.solids(design))
    return mass_matrix(mesh, 1.0).sum(), structure.volume(design)[0]


steps = st.integers(0, 30).map(lambda n: n / 20)
depths = st.integers(2, 11).map(lambda n: n / 20)


@given(st.lists(steps, min_size=4, max_size=4), depths, depths, depths)
def test_the_mesh_of_a_retrofit_holds_its_concrete_and_no_more(reach, old, new, topping):
    """Whichever of the old and the new mat is the thicker."""
    old_x, old_y, new_x, new_y = metres(*reach)
    existing = {"thickness": f"{old} m", "extent_x": old_x, "extent_y_plus": old_y}
    mat = {"thickness": f"{new} m", "extent_x_minus": new_x, "extent_y": new_y}
    mat |= {"topping": f"{topping} m"} if any(reach[:2]) else {}
    meshed, true = meshed_and_true(plain(existing=existing, mat=mat))
    assert meshed == pytest.approx(true)


BOX = {"length": "1 m", "width": "0.8 m"}
SHAPES = {
    "mat": {"mat": {"thickness": "0.5 m", "extent_x_plus": "1 m", "extent_y": "0.4 m"}},
    "pedestal and pit": {
        "pedestal": BOX | {"height": "0.5 m", "at": ["1 m", 0]},
        "pit": BOX | {"depth": "0.4 m", "at": ["-1 m", "0.5 m"]},
    },
    "L": {
        "mat": {
            "thickness": "0.6 m",
            "rectangle": {"length": "2 m", "width": "2 m", "at": ["2 m", "2 m"]},
        }
    },
    "round": {
        "block": {"diameter": "4.4 m", "height": "1.2 m"},
        "mat": {"diameter": "6 m", "thickness": "0.5 m"},
    },
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_is_meshed_with_its_own_volume(shape):
    meshed, true = meshed_and_true(plain(**SHAPES[shape]))
    assert meshed == pytest.approx(true, rel=2e-3)
