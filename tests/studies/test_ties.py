"""Another processor rounds matrix work differently. No report may show it."""

import numpy as np
import pytest

import stillblock as sb
from stillblock.report.contents import page
from stillblock.report.document import Table
from stillblock.studies.calibrate.diagnosis import diagnose
from tests.support import metres, plain, rigid_case, slow_except, span


def jitter(monkeypatch, seed):
    """Disturbs the last digits of every matrix that LAPACK is given, its zeros included."""
    random = np.random.default_rng(seed)

    def disturbed(solver):
        def solve(matrix, *arguments):
            noise = random.uniform(-1, 1, matrix.shape)
            size = np.sqrt(np.abs(np.diagonal(matrix, axis1=-2, axis2=-1)))
            scale = np.abs(matrix) + size[..., None] * size[..., None, :]
            return solver(matrix + 1e-15 * (noise + noise.mT) * scale, *arguments)

        return solve

    for name in ("solve", "inv", "eig", "eigh", "eigvalsh", "cholesky"):
        monkeypatch.setattr(np.linalg, name, disturbed(getattr(np.linalg, name)))


def assert_same(new, old):
    if isinstance(old, dict):
        assert list(new) == list(old)
        new, old = list(new.values()), list(old.values())
    if isinstance(old, list | tuple):
        for pair in zip(new, old, strict=True):
            assert_same(*pair)
    else:
        assert new == (pytest.approx(old, rel=1e-7, abs=0) if isinstance(old, float) else old)


SQUARE = {
    "block": {"length": "4 m", "width": "4 m", "height": "1.2 m"},
    "machine__mass__size": metres(2, 2, 2),
    "machine__load": {"at": metres(0, 0, 1), "fx": "9 kN", "fy": "9 kN"},
    "soil__shear_modulus": span(60, 90, "MPa"),
}
MOUNTS = {"rows": 3, "columns": 3, "stiffness": "4 MN/m", "capacity": "200 kN"}
SYMMETRIC = {
    "square": lambda: plain(**SQUARE, analysis__methods=["half-space", "barkan", "pais-kausel"]),
    "vertical": lambda: plain(machine__load__fy=None, machine__speed=span(300, 900, "rpm")),
    "isolated": lambda: plain(**SQUARE).changed({"soil": None, "isolators": MOUNTS}),
    "hammer": lambda: rigid_case("format-1/hammer.toml"),
    "piled": lambda: rigid_case("format-1/piled.toml"),
}


def reported(result):
    texts = [
        part.rows if isinstance(part, Table) else part
        for section in page(result).sections
        for part in section.filled
        if not isinstance(part, dict)
    ]
    return [result.to_dict(), texts, diagnose(result)]


@pytest.mark.parametrize("name", slow_except(SYMMETRIC, quick=["square"]))
def test_a_symmetric_design_reports_the_same(name, monkeypatch):
    expected = reported(sb.check(SYMMETRIC[name]()))
    for seed in range(3):
        with monkeypatch.context() as patch:
            jitter(patch, seed)
            assert_same(reported(sb.check(SYMMETRIC[name]())), expected)


@pytest.mark.slow
def test_a_search_among_mirror_images_takes_the_same_course(monkeypatch):
    sides = dict.fromkeys(("extent_y_plus", "extent_y_minus", "extent_x"), span(0, 2, "m"))
    project = plain(
        block__height=span(0.6, 3, "m"),
        mat=sides | {"thickness": span(0.45, 1, "m")},
        limits__amplitude="0.025 mm",
    )
    expected = sb.size(project, explain=False).to_dict()
    jitter(monkeypatch, 0)
    assert_same(sb.size(project, explain=False).to_dict(), expected)
