"""The Windows code pages, and how badly a text is spelt when it is read in one of them."""

import re
import unicodedata
from dataclasses import dataclass
from itertools import pairwise


@dataclass(frozen=True)
class CodePage:
    """`alphabets` hold the letters beyond ASCII of each of its languages.

    An East Asian one has `common` instead, which matches the bytes of its everyday characters.
    """

    codec: str
    name: str
    alphabets: tuple[str, ...] = ()
    common: bytes = b""

    @property
    def is_latin(self) -> bool:
        return bool(self.alphabets) and self.alphabets[0][0] < "\u0370"


def _letters(first: str, last: str) -> str:
    return "".join(map(chr, range(ord(first), ord(last) + 1)))


WESTERN = CodePage(
    "cp1252",
    "Western",
    (
        *("äöüßé", "àâæçéèêëîïôœùûüÿ", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "æøåé", "åäöéšž"),
        *("áéèëïóöü", "àçéèíïóòúü", "áæðéíóöúýþ", "äöõüšž"),
    ),
)
CODE_PAGES = (
    WESTERN,
    CodePage(
        "cp1250",
        "Central European",
        ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    ),
    CodePage("cp1251", "Cyrillic", (_letters("\u0430", "\u045f") + "\u0491",)),
    CodePage("cp1254", "Turkish", ("âçğ\u0131İöşü",)),
    CodePage("cp1257", "Baltic", ("ąčęėįšųūž", "āčēģīķļņšūž")),
    CodePage("cp1253", "Greek", (_letters("\u03ac", "\u03ce"),)),
    CodePage(
        "cp932",
        "Japanese, Shift-JIS",
        common=rb"[\x81-\x83\x87-\x98].",
    ),
    CodePage("cp949", "Korean", common=rb"[\xa1-\xa3\xa7\xb0-\xc8][\xa1-\xfe]"),
    CodePage("gbk", "Simplified Chinese", common=rb"[\xa1-\xa3\xa6\xb0-\xd7][\xa1-\xfe]"),
    CodePage("cp950", "Traditional Chinese, Big5", common=rb"[\xa1-\xc6]."),
    CodePage("cp1255", "Hebrew", (_letters("\u05d0", "\u05ea"),)),
    CodePage("cp1256", "Arabic", (_letters("\u0621", "\u06d2"),)),
    CodePage("cp874", "Thai", (_letters("\u0e01", "\u0e4e"),)),
)
# Symbols that belong beside a letter, as in µm, kN/m³, °C, Ø24 and N·m.
SYMBOLS = re.compile(
    r"(?<![^\W\d])[µ\u03bc](?=[A-Za-z]{0,7}\b)|(?<![^\W\d])Ø(?![^\W\d])"
    r"|(?i:(?<![^\W\d])(?:[cdm]?m|[a-z]?[ng]m|kgfm|ft|in|yd|s|sec|r|wr|wk|gd))[²³¹](?![^\W\d])"
    r"|(?<![^\W\d])[Nn]?[°ºª][CFK]?(?![^\W\d])|(?<=[A-Za-z])[·\u00d7](?=[A-Za-z\d])"
    r"|\u00a0|(?<![\u2013-\u203a])[\u2013-\u2019\u201c-\u201e\u2026\u2122®](?![\u2013-\u203a])"
    r"|(?<![^\W\d])[«¿¡](?=[A-Z])|»(?![^\W\d])"
)
# Where no Western language puts these letters. They are Czech, Croatian or Turkish ones misread.
_NOT_WESTERN = re.compile(r"ì(?=[a-z])|^[èÈ](?=[a-z]{3})|(?<=[a-z])þ|^[ðÐ]|ù(?=[a-z])")
# Unicode numbers each Korean syllable by its first consonant, its vowel and its last consonant.
_FIRST_SYLLABLE, _VOWELS, _ENDINGS = 0xAC00, 21, 28
_DOUBLED_CONSONANTS = (1, 4, 8, 10, 13)
_COMMON_ENDINGS = (0, 1, 4, 8, 16, 17, 21)


def misspellings(text: str, page: CodePage) -> float:
    """About how many characters no writer would have put where they stand.

    Weaker signs count for a fraction, so that they only break ties.
    """
    if page.common:
        return _east_asian_misspellings(text, page)
    words = re.findall(r"[A-Za-z\x80-\uffff]+", SYMBOLS.sub(" ", text))
    words = [word for word in words if not word.isascii()]
    errors: float = sum(_misspellings_in_word(word, page) for word in words)
    # Names from two languages may share a file, so that counts for less.
    if _foreign_letters("".join(filter(str.isalpha, "".join(words))), page):
        errors += 0.5
    # Thai has no capitals and fills nearly every byte, so most East Asian text would pass for it.
    if page.codec == "cp874":
        errors += 0.3
    return errors


def _east_asian_misspellings(text: str, page: CodePage) -> float:
    errors: float = sum(
        not re.fullmatch(page.common, character.encode(page.codec, "replace"))
        for character in text
        if not character.isascii()
    )
    if page.codec == "cp949":
        # Chinese often reads as Korean too, but in long words of syllables that are seldom used.
        syllables = re.findall("[\uac00-\ud7a3]", text)
        has_long_word = re.search("[\uac00-\ud7a3]{8}", text)
        if has_long_word or sum(map(_is_rare_syllable, syllables)) > len(syllables) / 8:
            errors += 0.2
    elif re.search(r"[^\0-\x7f] [^\0-\x7f]", text):
        # Of these scripts, only Korean puts spaces between its words.
        errors += 0.25
    return errors


def _is_rare_syllable(syllable: str) -> bool:
    start, ending = divmod(ord(syllable) - _FIRST_SYLLABLE, _ENDINGS)
    return ending not in _COMMON_ENDINGS or start // _VOWELS in _DOUBLED_CONSONANTS


def _misspellings_in_word(word: str, page: CodePage) -> int:
    letters = "".join(sign for sign in word if sign.isalpha() or unicodedata.category(sign) == "Mn")
    errors = _foreign_letters(letters, page) + _misplaced_capitals(letters)
    if len(word) > 1:
        # Symbols inside a word.
        errors += len(word) - len(letters)
    ascii_letters = sum(letter.isascii() for letter in letters)
    if page.is_latin:
        errors += len(_NOT_WESTERN.findall(letters))
        # A word of another script, misread, is a run of accented letters.
        errors += sum(len(run) - 2 for run in re.findall(r"[^\0-\x7f]{4,}", letters))
        if len(letters) > 1 and not ascii_letters:
            errors += 1
    elif ascii_letters:
        # Two scripts in one word.
        errors += len(letters) - ascii_letters
    return errors


def _foreign_letters(letters: str, page: CodePage) -> int:
    """How many different ones are outside the alphabet that fits best."""
    beyond_ascii = {letter for letter in letters if not letter.isascii()}
    return min(
        sum(letter not in alphabet and letter.lower() not in alphabet for letter in beyond_ascii)
        for alphabet in page.alphabets
    )


def _misplaced_capitals(letters: str) -> int:
    """German writes ß even in a word of capitals."""
    misplaced = sum(
        first.islower() and second.isupper() and first != "ß" and not (first + second).isascii()
        for first, second in pairwise(letters)
    )
    if len(letters) > 2 and letters[:2].isupper() and not letters.replace("ß", "").isupper():
        misplaced += 1
    return misplaced
