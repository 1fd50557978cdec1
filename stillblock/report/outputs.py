"""The files that a command leaves in its output folder."""

import json
from pathlib import Path

from stillblock.report.contents import Study
from stillblock.studies.calibration import Calibration
from stillblock.studies.impedance import Springs
from stillblock.studies.results.frames import frame
from stillblock.studies.results.front import Front
from stillblock.studies.results.result import Result


def as_json(study: Study) -> str:
    return json.dumps(study.to_dict(), indent=1, allow_nan=False) + "\n"


def outputs(study: Study, folder: Path) -> dict[Path, str | bytes]:
    from stillblock.report.drawing import drawing
    from stillblock.report.pages import html
    from stillblock.report.paraview import vtu
    from stillblock.report.spreadsheets import as_csv, as_xlsx

    files: dict[str, str | bytes] = {"report.html": html(study), "result.json": as_json(study)}
    if isinstance(study, Result):
        tables = {"rules": study.rules, "modes": study.modes}
        if study.peaks:
            tables["resonances"] = study.resonances
        if study.cost_items:
            tables["quantities"] = study.quantities
        if study.explanation is not None:
            files["design.toml"] = study.to_toml()
        files["drawing.dxf"] = drawing(study)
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
    files["tables.xlsx"] = as_xlsx(tables)
    return {folder / name: content for name, content in files.items()}
