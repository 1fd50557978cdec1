"""Likely slips, hints, and more ways to write a quantity."""

import re

import pytest

import stillblock as sb
from stillblock.project.schema.fields import MODULUS, SIZE, SPEED
from stillblock.project.units.quantities import parse
from tests.support import INCH, POUND, G, metres, plain, rule


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"machine__speed": "300 Hz"}, "Was 300 rpm meant?"),
        ({"machine__speed": "50 rpm"}, "Was 50 Hz meant?"),
        ({"machine__load__at": metres(40, 0, 1)}, "far outside the baseplate of K-1"),
        ({"machine__mass__at": metres(0, 0, 12)}, "far outside the baseplate of K-1"),
        ({"point": {"at": metres(0, 25, 1)}}, "far outside every baseplate"),
        ({"machine__load__fy": "1.200 kN"}, 'write "1200 kN"'),
        ({"machine__load__fy": "12.345 N"}, 'write "12345 N"'),
    ],
)
def test_a_likely_slip_stands_beside_the_verdict(changes, words):
    assert not plain().warnings
    assert any(words in warning for warning in plain(**changes).warnings)


def test_a_rotor_heavier_than_its_machine_is_added_to_the_masses():
    rotor = {"weight": "14 t", "at": metres(0, 0, 1), "grade": "G2.5"}
    result = sb.check(plain(machine__rotor=rotor))
    assert any("masses must include each rotor" in warning for warning in result.warnings)
    assert rule(result, "mass-ratio").demand == pytest.approx(3 * 24e3 * G)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"machine__load__fy": "120.000 N"}, "thousands"),
        ({"machine__mass__weight": "120.500 kg"}, "thousands"),
        ({"machine__speed": "105 r/sec"}, "revolutions or radians"),
        ({"machine__load__fy": "10-20 kN"}, "not a range"),
        (
            {"machine__rotor": {"weight": "1 t", "at": [0, 0, 0], "eccentricity": "9 oz-in"}},
            "Write unbalance",
        ),
    ],
)
def test_what_could_be_misread_is_refused(changes, cause):
    with pytest.raises(sb.InputError, match=cause):
        plain(**changes)


@pytest.mark.parametrize(
    ("key", "meant"),
    [
        ("block.depth", "height"),
        ("block.hieght", "height"),
        ("machine.mass.mass", "weight"),
        ("block.weight", None),
        ("mat.extent_z", None),
        ("soil.bulk_modulus", None),
        ("soil.shear_strength", None),
        ("limits.amplitude_rms", None),
    ],
)
def test_a_hint_never_leads_to_another_quantity(key, meant):
    with pytest.raises(sb.InputError) as caught:
        plain().changed({key: "1 m"})
    assert re.findall(r'Did you mean "(\w+)"', str(caught.value)) == ([meant] if meant else [])


@pytest.mark.parametrize(
    ("typed", "kind", "value"),
    [
        ("5.5 c/s", "speed", 5.5),
        ("1.85 g/cc", "unit_weight", 1850 * G),
        ("0.21 km/s", "wave_speed", 210),
        ("2.4 GN/m", "stiffness", 2.4e9),
        ("700 PS", "power", 700 * 735.49875),
        ("700 CV", "power", 700 * 735.49875),
        ("64 oz-in", "unbalance", 4 * POUND * INCH),
        ("0.1 g", "acceleration", 0.1 * G),
        ("9 MNm/rad", "turning_stiffness", 9e6),
        ("152.400 mm", "length", 0.1524),
    ],
)
def test_more_units(typed, kind, value):
    assert parse(typed, kind) == pytest.approx(value)


@pytest.mark.parametrize(
    ("measure", "typed", "ends"),
    [
        (MODULUS, "66-100 MPa", (66e6, 100e6)),
        (MODULUS, "66 MPa \u2013 0.1 GPa", (66e6, 100e6)),
        (MODULUS, "66 to 100 MPa", (66e6, 100e6)),
        (MODULUS, "80 \u00b1 10 MPa", (70e6, 90e6)),
        (MODULUS, "80 MPa +/- 25 %", (60e6, 100e6)),
        (MODULUS, "8e-2 GPa", (80e6,)),
        (SPEED, "600..900 rpm", (10, 15)),
        (SPEED, "600 min-1", (10,)),
        (SIZE, "5'-6\"", (66 * INCH,)),
        (SIZE, "10-1/2 in", (10.5 * INCH,)),
    ],
)
def test_ranges_as_people_write_them(measure, typed, ends):
    assert measure.read_span(typed).ends == pytest.approx(ends)


def test_an_unbalance_is_an_eccentricity_times_the_rotors_mass():
    rotor = {"weight": "2000 lb", "at": metres(0, 0, 1)}
    first, second = (
        sb.check(plain(machine__rotor=rotor | stated, machine__load=None)).amplitude_m
        for stated in ({"unbalance": "64 oz-in"}, {"eccentricity": "0.002 in"})
    )
    assert first == pytest.approx(second)
