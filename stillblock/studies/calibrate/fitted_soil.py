"""The soil that a calibration fits, and how its result goes back into the project."""

from typing import Any

import numpy as np

from stillblock.models.arrays import Span
from stillblock.models.constants import GRAVITY
from stillblock.models.ground.profiles import Layered
from stillblock.models.ground.soil import REFERENCE_MODULUS, Soil
from stillblock.models.supports.support import Support
from stillblock.project.project import Project
from stillblock.project.schema.ground import MODULUS_KEYS, STIFFNESS_KEYS
from stillblock.project.units.display import Units
from stillblock.studies.calibrate.fitting import BOUNDS
from stillblock.studies.calibrate.measured_foundation import AsElastic, AsRigid, Surveyed
from stillblock.studies.results.result import Result

_REPLACED_BY_DAMPING = ("material_damping", "damping_cap", "radiation_share")


def model_to_fit(built: Result) -> Surveyed:
    """The model that will judge a cure: the elastic one, or else the project's first method."""
    # The fit must see the soil as the calibrated file will give it, with its damping stated.
    stated = built.project.changed({"soil.damping": 0.1}).basis.installation
    method = (stated.verifying or stated.supports)[0]
    ground = method.to_fit(built.analysis.body, Span(*np.exp(BOUNDS[:, 0]).tolist()))
    if built.verification is None:
        return AsRigid(ground, built.analysis)
    reduction = built.verification.analysis.reduction
    return AsElastic(ground, reduction, stated.machines, stated.measurements)


def keeps_layers(soil: Soil | None) -> bool:
    if soil is None or soil.strata is None:
        return False
    return soil.profile is not None or len({layer.modulus for layer in soil.strata.layers}) > 1


def _short(value: float, kind: str, units: Units) -> float:
    return float(f"{value / units.size(kind):.6g}") * units.size(kind)


def _range(ends: list[Any]) -> Any:
    return ends[0] if len(ends) == 1 else {"min": ends[0], "max": ends[1]}


def _moduli(span: Span, factor: float, units: Units) -> Any:
    return _range([units.typed(_short(factor * g, "modulus", units), "modulus") for g in span.ends])


def fitted_changes(
    project: Project, method: Support, modulus: Span, damping: Span, load_factor: float
) -> dict[str, Any]:
    """What puts this soil in the project, in place of whatever described it."""
    basis, units = project.basis, project.basis.units
    assert method.soil is not None
    if keeps_layers(method.soil):
        changes = _as_layers(project, method.soil, modulus)
    else:
        changes = _as_uniform(project, method.soil, modulus)
    changes |= {f"soil.{key}": None for key in ("spread", *_REPLACED_BY_DAMPING)}
    changes["soil.damping"] = _range([_short(end, "number", units) for end in damping.ends])
    # The fit holds for its own method, which must not change with the way the soil is given.
    by_default = list(basis.installation.methods) == ["half-space"] == [method.name]
    if method.soil_under_base and not by_default:
        changes["analysis.methods"] = [method.name]
    if load_factor == 1:
        return changes
    for machine in {reading.machine for reading in basis.installation.measurements}:
        before = basis.stated("machine", machine, "load_factor") or 1.0
        changes[f"machine.{machine + 1}.load_factor"] = _short(
            before * load_factor, "number", units
        )
    return changes


def _as_uniform(project: Project, soil: Soil, modulus: Span) -> dict[str, Any]:
    basis, units = project.basis, project.basis.units
    changes: dict[str, Any] = {f"soil.{key}": None for key in MODULUS_KEYS[1:]}
    if basis.installation.soil and basis.installation.soil.profile:
        # The layers go, and any properties that were theirs with them.
        properties = {
            "poisson": soil.poisson,
            "unit_weight": units.typed(soil.unit_weight, "unit_weight"),
        }
        kept = {entry.name for entry in basis.entries}
        changes |= {
            f"soil.{key}": value
            for key, value in properties.items()
            if f"soil.{key}" not in kept or f"soil.mean_{key}" in kept
        }
    return changes | {"soil.shear_modulus": _moduli(modulus, 1.0, units)}


def _as_layers(project: Project, soil: Soil, modulus: Span) -> dict[str, Any]:
    """Stated layers stay in place. Those that stiffen with depth are written out in slices."""
    units = project.basis.units
    changes: dict[str, Any] = {}
    stated = {entry.key[2] for entry in project.basis.entries if entry.key[:2] == ("soil", "layer")}
    if isinstance(soil.profile, Layered) and len(soil.profile.moduli) == len(stated):
        for number, factor in enumerate(soil.profile.moduli, start=1):
            gone = (*STIFFNESS_KEYS[1:], "spread", "material_damping")
            changes |= {f"soil.layer.{number}.{key}": None for key in gone}
            changes[f"soil.layer.{number}.shear_modulus"] = _moduli(modulus, factor, units)
        return changes
    assert soil.strata is not None
    layers = [
        {
            "thickness": units.typed(layer.thickness, "length"),
            "shear_modulus": _moduli(modulus, layer.modulus / REFERENCE_MODULUS, units),
            "poisson": layer.poisson,
            "unit_weight": units.typed(
                _short(layer.density * GRAVITY, "unit_weight", units), "unit_weight"
            ),
        }
        for layer in soil.strata.layers
    ]
    del layers[-1]["thickness"]
    replaced = (*STIFFNESS_KEYS, "poisson", "unit_weight")
    return {f"soil.{key}": None for key in replaced} | {"soil.layer": layers}
