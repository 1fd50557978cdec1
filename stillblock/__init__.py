"""Stillblock finds the least concrete that keeps a vibrating machine still.

The names in `__all__` are the public interface. Each loads on first use, so that the command line
starts at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from stillblock.models import hand_checks
    from stillblock.project.errors import InputError
    from stillblock.project.project import Project, example, load
    from stillblock.report.drawing.dxf import write_dxf
    from stillblock.report.pages import write_report
    from stillblock.report.plots import (
        plot_calibration,
        plot_cure,
        plot_cure_front,
        plot_deflection,
        plot_foundation,
        plot_front,
        plot_limits,
        plot_mode_shape,
        plot_modes,
        plot_parallel,
        plot_plan,
        plot_response,
        plot_springs,
        plot_sweep,
        plot_tornado,
        plot_utilisation,
    )
    from stillblock.report.spreadsheets import write_table
    from stillblock.studies.calibrate.job import Calibration, calibrate
    from stillblock.studies.check.job import check
    from stillblock.studies.results.front import Front
    from stillblock.studies.results.result import Result
    from stillblock.studies.results.sweep import Sweep
    from stillblock.studies.retrofit.job import retrofit
    from stillblock.studies.size.job import size
    from stillblock.studies.springs import Springs, springs
    from stillblock.studies.sweep.job import sweep
    from stillblock.studies.sweep.sensitivity import Sensitivity, sensitivity
    from stillblock.studies.trade import trade

_HOMES = {
    "project.errors": "InputError",
    "project.project": "Project example load",
    "report.drawing.dxf": "write_dxf",
    "report.pages": "write_report",
    "report.spreadsheets": "write_table",
    "studies.calibrate.job": "Calibration calibrate",
    "studies.check.job": "check",
    "studies.springs": "Springs springs",
    "studies.results.result": "Result",
    "studies.retrofit.job": "retrofit",
    "studies.sweep.sensitivity": "Sensitivity sensitivity",
    "studies.size.job": "size",
    "studies.results.sweep": "Sweep",
    "studies.sweep.job": "sweep",
    "studies.results.front": "Front",
    "studies.trade": "trade",
}

__all__ = [
    "Calibration", "Front", "InputError", "Project", "Result", "Sensitivity", "Springs", "Sweep",
    "calibrate", "check", "example", "hand_checks", "load", "plot_calibration", "plot_cure",
    "plot_cure_front", "plot_deflection", "plot_foundation", "plot_front", "plot_limits",
    "plot_mode_shape", "plot_modes", "plot_parallel", "plot_plan", "plot_response", "plot_springs",
    "plot_sweep", "plot_tornado", "plot_utilisation", "retrofit", "sensitivity", "size", "springs",
    "sweep", "trade", "write_dxf", "write_report", "write_table",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    if name == "hand_checks":
        return import_module("stillblock.models.hand_checks")
    if name.startswith("plot_") and name in __all__:
        return getattr(import_module("stillblock.report.plots"), name)
    for module, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"stillblock.{module}"), name)
    raise AttributeError(f"module 'stillblock' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
