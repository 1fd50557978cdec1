"""A 3D chart as a still picture, for paper.

matplotlib sorts whole faces by depth, and so draws a block through its mat. Hence a depth buffer.
"""

import io
import json
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from PIL import Image, ImageColor
from plotly.colors import sequential

from stillblock.models.arrays import Array
from stillblock.report.document import Chart

_WIDTH, _HEIGHT, _MARGIN = 1600, 900, 12
_TOWARDS_THE_EYE = np.array([1.3, -1.7, 1.0]) / np.linalg.norm([1.3, -1.7, 1.0])
_RIGHT = np.array([1.7, 1.3, 0.0]) / np.hypot(1.7, 1.3)
_VIEW = np.column_stack([_RIGHT, np.cross(_RIGHT, _TOWARDS_THE_EYE), _TOWARDS_THE_EYE])
# In pixels: how far a line may lie behind the face that it is drawn on.
_ON_A_FACE = 4.0


@dataclass(frozen=True)
class Still:
    png: bytes
    caption: str


def is_3d(chart: Chart) -> bool:
    return "scene" in chart["layout"]


class _Canvas:
    """Points are in pixels: across, down, and towards the eye."""

    def __init__(self, width: int, height: int) -> None:
        self.colours = np.full((height, width, 3), 255, dtype=np.uint8)
        self.nearest = np.full((height, width), -np.inf, dtype=np.float32)

    def triangle(self, corners: Array, colours: Array, opacity: float) -> None:
        (x0, y0), (x1, y1) = (
            corners[:, :2].min(axis=0).astype(int),
            corners[:, :2].max(axis=0).astype(int) + 1,
        )
        weights = np.linalg.inv(np.column_stack([corners[:, :2], np.ones(3)])).astype(np.float32)
        x, y = np.arange(x0, x1, dtype=np.float32), np.arange(y0, y1, dtype=np.float32)[:, None]
        shares = [a * x + b * y + c for a, b, c in weights.T]
        depth = sum(share * z for share, z in zip(shares, corners[:, 2].tolist(), strict=True))
        box = np.s_[y0:y1, x0:x1]
        seen = (np.minimum(np.minimum(*shares[:2]), shares[2]) >= -1e-4) & (
            depth > self.nearest[box] - 1
        )
        paint = (
            np.column_stack([share[seen] for share in shares]) @ colours
            if colours.ndim > 1
            else colours
        )
        if opacity < 1:
            paint = opacity * paint + (1 - opacity) * self.colours[box][seen]
        else:
            self.nearest[box][seen] = np.asarray(depth)[seen]
        self.colours[box][seen] = np.clip(paint, 0, 255)

    def dots(self, points: Array, colour: str, radius: int) -> None:
        x, y = points[:, :2].T.round().astype(int)
        seen = points[:, 2] > self.nearest[y, x] - _ON_A_FACE
        for across, down in np.ndindex(2 * radius, 2 * radius):
            self.colours[y[seen] + down - radius, x[seen] + across - radius] = ImageColor.getrgb(
                colour
            )

    def mesh(self, trace: dict[str, Any], points: Array) -> None:
        faces = np.column_stack([trace[name] for name in "ijk"])
        opacity = trace.get("opacity", 1.0)
        normals = np.cross(*(points[faces[:, n]] - points[faces[:, 0]] for n in (1, 2)))
        # A face that is seen edge on covers nothing.
        facing = np.abs(normals[:, 2]) > 0.01
        faces, normals = faces[facing], normals[facing]
        if "intensity" in trace:
            scale = np.array([ImageColor.getrgb(name) for name in sequential.Viridis])
            at = np.array(trace["intensity"]) / (trace["cmax"] or 1.0) * (len(scale) - 1)
            colours = np.column_stack(
                [np.interp(at, range(len(scale)), channel) for channel in scale.T]
            )[faces]
        else:
            normals *= np.sign(normals[:, 2:]) / np.linalg.norm(normals, axis=1, keepdims=True)
            light = 0.8 + 0.3 * normals @ [-0.35, -0.8, 0.45]
            colours = np.outer(light, ImageColor.getrgb(trace["color"]))
        for face, colour in zip(faces, colours, strict=True):
            # Both its near and its far faces tint what lies behind a clear solid.
            self.triangle(points[face], colour, opacity if opacity == 1 else 0.6 * opacity)

    def strokes(self, trace: dict[str, Any], points: Array) -> None:
        if trace["mode"] == "markers":
            self.dots(points, trace["marker"]["color"], 6)
            return
        ends = points.reshape(-1, 3, 3)[:, :2]
        steps = 2 + np.abs(ends[:, 1] - ends[:, 0]).max(axis=1).astype(int)
        along = np.concatenate([np.linspace(0, 1, count) for count in steps])[:, None]
        start, end = ends.repeat(steps, axis=0).transpose(1, 0, 2)
        self.dots(
            start + along * (end - start), trace["line"]["color"], trace["line"]["width"] // 2
        )


def _caption(traces: list[dict[str, Any]]) -> str:
    words = ["x runs down to the right, y up to the right, and z up."]
    for trace in traces:
        if "colorbar" in trace:
            words.append(
                f"{trace['colorbar']['title']['text']}: from 0, dark, to {trace['cmax']:.3g},"
                " yellow."
            )
        elif trace.get("mode") == "markers":
            words.append(
                f"The marks in {'red' if trace['marker']['symbol'] == 'circle' else 'blue'} are"
                f" the {trace['name']}."
            )
        elif trace.get("name") == "at rest":
            words.append("The lines show it at rest.")
    return " ".join(words)


@lru_cache(maxsize=4)
def _still(data: str) -> Still:
    traces = sorted(
        json.loads(data), key=lambda trace: (trace["type"] != "mesh3d", -trace.get("opacity", 1))
    )
    projected = [
        np.array([trace[name] for name in "xyz"], dtype=float).T @ _VIEW for trace in traces
    ]
    low, high = np.nanmin(np.vstack(projected), axis=0), np.nanmax(np.vstack(projected), axis=0)
    scale = ([_WIDTH, _HEIGHT] / (high - low)[:2]).min()
    canvas = _Canvas(*((high - low)[:2] * scale + 2 * _MARGIN).astype(int))
    for trace, points in zip(traces, projected, strict=True):
        (canvas.mesh if trace["type"] == "mesh3d" else canvas.strokes)(
            trace, (points - low) * scale + _MARGIN
        )
    stream = io.BytesIO()
    Image.fromarray(canvas.colours).save(stream, "png", compress_level=3)
    return Still(stream.getvalue(), _caption(traces))


def still(chart: Chart) -> Still:
    """The page and the PDF share it."""
    return _still(json.dumps(chart["data"]))
