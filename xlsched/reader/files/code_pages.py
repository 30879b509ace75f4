"""Which Windows code page a text is in: the one in which it reads most like a language.

General detectors need a paragraph. A list of jobs has a few names, so this scores each letter.
"""

import re
import unicodedata
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple


class CodePage(NamedTuple):
    """`alphabets` has, for each language of the page, its letters outside ASCII; the commonest come first."""

    name: str
    alphabets: tuple[str, ...] = ()
    is_latin: bool = False
    surprise: float = 0.0
    """How seldom the page is met. It decides where few letters do not."""


CODE_PAGES = {
    "cp1252": CodePage(
        "Western European",
        ("äüöß", "éèàêçôîâûùëïœ", "óíáéñúü", "ãçéáíóõêúâôà", "àèéòùì", "åäöé", "øåæé", "ëéïèö", "àéèíóòçúï"),
        is_latin=True,
    ),
    "cp1250": CodePage(
        "Central European",
        ("łęążóśćńź", "íáéěřžýčšůúťňď", "áéöőóíüúű", "ăîâşţ", "čšžćđ", "áíýčéžšúťľôňäď"),
        is_latin=True,
        surprise=1,
    ),
    "cp1254": CodePage("Turkish", ("ışüçğöİâîû",), is_latin=True, surprise=1.5),
    "cp1257": CodePage("Baltic", ("ėšųžįūąčę", "āēīšūņļžķģč", "äõüöšž"), is_latin=True, surprise=3),
    "cp850": CodePage(
        "DOS Western European", ("äüöß", "éèàêçôîâû", "óíáéñú", "ãçéáíóõ"), is_latin=True, surprise=2
    ),
    "cp1251": CodePage("Cyrillic", ("оаеинтрсвлкмпдуыязьбгйчхжшцюфщэіїєёъ",), surprise=1),
    "cp1253": CodePage("Greek", ("αοτιενρσηκπςυμλάίόέωγήδύχθφώβξζψϊ",), surprise=1.5),
    "cp1256": CodePage("Arabic", ("اليمرنوتبدةعسهكقفحشجطصخزأگکپچضإثغىذئءآظژؤ",), surprise=1),
    "cp1255": CodePage("Hebrew", ("יוהלרמתאבשנעםדקחפכסןצגטזךףץ",), surprise=2),
    "cp874": CodePage("Thai", ("านรอก่เงม้ัยวีลดทิตสะบปคหแไพขจืใชุ็ูำ์ึโผถศซณฟษธญภ",), surprise=2),
    "gb18030": CodePage("Chinese", surprise=1),
    "cp949": CodePage("Korean", surprise=1.5),
    "cp932": CodePage("Japanese", surprise=1.5),
    "cp950": CodePage("Traditional Chinese", surprise=2),
}

# Costs are like negative logarithms of a chance: the lower their sum, the likelier the page.
COMMON_LETTER, RARE_LETTER, STRANGE = 2.3, 5.0, 12.0
SYMBOL, OUT_OF_PLACE = 5.0, 5.0
SYLLABLE, RARE_SOUND, COMMON_IDEOGRAPH, RARE_IDEOGRAPH = 6.0, 3.5, 7.5, 13.0
COMMON_SOUNDS = unicodedata.normalize("NFD", "각난달람맙방개너데려모부스이저최카터퍼화")
KNOWN_HEADER = 15.0
USUAL_SYMBOLS = "°µ²³€£§±×–—’‘“”„«»´·\xa0½¼Øø，。、（）：；؟،"
LARGEST_SAMPLE = 4_000

_WORDS = re.compile(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x40\x5b-\x60\x7b-\xff]*")


def code_page_of(data: bytes, known_headers: Callable[[str], int]) -> str:
    """`known_headers` counts the column names in a text."""
    sample = b" ".join(dict.fromkeys(word[0] for word in _WORDS.finditer(data[: 2**22])))[:LARGEST_SAMPLE]

    def cost(page: str) -> float:
        headers = known_headers(data[:LARGEST_SAMPLE].decode(page, errors="replace"))
        text = sample.decode(page, errors="replace")
        return CODE_PAGES[page].surprise + _cost_of_text(text, page) - KNOWN_HEADER * headers

    return min(CODE_PAGES, key=cost)


def _cost_of_text(text: str, page: str) -> float:
    signs = [sign for sign in text if not sign.isascii()]
    alphabets = CODE_PAGES[page].alphabets
    if alphabets:
        letters = min(sum(_cost_of_letter(sign, alphabet) for sign in signs) for alphabet in alphabets)
    else:
        letters = sum(_cost_of_ideograph(sign, page) for sign in signs)
    return letters + OUT_OF_PLACE * sum(_oddities(word, CODE_PAGES[page]) for word in text.split(" "))


def _cost_of_letter(sign: str, alphabet: str) -> float:
    place = max(alphabet.find(sign), alphabet.find(sign.lower()[0]))
    if place >= 0:
        # From the commonest letter to the rarest; a short alphabet has no rare ones.
        return COMMON_LETTER + (RARE_LETTER - COMMON_LETTER) * place / max(len(alphabet), 30)
    if sign in "€°":
        return COMMON_LETTER
    return SYMBOL if sign in USUAL_SYMBOLS else STRANGE


def _cost_of_ideograph(sign: str, page: str) -> float:
    if sign in USUAL_SYMBOLS:
        return 2 * SYMBOL
    name, code = unicodedata.name(sign, ""), sign.encode(page, errors="replace")
    # Each standard puts the signs of everyday writing into one range of codes.
    if page == "cp949":
        is_common = name.startswith("HANGUL SYLLABLE") and code[0] >= 0xB0 and code[1] >= 0xA1
        return _cost_of_syllable(sign) if is_common else RARE_IDEOGRAPH
    if page == "cp932" and name.startswith(("HIRAGANA", "KATAKANA")):
        return RARE_LETTER
    first, last = {"gb18030": (0xB0, 0xD7), "cp932": (0x88, 0x98), "cp950": (0xA4, 0xC6)}[page]
    is_common = len(code) == 2 and first <= code[0] <= last and (page != "gb18030" or code[1] >= 0xA1)
    return COMMON_IDEOGRAPH if is_common else RARE_IDEOGRAPH


def _cost_of_syllable(sign: str) -> float:
    """Chinese reads as Korean syllables too, but as ones with rare sounds."""
    sounds = unicodedata.normalize("NFD", sign)
    return SYLLABLE + RARE_SOUND * sum(sound not in COMMON_SOUNDS for sound in sounds)


def _oddities(word: str, page: CodePage) -> int:
    """How often the word breaks the habits of writing."""
    pairs = list(pairwise(word))
    capitals_within = sum(
        first.islower() and second.isupper() and not (first + second).isascii() for first, second in pairs
    )
    symbols_within = len(re.findall(r"(?<=[^\W\d])[^\w\0-\x7f’´–—\u0e31-\u0e4e](?=[^\W\d])", word))
    if page.is_latin:
        # Accents stand among plain letters; other scripts read as long runs of them.
        mixing = len(re.findall(r"(?=[^\0-\x7f]{3})", word))
    else:
        mixing = sum(first.isascii() != second.isascii() for first, second in pairs)
    finals_within = len(re.findall(r"[ςםןךףץة](?=\w)", word))
    return capitals_within + symbols_within + mixing + finals_within
