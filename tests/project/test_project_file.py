import pint
import pytest

import stillblock as sb
from stillblock.project import writing
from tests.support import PLAIN, PLAIN_RIGID, plain, plain_with_defaults, span, used


def loaded(tmp_path, content):
    path = tmp_path / "p.toml"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return sb.load(path)


def refusal(tmp_path, content):
    with pytest.raises(sb.InputError) as caught:
        loaded(tmp_path, content)
    return str(caught.value)


def line_of(words):
    return next(n for n, line in enumerate(PLAIN.splitlines(), start=1) if words in line)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_files_from_windows_editors(tmp_path, encoding, ending):
    text = PLAIN_RIGID.replace("Test block", "Verdichter Süd").replace("kN/m^3", "kN/m³")
    clean = sb.check(loaded(tmp_path, text)).to_dict()
    assert (
        sb.check(loaded(tmp_path, text.replace("\n", ending).encode(encoding))).to_dict() == clean
    )


def test_non_breaking_spaces(tmp_path):
    project = loaded(tmp_path, PLAIN_RIGID.replace(" ", "\u00a0"))
    assert used(sb.check(project)) == used(sb.check(plain()))


def test_letter_case_does_not_matter(tmp_path):
    assert used(sb.check(loaded(tmp_path, PLAIN.upper()))) == used(sb.check(plain_with_defaults()))


def test_all_errors_come_at_once_each_with_its_line(tmp_path):
    text = PLAIN.replace('"10 t"', '"10 ton"').replace("poisson", "poison").replace("1.2 m", "-1 m")
    message = refusal(tmp_path, text)
    assert f'p.toml:{line_of("10 t")}  machine "K-1", mass 1, weight = "10 ton"' in message
    assert f"p.toml:{line_of('poisson')} " in message
    assert 'Did you mean "poisson"?' in message
    assert f"p.toml:{line_of('1.2 m')} " in message


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("0.33", "0.55", "more than 0.5"),
        ("0.33", "nan", "finite"),
        ('"300 rpm"', '"0 rpm"', "greater than zero"),
        ('"300 rpm"', '{ min = "400 rpm", max = "300 rpm" }', "min is above max"),
        ('"4.5 m"', "4.5", "unit is missing"),
        ('"4.5 m"', "4.5 m", "in quotes"),
        ('"20 kN"', "true", "a force is needed"),
        ('[0, 0, "1 m"]', '[0, "1 m"]', "3 values"),
        ("format = 1", "format = 2", "Upgrade"),
    ],
)
def test_impossible_values(tmp_path, old, new, cause):
    message = refusal(tmp_path, PLAIN.replace(old, new))
    assert cause in message
    assert f"p.toml:{line_of(old)} " in message


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", '"machine" is missing'),
        (bytes(range(256)), "not a text file"),
        (b"#" * 2_000_001, "limit of 2 MB"),
        (PLAIN + '[[point]]\nat = [0, 0, "1 m"]\n' * 1001, "the limit is 1000"),
        ("[[machine]]\n" * 51, "the limit is 50"),
        ("a = " + "[" * 5000, "not valid TOML"),
    ],
    ids=["empty", "binary", "large", "points", "machines", "nested"],
)
def test_files_that_are_refused_whole(tmp_path, content, cause):
    assert cause in refusal(tmp_path, content)


def test_an_improbable_value_draws_a_warning():
    (warning,) = plain(soil__unit_weight="8 kN/m^3").warnings
    assert "soil.unit_weight" in warning
    assert "improbable" in warning


def test_a_limit_that_nothing_uses_is_refused():
    with pytest.raises(sb.InputError, match=r"needs \[site\]"):
        plain(limits__founding_depth="1 m")


def test_defaults_are_shown():
    assumed = sb.check(plain_with_defaults()).to_dict()["assumed"]
    assert assumed["limits.amplitude"] == "0.2 mm"
    assert assumed["soil.damping_cap"] == "0.25"
    assert assumed["machine.1.load.1.phase"] == "the worst"
    assert "soil.poisson" not in assumed


def test_check_needs_fixed_dimensions():
    with pytest.raises(sb.InputError, match="run size"):
        sb.check(plain(block__height=span(1, 2, "m")))


def test_pint_quantities_from_the_users_own_registry():
    units = pint.UnitRegistry()
    changes = {"machine__speed": 300 * units.rpm, "soil__shear_modulus": 80 * units.MPa}
    changes |= {
        "machine__mass__weight": 10 * units.tonne,
        "machine__mass__at": [0, 0, 100] * units.cm,
    }
    assert used(sb.check(plain(**changes))) == pytest.approx(used(sb.check(plain())))


@pytest.mark.parametrize("fault", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_an_interrupted_write_leaves_the_old_files(tmp_path, monkeypatch, fault):
    (tmp_path / "a").write_text("old")
    outcomes = [fault, None]

    def fsync(_):
        if outcome := outcomes.pop():
            raise outcome

    monkeypatch.setattr(writing.os, "fsync", fsync)
    with pytest.raises((sb.InputError, KeyboardInterrupt)):
        writing.write_whole({tmp_path / "a": "new", tmp_path / "b": "new"})
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a": "old"}
