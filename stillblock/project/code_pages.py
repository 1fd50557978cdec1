"""Which code page a file was saved in, when it is not UTF-8 and nothing in it says.

A project holds a few words that are not ASCII, too few for a detector's statistics alone. So each
reading is first judged by its spelling, and charset-normalizer decides between the best.
"""

import re
import unicodedata
from dataclasses import dataclass
from itertools import pairwise


@dataclass(frozen=True)
class _Page:
    """`alphabets` are those of its languages. `usual` holds the bytes of its everyday signs."""

    codec: str
    name: str
    alphabets: tuple[str, ...] = ()
    usual: bytes = b""

    @property
    def is_latin(self) -> bool:
        return bool(self.alphabets) and self.alphabets[0][0] < "\u0370"


def _letters(first: str, last: str) -> str:
    return "".join(map(chr, range(ord(first), ord(last) + 1)))


_WESTERN = _Page(
    "cp1252",
    "Western",
    (
        *("äöüßé", "àâæçéèêëîïôœùûüÿ", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "æøåé", "åäöéšž"),
        *("áéèëïóöü", "àçéèíïóòúü", "áæðéíóöúýþ", "äöõüšž"),
    ),
)
_PAGES = (
    _WESTERN,
    _Page(
        "cp1250",
        "Central European",
        ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    ),
    _Page("cp1251", "Cyrillic", (_letters("\u0430", "\u045f") + "\u0491",)),
    _Page("cp1254", "Turkish", ("âçğ\u0131İöşü",)),
    _Page("cp1257", "Baltic", ("ąčęėįšųūž", "āčēģīķļņšūž")),
    _Page("cp1253", "Greek", (_letters("\u03ac", "\u03ce"),)),
    _Page(
        "cp932",
        "Japanese, Shift-JIS",
        usual=rb"[\x81-\x83\x87-\x98].",
    ),
    _Page("cp949", "Korean", usual=rb"[\xa1-\xa3\xa7\xb0-\xc8][\xa1-\xfe]"),
    _Page("gbk", "Simplified Chinese", usual=rb"[\xa1-\xa3\xa6\xb0-\xd7][\xa1-\xfe]"),
    _Page("cp950", "Traditional Chinese, Big5", usual=rb"[\xa1-\xc6]."),
    _Page("cp1255", "Hebrew", (_letters("\u05d0", "\u05ea"),)),
    _Page("cp1256", "Arabic", (_letters("\u0621", "\u06d2"),)),
    _Page("cp874", "Thai", (_letters("\u0e01", "\u0e4e"),)),
)
# Signs that belong beside a letter, as in µm, kN/m³, °C, Ø24 and N·m.
_IN_PLACE = re.compile(
    r"(?<![^\W\d])[µ\u03bc](?=[A-Za-z]{0,7}\b)|(?<![^\W\d])Ø(?![^\W\d])"
    r"|(?i:(?<![^\W\d])(?:[cdm]?m|[a-z]?[ng]m|kgfm|ft|in|yd|s|sec|r|wr|wk|gd))[²³¹](?![^\W\d])"
    r"|(?<![^\W\d])[Nn]?[°ºª][CFK]?(?![^\W\d])|(?<=[A-Za-z])[·\u00d7](?=[A-Za-z\d])"
    r"|\u00a0|(?<![\u2013-\u203a])[\u2013-\u2019\u201c-\u201e\u2026\u2122®](?![\u2013-\u203a])"
    r"|(?<![^\W\d])[«¿¡](?=[A-Z])|»(?![^\W\d])"
)
# Where no Western language puts these letters. They are Czech, Croatian or Turkish ones misread.
_MISPLACED = re.compile(r"ì(?=[a-z])|^[èÈ](?=[a-z]{3})|(?<=[a-z])þ|^[ðÐ]|ù(?=[a-z])")
_MOST_JUDGED = 4000


def read_code_page(content: bytes) -> tuple[str, str | None] | None:
    """The text, and the code page that was assumed, unless no other reading makes sense."""
    if (mixed := _mostly_utf8(content)) is not None:
        return mixed, "UTF-8 with some Western (cp1252) letters"
    sample = b"\n".join(line for line in content.splitlines() if not line.isascii())
    texts: dict[_Page, str] = {}
    for page in _PAGES:
        try:
            texts[page] = sample.decode(page.codec)[:_MOST_JUDGED]
        except UnicodeDecodeError:
            continue
    if not texts:
        return None
    oddness = {page: _oddness(text, page) for page, text in texts.items()}
    least = min(oddness.values())
    if oddness.get(_WESTERN, least + 1) < least + 1:
        letters = set(re.findall(r"[^\W\0-\x7f]", _IN_PLACE.sub("", texts[_WESTERN])))
        rivals = (texts[x] for x in texts if x.is_latin and oddness[x] <= oddness[_WESTERN])
        if all(letters <= set(rival) for rival in rivals):
            return content.decode(_WESTERN.codec), None
        page = _WESTERN
    else:
        page = _likeliest(sample, [page for page in texts if oddness[page] == least])
    return content.decode(page.codec, "replace"), f"{page.codec} ({page.name})"


def _mostly_utf8(content: bytes) -> str | None:
    """UTF-8 that was then edited in a Western code page."""
    text = content.decode("utf-8", "surrogateescape")
    stray = re.findall("[\udc80-\udcff]", text)
    sound = re.findall("[^\0-\x7f\udc80-\udcff]", text)
    # Other code pages make sound UTF-8 by chance, but seldom that of Western letters.
    western = all(sign <= "\xff" for sign in sound)
    if len(sound) < (len(stray) if western else 4 * len(stray)):
        return None
    return re.sub(
        "[\udc80-\udcff]", lambda m: bytes([ord(m[0]) & 255]).decode("cp1252", "replace"), text
    )


def _likeliest(sample: bytes, pages: list[_Page]) -> _Page:
    from charset_normalizer import from_bytes

    def doubt(page: _Page) -> tuple[bool, float]:
        found = from_bytes(sample, cp_isolation=[page.codec], preemptive_behaviour=False).best()
        return found is None, -found.coherence if found else 0.0

    return min(pages, key=doubt)


def _oddness(text: str, page: _Page) -> float:
    """About how many signs no writer would have put where they stand."""
    if page.usual:
        signs = [sign for sign in text if not sign.isascii()]
        rare = sum(not re.fullmatch(page.usual, x.encode(page.codec, "replace")) for x in signs)
        # A lone sign in a Latin word is an accented letter that swallowed its neighbour.
        lone = re.findall(r"(?<=[A-Za-z])@(?!@)|(?<!@)@[a-z]", re.sub(r"[^\0-\x7f]", "@", text))
        return rare + len(lone) + (_unlike_korean if page.codec == "cp949" else _spaced)(text)
    text = _IN_PLACE.sub(" ", text)
    words = [word for word in re.findall(r"[A-Za-z\x80-\uffff]+", text) if not word.isascii()]
    letters = {x for word in words for x in word if x.isalpha()}
    # Names from two languages may share a file, so that counts for less.
    mixed = min(_foreign(letters, page), 1) / 2
    # Thai has no capitals and fills nearly every byte, so most East Asian text would pass for it.
    return sum(_odd_signs(word, page) for word in words) + mixed + 0.3 * (page.codec == "cp874")


def _spaced(text: str) -> float:
    """Of the East Asian scripts, only Korean sets its words apart."""
    return 0.25 if re.search(r"[^\0-\x7f] [^\0-\x7f]", text) else 0.0


def _unlike_korean(text: str) -> float:
    """Chinese often reads as Korean too, but in long words of syllables that are seldom used."""
    syllables = [divmod(ord(x) - 0xAC00, 28) for x in re.findall("[\uac00-\ud7a3]", text)]
    rare = sum(
        final not in (0, 1, 4, 8, 16, 17, 21) or start // 21 in (1, 4, 8, 10, 13)
        for start, final in syllables
    )
    long = re.search("[\uac00-\ud7a3]{8}", text)
    return 0.2 if long or rare > len(syllables) / 8 else 0.0


def _foreign(letters: set[str], page: _Page) -> int:
    """How many are outside the alphabet that fits best."""
    return min(
        sum(not (x.isascii() or x in alphabet or x.lower() in alphabet) for x in letters)
        for alphabet in page.alphabets
    )


def _odd_signs(word: str, page: _Page) -> float:
    letters = "".join(x for x in word if x.isalpha() or unicodedata.category(x) == "Mn")
    signs = len(word) - len(letters) if len(word) > 1 else 0
    plain = sum(x.isascii() for x in letters)
    if not page.is_latin:
        mixed = len(letters) - plain if plain else 0
    else:
        mixed = sum(len(run) - 2 for run in re.findall(r"[^\0-\x7f]{4,}", letters))
        mixed += (len(letters) > 1 and not plain) + len(_MISPLACED.findall(letters))
    turns = sum(
        a.islower() and b.isupper() and a != "ß" and not (a + b).isascii()
        for a, b in pairwise(letters)
    )
    turns += len(letters) > 2 and letters[:2].isupper() and not letters.replace("ß", "").isupper()
    return signs + mixed + turns + _foreign(set(letters), page)
