"""Which Windows code page a file was saved in, when it is not UTF-8 and nothing in it says.

A project holds only a few words that are not ASCII. On so little, charset-normalizer alone misreads
about half of Western files, and most whose only such signs are units like µm and m³. So readings
that are spelt impossibly are ruled out first, and the library chooses among the rest.
"""

import re

from stillblock.project.spelling import CODE_PAGES, SYMBOLS, WESTERN, CodePage, misspellings

_MOST_CHARACTERS_JUDGED = 4000


def read_code_page(content: bytes) -> tuple[str, str | None] | None:
    """The text, and the name of the code page if that is a guess. None if no code page fits."""
    if (text := _mostly_utf8(content)) is not None:
        return text, "UTF-8 with some Western (cp1252) letters"
    sample = b"\n".join(line for line in content.splitlines() if not line.isascii())
    readings: dict[CodePage, str] = {}
    for page in CODE_PAGES:
        try:
            readings[page] = sample.decode(page.codec)[:_MOST_CHARACTERS_JUDGED]
        except UnicodeDecodeError:
            continue
    if not readings:
        return None
    errors = {page: misspellings(reading, page) for page, reading in readings.items()}
    fewest = min(errors.values())
    # Western is by far the commonest, so another must be better by a whole misspelling.
    if WESTERN in errors and errors[WESTERN] < fewest + 1:
        if _is_surely_western(readings, errors):
            return content.decode(WESTERN.codec), None
        page = WESTERN
    else:
        page = _likeliest(sample, [page for page in readings if errors[page] == fewest])
    return content.decode(page.codec, "replace"), f"{page.codec} ({page.name})"


def _is_surely_western(readings: dict[CodePage, str], errors: dict[CodePage, float]) -> bool:
    """Whether every Latin reading that is spelt as well has the same letters."""
    letters = set(re.findall(r"[^\W\0-\x7f]", SYMBOLS.sub("", readings[WESTERN])))
    return all(
        letters <= set(reading)
        for page, reading in readings.items()
        if page.is_latin and errors[page] <= errors[WESTERN]
    )


def _mostly_utf8(content: bytes) -> str | None:
    """The text of a UTF-8 file that was then edited in a Western code page."""
    text = content.decode("utf-8", "surrogateescape")
    stray_bytes = re.findall("[\udc80-\udcff]", text)
    valid = re.findall("[^\0-\x7f\udc80-\udcff]", text)
    # Other code pages make valid UTF-8 by chance, but seldom that of Western letters.
    valid_per_stray = 1 if all(character <= "\xff" for character in valid) else 4
    if len(valid) < valid_per_stray * len(stray_bytes):
        return None

    def as_western(stray: re.Match[str]) -> str:
        return stray[0].encode("utf-8", "surrogateescape").decode(WESTERN.codec, "replace")

    return re.sub("[\udc80-\udcff]", as_western, text)


def _likeliest(sample: bytes, pages: list[CodePage]) -> CodePage:
    """The one whose letters charset-normalizer finds most like those of a language."""
    from charset_normalizer import from_bytes

    def coherence(page: CodePage) -> float:
        match = from_bytes(sample, cp_isolation=[page.codec], preemptive_behaviour=False).best()
        return -1.0 if match is None else match.coherence

    return max(pages, key=coherence)
