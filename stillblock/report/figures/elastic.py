"""Elastic concrete in motion, and its pressure on the ground."""

import numpy as np

from stillblock.models.arrays import Array, Rows
from stillblock.models.structures.elastic.mesh import Mesh
from stillblock.report.document import Chart
from stillblock.report.figures.shape import animated, strokes, xyz
from stillblock.report.figures.style import INK, axis, chart, colour_bar, shown
from stillblock.studies.check.deflection import Deflection
from stillblock.studies.results.result import Result

# A larger skin is drawn through its corner nodes alone, to keep the page small.
_MOST_FACES = 400
# The pressure at the very edge of a base is unbounded in theory, so it does not set the scale.
_SCALED_SHARE = 0.95


def _triangles(faces: Rows) -> Rows:
    low, high = faces[:, :-1], faces[:, 1:]
    halves = (
        (low[..., :-1], low[..., 1:], high[..., 1:]),
        (low[..., :-1], high[..., 1:], high[..., :-1]),
    )
    return np.concatenate([np.stack(half, axis=-1).reshape(-1, 3) for half in halves])


def deflected(result: Result, mesh: Mesh, deflection: Deflection) -> Chart:
    """Much enlarged, and coloured by each point's greatest motion along any axis."""
    units = result.basis.units
    step = 2 if len(mesh.skin) > _MOST_FACES else 1
    nodes, faces = np.unique(mesh.skin[:, ::step, ::step], return_inverse=True)
    faces = faces.reshape(len(mesh.skin), 4 - step, 4 - step)
    places, motion = mesh.places[nodes], deflection.motion[nodes]
    size = 0.06 * float(np.ptp(places, axis=0).max())
    scale = size / max(float(np.abs(motion).max()), 1e-30)
    corners = faces[:, [0, 0, -1, -1], [0, -1, -1, 0]]
    edges = np.unique(
        np.sort(np.stack([corners, np.roll(corners, 1, axis=1)], -1).reshape(-1, 2)), axis=0
    )

    def moved(phase: float) -> list[Array]:
        at = (places + scale * (motion * np.exp(1j * phase)).real).round(3)
        return [at, np.pad(at[edges], ((0, 0), (0, 1), (0, 0)), constant_values=np.nan)]

    i, j, k = _triangles(faces).T.tolist()
    label = f"Amplitude ({units.label('amplitude')})"
    skin = {
        "type": "mesh3d",
        **xyz(result, moved(0)[0]),
        **{"i": i, "j": j, "k": k},
        "intensity": shown(np.abs(motion).max(axis=1), units, "amplitude"),
        "cmin": 0,
        "cmax": shown(np.abs(motion).max(), units, "amplitude"),
        "colorscale": "Viridis",
        "colorbar": colour_bar(label),
        "lighting": {"ambient": 1, "diffuse": 0, "specular": 0},
        "hoverinfo": "skip",
    }
    return animated(result, [skin, strokes(result, moved(0)[0][edges], INK, 2)], moved, size)


def pressure(result: Result, mesh: Mesh, values: Array) -> Chart:
    """In plan, from each node's `values` in Pa."""
    units = result.basis.units
    nodes = mesh.numbers[..., 0]
    x, y = (
        np.interp(np.arange(2 * len(at) - 1) / 2, np.arange(len(at)), at) for at in mesh.lines[:2]
    )
    under = np.where(nodes >= 0, values[nodes], np.nan)
    label = f"Zero-to-peak ({units.label('pressure')})"
    trace = {
        "type": "heatmap",
        "x": shown(x, units, "length"),
        "y": shown(y, units, "length"),
        "z": [shown(row, units, "pressure") for row in under.T],
        "zmin": 0,
        "zmax": shown(np.nanquantile(under, _SCALED_SHARE), units, "pressure"),
        "colorscale": "Viridis",
        "colorbar": colour_bar(label),
        "hoverongaps": False,
    }
    along = axis("x, along the shaft", units, "length", showgrid=False, constrain="domain")
    across = axis("y", units, "length", scaleanchor="x", showgrid=False, constrain="domain")
    return chart([trace], 420, xaxis=along, yaxis=across)
