"""Names as words to search by: without case, accents and punctuation.

What `index_words` gives is kept in stores, so it belongs to the store format.
"""

import re
import unicodedata

Word = tuple[str, ...]
"""The spellings of one word, the plainest first: ("muller", "mueller")."""

ARTICLES = frozenset(
    {"der", "die", "das", "ein", "eine", "the", "a", "an", "le", "la", "les", "l", "un", "une"}
    | {"il", "lo", "gli", "i", "una", "uno", "el", "los", "las", "o", "os", "as", "de", "het", "een"}
)
_ELIDED = {"l", "d", "dell", "dall", "all", "nell", "un"}

# Letters that Unicode does not take apart.
_PLAIN = {
    "ø": "o",
    "ł": "l",
    "đ": "d",
    "ð": "d",
    "þ": "th",
    "æ": "ae",
    "œ": "oe",
    "ı": "i",
    "ħ": "h",
    "ŧ": "t",
}
_SPELT_OUT = {"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"}
_HAS_TWO_SPELLINGS = re.compile(f"[{''.join(_SPELT_OUT)}{''.join(_SPELT_OUT).upper()}]").search
# Accents, Hebrew points and Arabic vowels are optional; the marks of Indic scripts and Thai are not.
_OPTIONAL_MARK = re.compile(
    "[\u0300-\u07ff\u1ab0-\u1aff\u1dc0-\u1dff\u3099\u309a\ufe00-\ufe2f\U000e0100-\U000e01ef]"
).match
# Han, kana and hangul are written without blanks, or with blanks at will: each character is a word.
is_syllabic = re.compile(
    "[\u3005-\u3007\u3041-\u30fa\u30fc\u3400-\u9fff\uac00-\ud7a3\uf900-\ufaff\U00020000-\U0003ffff]"
).match
_JOINT = re.compile(r"[-.\u2010\u2011](?:(?<=[^\W\d_].)(?=[^\W\d_])|(?<=[\u0300-\u036f][^.])(?=\w))")
_BEYOND_ASCII = re.compile("([^\0-\x7f]+)").split
_WORD_AND_SIGNS = re.compile(r"\w+[+#]*")


class _Folding(dict[int, str]):
    """A table for `str.translate` that fills itself."""

    def __init__(self, spelt_out: dict[str, str]) -> None:
        self._spelt_out = spelt_out

    def __missing__(self, code: int) -> str:
        character = chr(code)
        if is_syllabic(character):
            # The voicing marks of kana go as accents do.
            base = unicodedata.normalize("NFD", character).rstrip("\u3099\u309a")
            folded = f" {unicodedata.normalize('NFC', base)} "
        else:
            parts = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", character).casefold())
            folded = self._spelt_out.get(character.lower()) or "".join(map(_fold_part, parts))
        self[code] = folded
        return folded


def _fold_part(character: str) -> str:
    category = unicodedata.category(character)
    if character in "'’‘`":
        return "'"
    # The primes and half rings of transliteration, the tatweel, soft hyphens and direction marks.
    if "\u02b0" <= character <= "\u02ff" or character == "\u0640" or category == "Cf":
        return ""
    if category[0] == "M":
        return "" if _OPTIONAL_MARK(character) else character
    return _PLAIN.get(character, character) if category[0] in "LN" else " "


_FOLD = _Folding({})
_FOLD_SPELT_OUT = _Folding(_SPELT_OUT)
_FOLD_ASCII = bytes(ord(_FOLD[code]) if code < 128 else code for code in range(256))


class _Separating(dict[int, str]):
    """A table for `str.translate` that puts blanks between words and changes nothing else."""

    def __missing__(self, code: int) -> str:
        character = chr(code)
        self[code] = (
            f" {character} " if is_syllabic(character) else " " if _FOLD[code].isspace() else character
        )
        return self[code]


_SEPARATE = _Separating()


def _spellings(text: str) -> list[list[str]]:
    """ASCII is folded as bytes, since `str.translate` asks the table for each letter."""
    if text.isascii():
        return [text.encode().translate(_FOLD_ASCII).decode().split()]
    text = unicodedata.normalize("NFKC", text.replace("´", "'"))
    pieces = _BEYOND_ASCII(text.encode(errors="replace").translate(_FOLD_ASCII).decode())
    others, spellings = pieces[1::2], []
    for table in (_FOLD, _FOLD_SPELT_OUT) if _HAS_TWO_SPELLINGS(text) else (_FOLD,):
        pieces[1::2] = [piece.translate(table) for piece in others]
        spellings.append("".join(pieces).split())
    return spellings


def index_words(name: str) -> tuple[str, int]:
    """Every word under which a name is found, and its length in words without a leading article.

    "E-Mail" is also found under "email", "U.S.A." under "usa", and "C#" under "c#".
    """
    plain, *others = _spellings(name)
    # The article is tested as written, since "Ős-Faust" and "A. Blok" begin with none.
    length = len(plain) - (len(plain) > 1 and name.partition(" ")[0].lower() in ARTICLES)
    if _JOINT.search(name):
        others += _spellings(closed_up(name))
    if "+" in name or "#" in name:
        others.append(signed_words(name))
    if others:
        known = set(plain)
        plain += dict.fromkeys(word for other in others for word in other if word not in known)
    text = " ".join(plain)
    if "'" in text:
        joined = [word.replace("'", "") for word in plain if "'" in word]
        text = " ".join(text.replace("'", " ").split() + joined).strip()
    return text or signs_word(name), length


def signs_word(name: str) -> str:
    """One word for a name of nothing but signs, such as "!!!"."""
    signs = "".join(unicodedata.normalize("NFKC", name).split())[:12]
    return "#" + signs.encode(errors="replace").hex() if signs and not words(name) else ""


def closed_up(text: str) -> str:
    """The text without the hyphens and full stops that stand between letters."""
    return _JOINT.sub("", text)


def signed_words(text: str) -> list[str]:
    """The words that end in + or #, with their signs: "c++"."""
    endings = ((chunk.rstrip("+#"), chunk) for chunk in _WORD_AND_SIGNS.findall(text))
    return [
        word[0] + chunk[len(stem) :] for stem, chunk in endings if stem != chunk for word in words(stem)[-1:]
    ]


def as_written(text: str) -> list[str]:
    """Cut a text into words, keeping their case and accents."""
    return unicodedata.normalize("NFKC", text.replace("´", "'")).translate(_SEPARATE).split()


def words(text: str) -> list[Word]:
    found = []
    for spellings in zip(*_spellings(text), strict=True):
        forms = [spelling.replace("'", "") for spelling in spellings]
        for spelling in spellings:
            head, _, tail = spelling.partition("'")
            if head in _ELIDED:
                forms.append(tail.replace("'", ""))
        if forms[0]:
            found.append(tuple(dict.fromkeys(filter(None, forms))))
    return found


def query_words(text: str) -> list[Word]:
    """The words that a name must have: all but an article in front, or put behind as in "Räuber, Die"."""
    found = words(text)
    if len(found) > 1 and _is_article(found[0], text.split()[0]):
        return found[1:]
    if len(found) > 1 and "," in text and _is_article(found[-1], last := text.rpartition(",")[2].strip()):
        return found[:-1] if " " not in last else found
    return found


def _is_article(word: Word, as_typed: str) -> bool:
    """With a full stop, "A." is an initial."""
    return word[0] in ARTICLES and "." not in as_typed
