import csv

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stillblock.project.schema.fields import MODULUS
from stillblock.project.units.display import Units
from stillblock.project.units.quantities import KINDS, parse, parse_velocity
from tests.support import DATA, FOOT, INCH, LBF, G

SPELLINGS = list(csv.reader((DATA / "quantities.csv").read_text("utf-8").splitlines()))[1:]
READ_AS = {"weight": "force", "unit weight": "unit_weight"}


def read(typed, kind):
    if kind == "shear modulus":
        return MODULUS.read(typed)
    return parse_velocity(typed)[0] if kind == "velocity" else parse(typed, READ_AS.get(kind, kind))


@pytest.mark.parametrize(("typed", "kind", "value", "message"), SPELLINGS)
def test_listed_spelling(typed, kind, value, message):
    kind = kind.split(" (")[0]
    if value:
        assert read(typed, kind) == pytest.approx(float(value), rel=1e-5)
    else:
        with pytest.raises(ValueError, match=f"(?i){message}"):
            read(typed, kind)


@pytest.mark.parametrize(
    ("typed", "kind", "value"),
    [
        ("1 500 r/min", "speed", 25),
        ("1500 min\u207b\u00b9", "speed", 25),
        ("3\u2032-6 \u00bd\u2033", "length", 42.5 * INCH),
        ("4,500 mm", "length", 4.5),
        ("1.234,5 kN", "force", 1_234_500),
        ("1,234,500 N", "force", 1_234_500),
        ("2 short tons", "force", 4000 * LBF),
        ("12\u00a0kN", "force", 12e3),
        ("3 k-ft", "moment", 3000 * LBF * FOOT),
        ("500 in-lbs", "moment", 500 * LBF * INCH),
        ("2 kgf.m", "moment", 2 * G),
        ("0.8 N/mm2", "pressure", 8e5),
        ("3 kips per sq ft", "pressure", 3000 * LBF / FOOT**2),
        ("1.2e4 psi", "pressure", 12e3 * LBF / INCH**2),
        ("1.9 g/cm\u00b3", "unit_weight", 1900 * G),
        ("50 microns pk-pk", "amplitude", 25e-6),
        ("90\u00b0", "angle", 1.5707963),
    ],
)
def test_spellings_of_the_same_kinds(typed, kind, value):
    assert parse(typed, kind) == pytest.approx(value)


@pytest.mark.parametrize(
    ("typed", "kind", "message"),
    [
        ("1.500 rpm", "speed", "thousands"),
        ("60.000 N", "force", "thousands"),
        ("12 MT", "force", "metric ton"),
        ("12,500 kN", "force", "thousands"),
        ("3 tons/ft2", "pressure", "metric or short or long"),
        ("5 mN", "force", "millinewton"),
        ("nan m", "length", "finite"),
        ("1e999 m", "length", "finite"),
        ("2 ft 14 in", "length", "inches"),
        ("4 metrs", "length", "Did you mean"),
        ("4 m rms", "length", "not a known unit"),
    ],
)
def test_what_could_be_misread_is_refused(typed, kind, message):
    with pytest.raises(ValueError, match=message):
        parse(typed, kind)


@settings(max_examples=300)
@given(st.text("0123456789.,-/^* ekNmftlbin'\"", max_size=14), st.sampled_from(sorted(KINDS)))
def test_any_text_gives_a_number_or_a_cause(typed, kind):
    try:
        outcome = parse(typed, kind)
    except ValueError as error:
        assert str(error).endswith((".", "?"))
    else:
        assert isinstance(outcome, float)


@settings(max_examples=200)
@given(
    st.integers(-20_000, 20_000), st.sampled_from([0.001, INCH / 4]), st.sampled_from(["si", "us"])
)
def test_a_written_length_reads_back(steps, step, system):
    typed = Units(system).typed_length(steps * step)
    assert parse(typed, "length") == pytest.approx(steps * step, rel=1e-12, abs=1e-12)


def test_a_number_that_overflows_with_its_unit_is_refused():
    with pytest.raises(ValueError, match="too large"):
        parse("1e308 kN", "force")
