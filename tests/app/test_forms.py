"""The forms follow the schema, and what stands in a field means what the file says."""

import tomllib
from typing import Annotated

import pytest

from stillblock.app.form import Form
from stillblock.app.offers import offer_of
from stillblock.app.typed import as_stored
from stillblock.project.editing import edited
from stillblock.project.errors import InputError
from stillblock.project.examples import example_names, example_text
from stillblock.project.project import from_text
from stillblock.project.schema import fields as f
from stillblock.project.schema.document import Document
from stillblock.project.schema.keys import key_at, keys_of
from stillblock.project.sheets.grid import grid_of
from stillblock.project.source import Source, typed_at
from stillblock.project.units.display import Units
from tests.support import PLAIN


def every_key(table=Document):
    for key in keys_of(table).values():
        yield key
        yield from every_key(key.table) if key.table else ()


def nodes(text):
    try:
        basis = from_text(text, "p.toml").basis
        faults = ()
    except InputError as error:
        basis = None
        faults = error.faults
    return {node.id: node for node in Form(Source(text, "").tables, basis, faults).root.walk()}


def test_every_key_has_help_and_is_in_the_forms():
    def filled(table):
        subtables = (key for key in keys_of(table).values() if key.table)
        return {k.name: [filled(k.table)] if k.listed else filled(k.table) for k in subtables}

    shown = Form(filled(Document), None, ()).root.walk()
    assert {key_at(node.key) for node in shown[1:]} == set(every_key())
    assert [(key.owner, key.name) for key in every_key() if not key.help] == []
    for key in every_key():
        assert set(key.owner.shown_first.split()) <= set(keys_of(key.owner))


def test_a_new_key_needs_no_second_edit(monkeypatch):
    class Grout(f.TomlTable):
        depth: Annotated[float, f.one(f.SIZE)] = "50 mm"
        """Under the baseplate."""

    class Later(Document):
        grout: Grout | None = None

    monkeypatch.setattr("stillblock.app.form.keys_of", lambda table=Later: keys_of(table))
    grout = Form({"grout": {}}, None, ()).tabs["Project"][-1]
    [depth] = grout.children
    assert (depth.label, depth.help, depth.echo) == (
        "Depth",
        "Under the baseplate.",
        "Default: 0.05 m",
    )
    assert depth.hint.endswith(" m")


@pytest.mark.parametrize("name", example_names())
def test_retyping_each_field_as_it_is_shown_changes_no_value(name):
    text = example_text(name)
    tables = Source(text, "").tables
    for node in nodes(text).values():
        if node.typed and (value := typed_at(tables, node.key)) is not None:
            schema = key_at(node.key)
            typed = node.typed if node.control in ("parts", "several") else node.typed[0]
            assert schema.understood(as_stored(schema, typed)) == schema.understood(value)


def test_faults_stand_at_their_fields():
    text = edited(PLAIN, ("soil", "poison"), 0.3)
    text = edited(text, ("machine", 0, "mass", 0, "weight"), "12")
    text = edited(text, ("machine", 0, "mass", 0, "at"), [0, "", ""])
    fields = nodes(edited(text, ("machine", 0, "speed"), None))
    assert fields["soil.poison"].control == "stray"
    assert "poisson" in fields["soil.poison"].faults[0]
    assert fields["machine.1.mass.1.weight"].faults == [
        'a unit is missing. Write it, as in "12 kN".'
    ]
    for key in ("machine.1.speed", "machine.1.mass.1.at"):
        assert (fields[key].missing, fields[key].faults) == (True, [])


def test_a_field_shows_what_was_understood_or_assumed():
    text = edited(PLAIN, ("machine", 0, "load", 0, "fz"), "2000 lbf p-p")
    fields = nodes(edited(text, ("block", "length"), "400 m"))
    assert fields["machine.1.load.1.fz"].echo == "Read as 4.448 kN, zero-to-peak"
    assert fields["block.length"].unusual
    assert fields["concrete.unit_weight"].echo == "Assumed: 24 kN/m³"


def test_a_range_with_a_bare_end_is_not_shown_as_if_it_were_right():
    wrong = {"min": 3, "max": "6 m"}
    [shown] = nodes(edited(PLAIN, ("block", "length"), wrong))["block.length"].typed
    assert tomllib.loads(f"x = {shown}")["x"] == wrong


def test_a_pasted_table_gets_no_guessed_place_and_no_impossible_value():
    tables = tomllib.loads(example_text("compressor"))
    loads = grid_of(b",Primary\nHorizontal force (kN),12\n", "pasted")
    assert offer_of(loads, ("machine", 0), tables, "", Units()).at == ["0", "0", "0.6 m"]
    tables["machine"][0]["load"][1]["at"] = ["1.5 m", 0, "2 m"]
    assert offer_of(loads, ("machine", 0), tables, "", Units()).at == ["", "", ""]
    soil = grid_of(b"Thickness (m),Vs (m/s),Damping\n2,150,5\n4,200,2\n", "pasted")
    with pytest.raises(InputError, match="write % after"):
        offer_of(soil, ("soil",), tables, "", Units())
