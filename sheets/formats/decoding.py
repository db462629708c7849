"""Bytes to text. Tables hold too few letters for statistical detectors, so code pages are judged by their words."""

import codecs
import re
import unicodedata

from metrology.language import gettext as _
from sheets.formats import east_asian
from sheets.problems import Choice, Question

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ"
_RUSSIAN = "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґ"
# In order of preference, each with the alphabets that are written in it.
CODE_PAGES = {
    "cp1252": ("äöüß", "àâçèéêëîïôùûüœ", "áéíñóúü", "àáâãçéêíóôõú", "åäæéöø", "àèéìòù"),
    "cp1251": (_RUSSIAN,),
    "cp1250": ("áčďéěíňóřšťúůýžäôľ", "ąćęłńóśźż", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "mac-roman": (_WESTERN,),
    "cp850": (_WESTERN,),
    "cp866": (_RUSSIAN,),
    "cp1254": ("çğıöşüâİ",),
}
_SIGNS = "°µ±²³Ω€№–—‘’“”„«»…·×‰§®©™Øø\u00a0"
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")


def decode(content: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    chosen = encoding or _unicode_form(content)
    if chosen:
        try:
            return content.decode(chosen).lstrip("\ufeff"), chosen
        except (LookupError, ValueError):
            detail = _("The file cannot be read as %(encoding)s. Choose its encoding.") % {"encoding": chosen[:40]}
            names = ("utf-8", "utf-16", *CODE_PAGES, *east_asian.SCRIPTS)
            raise Question(detail, None, "encoding", (Choice(name, name) for name in names)) from None
    text = content.decode("utf-8", "surrogateescape")
    strays = len(re.findall("[\udc80-\udcff]", text[:1_000_000]))
    sound = len(re.findall("[^\x00-\x7f\udc80-\udcff]", text[:1_000_000]))
    # Their pairs of bytes often pass for UTF-8 or for Cyrillic, so these are tried first.
    asian = east_asian.Readings(content if strays and not text.startswith("\ufeff") else b"")
    if evident := asian.evident():
        return content.decode(evident, "replace"), evident
    if text.startswith("\ufeff") or sound >= strays:
        # UTF-8, perhaps with a few bytes that an older program added.
        western = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}
        return text.translate(western).lstrip("\ufeff"), "utf-8"
    words = list(dict.fromkeys(word for word in _WORD.findall(content[:1_000_000]) if not word.isascii()))[:500]
    scores = {
        page: max(sum(_likeness(word.decode(page, "replace"), letters) for word in words) for letters in alphabets)
        for page, alphabets in CODE_PAGES.items()
    }
    best = max(scores, key=lambda page: scores[page])
    # Chinese makes fair Cyrillic, but for the signs that end up in its words.
    garbled = best == "cp1251" and any(re.search("[А-яІЇ][°±§©®µ«]", word.decode(best, "replace")) for word in words)
    if garbled or scores[best] < sum(byte > 127 for word in words for byte in word) / 2:
        best = asian.possible() or best
    return content.decode(best, "replace"), best


def _unicode_form(content: bytes) -> str | None:
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    # Digits and separators have a zero byte in UTF-16, and its place shows the byte order.
    even, odd = content[0:4000:2].count(0), content[1:4000:2].count(0)
    if max(even, odd) > min(len(content), 4000) / 10 and min(even, odd) < max(even, odd) / 5:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _likeness(word: str, alphabet: str) -> float:
    """Above zero for what could be a word or a unit in this alphabet."""
    if re.fullmatch("°[CFKС]?|µ[A-Za-zΩ]{1,3}|[kMm]?Ω", word):
        return 3
    score = 0.0
    letters = [letter for letter in word if letter.isalpha()]
    foreign = [letter for letter in letters if not letter.isascii()]
    for index, character in enumerate(word):
        if character.isascii():
            continue
        if character.lower() in alphabet or character in alphabet:
            cyrillic = unicodedata.name(character).startswith("CYRILLIC")
            misplaced = len(foreign) < len(letters) if cyrillic else len(foreign) == len(letters) > 2
            odd_capital = character.isupper() and index > 0 and word[index - 1].islower()
            score += -2 if misplaced or odd_capital else 1
        elif character in _SIGNS:
            inside = 0 < index < len(word) - 1 and character not in "’·\u00a0"
            score += -1 if inside else 1
        else:
            score -= 0.5 if character.lower() in _WESTERN else 2
    return score
