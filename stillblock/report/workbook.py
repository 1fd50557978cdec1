"""The sheets of tables.xlsx: a study's tables, in the report's units."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from stillblock.concrete.bolt_schedule import gas_forces
from stillblock.project.units.display import Units
from stillblock.report.control import control_of
from stillblock.report.sections.verdict import governs_text, headline
from stillblock.studies.results.judgement import Judgement
from stillblock.studies.results.result import QUANTITY_KINDS, Result

# The kind of quantity in a column, by the ending of its name. The first pattern that matches is
# used. The words in its group stay in the heading, and the SI unit after them is replaced.
_ENDINGS = {
    "(amplitude)_m": "amplitude",
    "(settlement)_m": "settlement",
    "(embedment|plate|edge_distance|bar_spacing|bar_diameter|bolt_diameter)_m": "detail",
    "(speed|peak)_hz": "speed",
    "(strength|modulus)_pa": "modulus",
    "()_m2_m": "steel_area",
    "()_m_s": "velocity",
    "()_n_m": "stiffness",
    "()_m3": "volume",
    "()_m2": "area",
    "()_m": "length",
    "()_hz": "frequency",
    "()_pa": "pressure",
    "()_deg": "angle",
    "()_kg": "steel",
    "()_n": "force",
}


def _column_in_units(name: str, values: Any, units: Units) -> tuple[str, Any]:
    """The heading, with the user's unit, and the values in that unit."""
    # A dotted key, or a heading that has a unit already, is left as it is.
    if not re.fullmatch(r"\w+", name):
        return name, values
    for ending, kind in _ENDINGS.items():
        heading, matches = re.subn(
            f"{ending}(_lowered|_raised)?$", rf"\1\2 ({units.label(kind)})", name
        )
        if matches:
            return heading, pd.to_numeric(values) / (1.0 if kind == "angle" else units.size(kind))
    return name, values


def _in_units(table: pd.DataFrame, units: Units) -> pd.DataFrame:
    columns = {}
    for name, si_values in table.items():
        heading, values = _column_in_units(str(name), si_values, units)
        columns[heading if "." in heading else heading.replace("_", " ")] = values
    return pd.DataFrame(columns)


def _rules(judgements: Sequence[Judgement], units: Units) -> pd.DataFrame:
    return pd.DataFrame(
        [
            judgement.to_dict()
            | {
                name: getattr(judgement, name) / units.size(judgement.rule.kind)
                for name in ("demand", "limit")
            }
            | {
                "unit": units.label(judgement.rule.kind),
                "governs": governs_text(judgement.governs, units),
            }
            for judgement in judgements
        ]
    )


def _quantity(item: dict[str, Any], result: Result) -> dict[str, Any]:
    units, rates = result.basis.units, result.basis.rates
    kind = QUANTITY_KINDS[item["item"]][0]
    row = {
        "item": item["item"],
        "quantity": item["quantity"] / units.size(kind),
        "unit": units.label(kind),
    }
    if rates:
        row |= {
            "rate": item["rate"] * units.size(kind),
            "cost": item["cost"],
            "currency": rates.currency,
        }
    return row


def _design_tables(result: Result) -> dict[str, pd.DataFrame]:
    units = result.basis.units
    control = control_of(result.project)
    about = {
        "Title": result.project.title,
        "Verdict": headline(result),
        **control.fields,
        "Input SHA-256": control.digest,
    }
    bars = pd.DataFrame(result.schedule.to_dict()["bars"])
    bolts = pd.DataFrame(
        [row | {"utilisation": max(row["utilisation"].values())} for row in result.bolt_schedule]
    )
    tables = {
        "rules": _rules(result.judgements, units),
        "quantities": pd.DataFrame([_quantity(item, result) for item in result.work]),
        "bars": bars.rename(columns={"spacing_m": "bar_spacing_m", "diameter_m": "bar_diameter_m"}),
        "bolts": bolts.rename(columns={"diameter_m": "bolt_diameter_m"}),
        "gas forces": pd.DataFrame(gas_forces(result.basis.installation)),
        "document": pd.DataFrame(about.items(), columns=["field", "value"]),
    }
    if result.verification is not None:
        tables["verification"] = _rules(result.verification.judgements, units)
    return {name: table for name, table in tables.items() if not table.empty}


def _residuals(table: pd.DataFrame, units: Units) -> pd.DataFrame:
    kinds = table["quantity"].map(lambda name: "amplitude" if name == "amplitude_m" else "velocity")
    return table.assign(
        quantity=table["quantity"].str.replace("_m(_s)?$", "", regex=True),
        measured=pd.to_numeric(table["measured"]) / kinds.map(units.size),
        fitted=table["fitted"] / kinds.map(units.size),
        unit=kinds.map(units.label),
    )


def sheets(
    tables: Mapping[str, pd.DataFrame], units: Units, result: Result | None
) -> dict[str, pd.DataFrame]:
    """From the tables that the CSV files hold."""
    all_tables = {**tables, **(_design_tables(result) if result else {})}
    if "residuals" in all_tables:
        all_tables["residuals"] = _residuals(all_tables["residuals"], units)
    return {name: _in_units(table, units) for name, table in all_tables.items()}
