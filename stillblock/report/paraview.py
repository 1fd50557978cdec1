"""The mesh and its shapes, as a file that ParaView opens."""

import tempfile
from pathlib import Path

import numpy as np

from stillblock.models.arrays import Array, Complex
from stillblock.studies.check.deflection import governing_deflection
from stillblock.studies.results.verification import Verification

# VTK lists a brick's corners, the middles of its edges and of its faces, and then its centre.
_CORNERS = 2 * np.array([(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))])
_EDGES = [(n + k, (n + 1) % 4 + k) for k in (0, 4) for n in range(4)] + [
    (n, n + 4) for n in range(4)
]
_FACES = 1 + np.repeat(np.eye(3, dtype=int), 2, axis=0) * np.tile([[-1], [1]], (3, 1))
_ORDER = np.vstack([_CORNERS, _CORNERS[_EDGES].sum(axis=1) // 2, _FACES, [1, 1, 1]]) @ [9, 3, 1]
_MOST_RESONANCES = 12


def _largest_part(shape: Complex) -> Array:
    """(nodes, 3): a shape at the instant of its greatest motion, which is then 1."""
    return np.asarray((shape / shape[np.abs(shape).argmax()]).real.reshape(-1, 3))


def vtu(verification: Verification) -> bytes:
    """In m and Pa, in the project's axes. Resonances are those on the softest soil."""
    import meshio

    analysis = verification.analysis
    fields: dict[str, Array] = {}
    mesh = analysis.reduction.solid.mesh
    resonances = analysis.solid_resonances[0]
    if deflection := governing_deflection(analysis):
        fields = {"motion_real_m": deflection.motion.real, "motion_imag_m": deflection.motion.imag}
        if deflection.pressure is not None:
            fields["dynamic_pressure_pa"] = deflection.pressure
    softest = np.flatnonzero(resonances.moduli == resonances.moduli[:1])[:_MOST_RESONANCES]
    for number, at in enumerate(softest, start=1):
        name = f"resonance_{number}_at_{resonances.omegas[at] / (2 * np.pi):.1f}_hz"
        fields[name] = _largest_part(analysis.reduction.shapes @ resonances.shapes[at])
    bricks = [("hexahedron27", mesh.nodes_of(mesh.bricks)[:, _ORDER])]
    data = {name: values.astype(np.float32) for name, values in fields.items()}
    with tempfile.TemporaryDirectory() as folder:
        meshio.write(path := Path(folder, "elastic.vtu"), meshio.Mesh(mesh.places, bricks, data))
        return path.read_bytes()
