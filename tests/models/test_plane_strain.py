"""The reactions on the sides of a buried base, against the wave equation."""

import numpy as np
import pytest
from scipy.special import h2vp, hankel2, j0, j1, y0, y1

from stillblock.models.ground.plane_strain import held, horizontal, vertical


def reactions(a0, damping):
    """Vertical and horizontal, over G."""
    return np.ravel([vertical(np.array([a0]), damping), horizontal(np.array([a0]), damping, 0.25)])


@pytest.mark.parametrize("a0", [0.03, 0.4, 1.5])
def test_the_vertical_reaction_is_that_of_an_outgoing_cylindrical_wave(a0):
    size = j0(a0) ** 2 + y0(a0) ** 2
    stiffness = 2 * np.pi * a0 * (j1(a0) * j0(a0) + y1(a0) * y0(a0)) / size
    assert reactions(a0, 0.0)[0] == pytest.approx(stiffness + 4j / size)


@pytest.mark.parametrize("a0", [0.3, 1.5])
def test_the_horizontal_reaction_is_the_stress_round_a_rigid_circle(a0):
    """Potentials H1(p r) cos and H1(s r) sin, on a unit radius. Lame's constants are equal."""
    lame = 1 + 0.1j
    s = a0 / np.sqrt(lame)
    p = s / 3**0.5

    def motion(r):
        """Radial over cos, and tangential over -sin, from each potential."""
        return np.array(
            [
                [p * h2vp(1, p * r), hankel2(1, s * r) / r],
                [hankel2(1, p * r) / r, s * h2vp(1, s * r)],
            ]
        )

    weights = np.linalg.solve(motion(1.0), [1, 1])
    radial, tangential = (motion(1 + 1e-5) - motion(1 - 1e-5)) @ weights / 2e-5
    # The rim does not strain, so only gradients along the radius give stress.
    force = -np.pi * lame * (3 * radial + tangential)
    assert reactions(a0, 0.05)[1] == pytest.approx(force, rel=1e-5)


def test_at_rest_the_reactions_are_held_and_only_the_material_damps():
    at_rest = held(lambda a0: vertical(a0, 0.05), np.array([1e-9]), 0.05)
    assert at_rest[0] == pytest.approx(reactions(0.3, 0.05)[0].real * (1 + 0.1j))
