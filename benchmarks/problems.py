"""Generated sizing problems: slow and fast machines, soft and stiff soil, some with ranges."""

import math
from typing import Any

import numpy as np

from stillblock.project.project import Project

# The search itself is measured on the rigid model alone.
RIGID = {"analysis.verify": False}


def _range(low: float, high: float, unit: str) -> dict[str, str]:
    return {"min": f"{low:.4g} {unit}", "max": f"{high:.4g} {unit}"}


def generated(number: int) -> Project:
    """On uniform soil, by the hand methods alone."""
    random = np.random.default_rng(1000 + number)

    def between(low: float, high: float) -> float:
        return math.exp(random.uniform(math.log(low), math.log(high)))

    def metres(*values: float) -> list[str]:
        return [f"{value:.2f} m" for value in values]

    reciprocating = number % 2 == 0
    rpm = between(250, 1000) if reciprocating else between(700, 3600)
    tonnes, modulus = between(4, 40), between(25, 220)
    length, width = round(random.uniform(2.5, 6), 1), round(random.uniform(1.3, 3), 1)
    shaft = random.uniform(0.7, 1.5)
    at = metres(random.uniform(-0.4, 0.4), 0, shaft)
    if reciprocating:
        force = tonnes * between(0.5, 2.5)
        loads: list[dict[str, Any]] = [
            {
                "at": at,
                "fy": f"{force:.1f} kN",
                "fz": f"{0.4 * force:.1f} kN",
                "mz": f"{0.8 * force:.1f} kN*m",
            },
            {"at": at, "order": 2, "fy": f"{0.2 * force:.1f} kN", "mx": f"{0.2 * force:.1f} kN*m"},
        ]
    else:
        force = tonnes * between(0.2, 0.9)
        phase = {"fy": "0 deg", "fz": "90 deg"}
        loads = [{"at": at, "fy": f"{force:.1f} kN", "fz": f"{force:.1f} kN", "phase": phase}]
    machine = {
        "speed": _range(0.92 * rpm, rpm, "rpm") if number % 5 == 3 else f"{rpm:.0f} rpm",
        "baseplate": {"length": f"{length} m", "width": f"{width} m"},
        "mass": {
            "weight": f"{tonnes:.1f} t",
            "at": metres(random.uniform(-0.3, 0.3), random.uniform(-0.1, 0.1), shaft),
            "size": metres(0.8 * length, 0.8 * width, 1.6 * shaft),
        },
        "load": loads,
        "static_load": {"at": metres(0, 0, shaft), "mx": f"{tonnes * between(0.2, 1):.1f} kN*m"},
    }
    return Project(
        title=f"Generated problem {number}",
        machine=machine,
        point={"name": "bearing", "at": metres(0.25 * length, 0, shaft)},
        soil={
            "shear_modulus": _range(modulus, 1.25 * modulus, "MPa")
            if number % 3 == 0
            else f"{modulus:.0f} MPa",
            "poisson": round(random.uniform(0.3, 0.45), 2),
            "unit_weight": f"{random.uniform(17, 20):.1f} kN/m^3",
            "allowable_pressure": f"{between(100, 250):.0f} kPa",
            "friction": round(random.uniform(0.3, 0.45), 2),
        },
        block={
            "length": _range(length + 0.3, length + 4, "m"),
            "width": _range(width + 0.3, width + 4, "m"),
            "height": _range(1.2, 5, "m"),
            "offset_x": _range(-0.8, 0.8, "m"),
        },
        mat={
            "thickness": _range(0.45, 1.2, "m"),
            **{key: _range(0, 3, "m") for key in ("extent_x_plus", "extent_x_minus", "extent_y")},
        },
        limits={
            "amplitude": f"{between(0.05, 0.2) if reciprocating else between(0.015, 0.06):.3f} mm",
            "velocity": f"{between(2.8, 7.1):.1f} mm/s",
            "frequency_ratio": [0.8, 1.2],
            "mass_ratio": 2,
        },
        analysis={"methods": ["barkan", "half-space"] if number % 7 == 6 else ["half-space"]},
    ).changed(RIGID)


def on_a_site(number: int) -> Project:
    """Verified, on uniform soil, soft fill, a stiff crust, soil over rock, or graded layers."""
    project = generated(number)
    random = np.random.default_rng(5000 + number)
    middle = project.basis.installation.support.modulus.middle / 1e6
    depth = random.uniform(1.5, 4)
    kind = random.integers(5)

    def layers(*factors: float) -> dict[str, Any]:
        tables = [
            {"thickness": f"{depth:.2f} m", "shear_modulus": f"{factor * middle:.1f} MPa"}
            for factor in factors
        ]
        del tables[-1]["thickness"]
        spread = 0.1 if number % 3 == 0 else None
        return {"soil.shear_modulus": None, "soil.layer": tables, "soil.spread": spread}

    sites = (
        {},
        layers(random.uniform(0.4, 0.8), random.uniform(1.5, 3)),
        layers(random.uniform(1.5, 2.5), random.uniform(0.5, 0.9)),
        {"soil.rock_depth": f"{2.5 * depth:.1f} m"},
        layers(0.7, 1.1, 1.6, 2.4),
    )
    return project.changed({"analysis": None} | sites[kind])
