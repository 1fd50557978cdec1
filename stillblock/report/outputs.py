"""The files that a command leaves in its output folder."""

import json
from pathlib import Path

from stillblock.project.units.display import Units
from stillblock.report.contents import Study, page, project_of
from stillblock.studies.calibrate.job import Calibration
from stillblock.studies.results.data_frames import frame
from stillblock.studies.results.front import Front
from stillblock.studies.results.result import Result
from stillblock.studies.springs import Springs


def as_json(study: Study) -> str:
    return json.dumps(study.to_dict(), indent=1, allow_nan=False) + "\n"


def outputs(study: Study, folder: Path) -> dict[Path, str | bytes]:
    from stillblock.report.drawing.dxf import dxf
    from stillblock.report.drawing.sheet import sheet_of
    from stillblock.report.drawing.svg import svg
    from stillblock.report.pages import html
    from stillblock.report.paraview import vtu
    from stillblock.report.printing.pdf import pdf
    from stillblock.report.spreadsheets import as_csv, as_xlsx
    from stillblock.report.workbook import sheets

    report, project = page(study), project_of(study)
    units = project.basis.units if project else Units(getattr(study, "units", "si"))
    result = study if isinstance(study, Result) else None
    sheet = sheet_of(result) if result else None
    files: dict[str, str | bytes] = {
        "report.html": html(report),
        "report.pdf": pdf(report, units.system == "us", svg(sheet) if sheet else ""),
        "result.json": as_json(study),
        **({"drawing.dxf": dxf(sheet)} if sheet else {}),
    }
    if isinstance(study, Result):
        tables = {"rules": study.rules, "modes": study.modes}
        if study.peaks:
            tables["resonances"] = study.resonances
        if study.cost_items:
            tables["quantities"] = study.quantities
        if study.explanation is not None:
            files["design.toml"] = study.to_toml()
        if study.verification is not None:
            tables["verification"] = frame([j.to_dict() for j in study.verification.judgements])
            files["elastic.vtu"] = vtu(study.verification)
    elif isinstance(study, Calibration):
        tables, files["calibrated.toml"] = {"residuals": study.residuals}, study.to_toml()
    elif isinstance(study, Springs):
        tables = {"springs": study.table}
    else:
        tables = {"front" if isinstance(study, Front) else "sweep": study.table}
    files |= {f"{name}.csv": as_csv(table) for name, table in tables.items()}
    files["tables.xlsx"] = as_xlsx(sheets(tables, units, result))
    return {folder / name: content for name, content in files.items()}
