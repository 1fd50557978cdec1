"""The files that a command leaves in its output folder."""

import json
from pathlib import Path
from typing import TYPE_CHECKING

from stillblock.project.units.display import Units
from stillblock.report.contents import Study, page, project_of
from stillblock.studies.calibrate.job import Calibration
from stillblock.studies.results.data_frames import data_frame
from stillblock.studies.results.front import Front
from stillblock.studies.results.result import Result
from stillblock.studies.springs import Springs

if TYPE_CHECKING:
    import pandas as pd


def json_text(study: Study) -> str:
    return json.dumps(study.to_dict(), indent=1, allow_nan=False) + "\n"


def outputs(study: Study, folder: Path) -> dict[Path, str | bytes]:
    """The content of each file. `output_names` must list every name that is used here."""
    from stillblock.report.drawing.dxf import dxf
    from stillblock.report.drawing.sheet import sheet_of
    from stillblock.report.drawing.svg import svg
    from stillblock.report.pages import html
    from stillblock.report.paraview import vtu
    from stillblock.report.printing.pdf import pdf
    from stillblock.report.spreadsheets import as_csv, as_xlsx
    from stillblock.report.workbook import sheets

    report = page(study)
    project = project_of(study)
    units = project.basis.units if project else Units(getattr(study, "units", "si"))
    result = study if isinstance(study, Result) else None
    sheet = sheet_of(result) if result else None
    tables = _tables(study)
    files: dict[str, str | bytes] = {
        "report.html": html(report),
        "report.pdf": pdf(report, units.system == "us", svg(sheet) if sheet else ""),
        "result.json": json_text(study),
    }
    if sheet:
        files["drawing.dxf"] = dxf(sheet)
    if result and result.explanation is not None:
        files["design.toml"] = result.to_toml()
    if result and result.verification is not None:
        files["elastic.vtu"] = vtu(result.verification)
    if isinstance(study, Calibration):
        files["calibrated.toml"] = study.to_toml()
    files |= {f"{name}.csv": as_csv(table) for name, table in tables.items()}
    files["tables.xlsx"] = as_xlsx(sheets(tables, units, result))
    return {folder / name: content for name, content in files.items()}


def _tables(study: Study) -> dict[str, "pd.DataFrame"]:
    """Each becomes a CSV file of that name, and a sheet of the workbook."""
    if isinstance(study, Calibration):
        return {"residuals": study.residuals}
    if isinstance(study, Springs):
        return {"springs": study.table}
    if isinstance(study, Front):
        return {"front": study.table}
    if not isinstance(study, Result):
        return {"sweep": study.table}
    tables = {"rules": study.rules, "modes": study.modes}
    if not study.resonances.empty:
        tables["resonances"] = study.resonances
    if study.cost_items:
        tables["quantities"] = study.quantities
    if study.verification is not None:
        judgements = study.verification.judgements
        tables["verification"] = data_frame([judgement.to_dict() for judgement in judgements])
    return tables
