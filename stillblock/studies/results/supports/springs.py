"""What the studies say of a base on given springs. It bears on the soil all the same."""

from stillblock.studies.results.supports import on_soil
from stillblock.studies.results.supports.findings import SupportFindings

FINDINGS = SupportFindings(
    soil_pressure=on_soil.FINDINGS.soil_pressure,
    warnings=on_soil.FINDINGS.warnings,
    uncertain_table="springs",
)
