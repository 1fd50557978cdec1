"""What a retrofit found out, beside the new mat itself."""

from dataclasses import dataclass, fields
from typing import Any

from stillblock.models.forces.joint import Joint
from stillblock.studies.calibrate.job import Calibration
from stillblock.studies.results.result import Result


@dataclass(frozen=True)
class Cure:
    """`safe_speeds` are ranges in Hz by machine, and `front` pairs new concrete with amplitude."""

    before: Result
    calibration: Calibration | None
    diagnosis: list[str]
    troubled_mode: int
    joints: list[Joint]
    safe_speeds: dict[str, list[tuple[float, float]]]
    front: list[tuple[float, float]]

    def to_dict(self) -> dict[str, Any]:
        return {
            "before": self.before.to_dict(),
            "calibration": None if self.calibration is None else self.calibration.to_dict(),
            "diagnosis": self.diagnosis,
            "joints": [
                {
                    "side": j.side,
                    "shear_n_m": j.shear,
                    "moment_n_m_m": j.moment,
                    "in_plane_n_m": j.in_plane,
                    "hanging_shear_n_m": j.hanging_shear,
                    "hanging_moment_n_m_m": j.hanging_moment,
                }
                for j in self.joints
            ],
            "safe_speeds_hz": {
                name: [list(r) for r in spans] for name, spans in self.safe_speeds.items()
            },
            "front": [{"new_volume_m3": v, "amplitude_m": a} for v, a in self.front],
        }


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class CuredResult(Result):
    """The verdict on the cured foundation, with what the retrofit found out."""

    cure: Cure

    @classmethod
    def of(cls, result: Result, cure: Cure) -> "CuredResult":
        return cls(
            cure=cure, **{field.name: getattr(result, field.name) for field in fields(Result)}
        )

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"retrofit": self.cure.to_dict()}
