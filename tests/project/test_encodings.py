"""Files that were saved in a Windows code page."""

import unicodedata

import pytest

import stillblock as sb
from stillblock.project.files import decode
from tests.support import PLAIN


def loaded(tmp_path, content):
    (tmp_path / "p.toml").write_bytes(content)
    return sb.load(tmp_path / "p.toml")


@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        ("Podstawa młyna, Gdańsk", "cp1250"),
        ("Wał, 20 µm", "cp1250"),
        ("Základ čerpadla", "cp1250"),
        ("Erőmű gépalap", "cp1250"),
        ("Fundaţie maşină", "cp1250"),
        ("Помпа", "cp1251"),
        ("ДЫМОСОС", "cp1251"),
        ("\u0425\u043e\u0440\u043e\u0448\u0430\u044fN", "cp1251"),
        ("Фундамент під млин, 20 µm", "cp1251"),
        ("Θεμέλιο συμπιεστή", "cp1253"),
        ("Değirmen temeli, Eskişehir", "cp1254"),
        ("ポンプ基礎 表1", "cp932"),
        ("送風機", "cp932"),
        ("风机基础", "gbk"),
        ("压缩机基础", "gbk"),
        ("帝妨烦倒" * 3, "gbk"),
        ("압축기 기초", "cp949"),
        ("송풍기", "cp949"),
        ("壓縮機基礎", "cp950"),
    ],
)
def test_a_code_page_is_found_and_named(words, encoding):
    text, warning = decode(f'title = "{words}"\n'.encode(encoding), "p.toml")
    assert words in text
    assert encoding in warning


@pytest.mark.parametrize(
    "words",
    ["µ", "20 µm", "kN/m³", "m²", "90°", "20 °C", "Süd", "ü", "Größe", "±5", "Ø24", "N·m", "Nº 2"],
)
def test_short_western_text_needs_no_word(words):
    assert decode(f'a = "{words}"'.encode("cp1252"), "p") == (f'a = "{words}"', "")


@pytest.mark.parametrize(
    "words",
    ["Fundação", "Cimentación, año 2", "Pompe à béton, n° 2", "Blåser, Tromsø", "Süd crème"],
)
def test_western_text_stays_western(words):
    assert decode(words.encode("cp1252"), "p")[0] == words


def test_the_project_warns_of_its_encoding_even_when_changed(tmp_path):
    project = loaded(tmp_path, PLAIN.replace("Test block", "Дробилка").encode("cp1251"))
    assert project.title == "Дробилка"
    (warning,) = project.changed({"soil.poisson": 0.3}).warnings
    assert "cp1251" in warning


def test_one_western_letter_in_utf8():
    text, warning = decode("Süd, 20 µm, ".encode() + "é".encode("cp1252"), "p")
    assert text == "Süd, 20 µm, é"
    assert "UTF-8 with some" in warning


def test_separate_accents_and_a_code_fence(tmp_path):
    text = PLAIN.replace("Test block", unicodedata.normalize("NFD", "Süd"))
    assert loaded(tmp_path, f"```toml\n{text}```\n".encode()).title == "Süd"
