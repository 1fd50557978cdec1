"""One edit changes one value, and keeps every comment."""

import re
from copy import deepcopy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stillblock.project.changing import changed
from stillblock.project.editing import edited, same_tables
from stillblock.project.examples import example_names, example_text
from stillblock.project.source import Source, typed_at

ODD = """# 1 head
Title = "a # not a comment = [" # 2
soil.poisson = 0.3 # 3
soil.Shear-Modulus.min = "60 MPa"
soil.Shear-Modulus.max = "90 MPa"
point = [ # 4
  { name = 'p', at = [0, 0, 0] }, # 5
  { at = [0, 0, "1 m"] },
]

# 6 about the machine
[machine] # 7
name = \"\"\"two
[lines]\"\"\"
baseplate = { length = "2 m" }
[machine.mass]
weight = "1 t"

# 8 about the block
[ block ]
[block.length]
min = "1 m"   # 9
max = "2 m"
[[machine.load]]
fz = "1 kN\""""
TEXTS = [ODD, *map(example_text, example_names())]


def comments(text):
    return sorted(re.findall(r"# \d.*" if text is ODD or "# 1 head" in text else r"#.*", text))


def keys(value, key=()):
    parts = value.items() if isinstance(value, dict) else enumerate(value)
    for part, item in parts:
        yield (*key, part)
        if isinstance(item, dict) or (isinstance(item, list) and isinstance(item[0], dict)):
            yield from keys(item, (*key, part))


def tables(text):
    return Source(text, "").tables


@settings(max_examples=300)
@given(st.data())
def test_any_edit_holds_and_keeps_the_comments_and_the_other_tables(data):
    text = data.draw(st.sampled_from([ODD] * len(TEXTS) + TEXTS))
    before = tables(text)
    key = data.draw(st.sampled_from(list(keys(before))))
    there = typed_at(before, key)
    value = data.draw(st.sampled_from([None, 'q" \\ ü', 2.5, [0, "1 m"], {"min": 0, "max": "1 m"}]))
    if isinstance(there, dict) and value is not None:
        key = (*key, *data.draw(st.sampled_from([("new",), ("new", "key"), ("new", 0, "key")])))
    written = edited(text, key, value)
    after = tables(written)
    assert comments(written) == comments(text)
    assert {**after, key[0]: None} == {**before, key[0]: None}
    if value is None and isinstance(key[-1], int):
        assert len(typed_at(after, key[:-1]) or []) == len(typed_at(before, key[:-1])) - 1
    else:
        assert typed_at(after, key) == value


@pytest.mark.parametrize("key", [("machine",), ("machine", 0, "mass"), ("machine", 0, "baseplate")])
def test_a_lone_table_becomes_a_list_when_a_second_is_added(key):
    first = typed_at(tables(ODD), key)
    assert typed_at(tables(edited(ODD, (*key, 1), {"name": "b"})), key) == [first, {"name": "b"}]


def test_a_table_is_added_under_its_own_machine_and_removed_without_trace():
    text = example_text("two-machines")
    key = ("machine", 0, "static_load", len(tables(text)["machine"][0].get("static_load", [])))
    added = edited(text, key, {"fx": "1 kN"})
    assert typed_at(tables(added), key) == {"fx": "1 kN"}
    assert edited(added, key, None) == text


APART = """# 1 head
[[machine]]
name = "a"
[[machine.load]]
fz = "1 kN"  # 2
[soil]
poisson = 0.3
[[machine.load_sheet]]
file = "a.csv"
[[machine]]
name = "b"
[block.length]
min = "1 m"
# 3
[[machine.load]]
fz = "2 kN"
[block]
width = "2 m"
[[soil.layer]]
thickness = "1 m"
"""


@settings(max_examples=150)
@given(st.data())
def test_changes_hold_where_the_parts_of_a_table_stand_apart(data):
    text = data.draw(st.sampled_from([APART, ODD]))
    expected = tables(text)
    changes = {}
    for _ in range(2):
        key = data.draw(st.sampled_from([k for k in keys(expected) if isinstance(k[-1], str)]))
        value = data.draw(st.sampled_from([None, "3 m", [{"fx": "1 kN"}], {"min": 0}]))
        dotted = ".".join(str(part + 1) if isinstance(part, int) else part for part in key)
        if dotted not in changes:
            changes[dotted] = value
            holder = typed_at(expected, key[:-1])
            holder[key[-1]] = deepcopy(value)
            if value is None:
                del holder[key[-1]]
    assert same_tables(changed(Source(text, ""), changes).tables, expected)
