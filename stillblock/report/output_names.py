"""The names of the files that each command may write, known before its study starts."""

SWEEP_JOURNAL = "sweep.journal"

_OF_EVERY_STUDY = ("report.html", "report.pdf", "result.json", "tables.xlsx")
_OF_A_DESIGN = (
    *_OF_EVERY_STUDY,
    "drawing.dxf",
    "elastic.vtu",
    "rules.csv",
    "modes.csv",
    "resonances.csv",
    "quantities.csv",
    "verification.csv",
)

NAMES_BY_COMMAND = {
    "check": _OF_A_DESIGN,
    "size": (*_OF_A_DESIGN, "design.toml"),
    "retrofit": (*_OF_A_DESIGN, "design.toml"),
    "trade": (*_OF_EVERY_STUDY, "front.csv"),
    "calibrate": (*_OF_EVERY_STUDY, "calibrated.toml", "residuals.csv"),
    "springs": (*_OF_EVERY_STUDY, "springs.csv"),
    "sweep": (*_OF_EVERY_STUDY, "sweep.csv", SWEEP_JOURNAL),
}
ALL_NAMES = frozenset(name for names in NAMES_BY_COMMAND.values() for name in names)
