"""The heading that a field gives beside an id, and whether it is still the preferred name.

Title records have tags and subfields of their own, so the dialects, which know the GND's, do not serve here.
"""

import re
from functools import lru_cache

from gnd2rdf.model.identifiers import has_valid_check_digit
from gnd2rdf.model.name_strings import without_marks
from gnd2rdf.model.records import SUBFIELD
from gnd2rdf.resolving.spellings import Mention

# The subfields of a name, each with what stands before it. None puts it in brackets.
_TITLE = {"f": None, "g": None, "h": None, "k": ". ", "p": ". ", "t": ""} | dict.fromkeys("almnors", ", ")
_MARC_PERSON = {"a": "", "b": " ", "c": ", ", "g": None}
_PICA_PERSON = {"a": "", "P": "", "d": ", ", "c": " ", "n": " ", "l": ", ", "g": None}
_OTHER = {"a": "", "b": ". ", "x": " / ", "z": " / "} | dict.fromkeys("cdgn")
_Joiners = dict[str, str | None]
_MARC: dict[str, _Joiners] = {"p": {**_MARC_PERSON}, "u": {**_TITLE}, "f": {**_OTHER, "e": ". "}}
_PICA: dict[str, _Joiners] = {"p": {**_PICA_PERSON}, "n": {**_PICA_PERSON}, "u": {**_TITLE}}
_KINDS_BY_TAG = {"00": "p", "11": "f", "30": "u", "40": "u"}
_NO_HEADING = re.compile("0..|[5-8].[2-46-9]|856|[A-Z]{3}").fullmatch

_TYPE = re.compile(r"\x1f[7V]T([a-z])")
_END_OF_EXPANSION = re.compile(r"\x1f[7WY]")
_LIFE_DATES = re.compile(r" \*[^*]*\*| \[T[a-z][a-z0-9]*\]|--T[a-z][a-z0-9]*--")
_WORD = re.compile(r"[^\W_]+")


def in_marc(tag: str, content: str) -> str:
    subfields = content.split(SUBFIELD)[1:]
    if tag == "689":
        kind = next((subfield[1:] for subfield in subfields if subfield[:1] == "D"), "")
    elif _NO_HEADING(tag) and tag != "682":
        return ""
    else:
        kind = (
            _KINDS_BY_TAG.get(tag[1:], "") if tag[0] in "1678" or tag in ("240", "500", "511", "530") else ""
        )
    if "\x1f9g:" in content:
        subfields = [f"g{subfield[3:]}" if subfield.startswith("9g:") else subfield for subfield in subfields]
    return _joined(subfields, _MARC, kind)


def in_pica(tag: str, content: str, mention: Mention) -> str:
    if content.endswith("ID: gnd/", 0, mention.start):
        return _in_display_text(content[: mention.start].removesuffix("ID: gnd/"))
    if content.endswith("\x1f7gnd/", 0, mention.start) and "\x1fVTp" in content:
        # K10plus writes the parts of a linked person's name under capital codes.
        parts = re.findall(r"\x1f([ADCPNL])([^\x1f]*)", content[mention.end :])
        return _joined([code.lower().replace("p", "P") + value for code, value in parts], _PICA, "p")
    if not content.endswith("gnd\x1f0", 0, mention.start):
        return ""
    # DNB's expansion of a link has the record's type, its id, and then its name.
    kinds = _TYPE.findall(content, 0, mention.start)
    kind = kinds[-1] if kinds else {"028": "p", "022": "u"}.get(tag[:3], "")
    expansion = _END_OF_EXPANSION.split(content[mention.end :], maxsplit=1)[0]
    return _joined(expansion.split(SUBFIELD)[1:], _PICA, kind)


def _in_display_text(before: str) -> str:
    """The last name in K10plus's `$9 PPN Title / Name *1900-1950* ; ID: gnd/…`."""
    text = before.rpartition(SUBFIELD)[2]
    # Nothing parts the PPN from the text. It has ten signs if it begins with 1 and they check, else nine.
    is_long = text[1:2] == "1" and has_valid_check_digit(text[1:11])
    text = text[1:] if text[:1] != "9" else text[11:] if is_long else text[10:]
    text = re.split(r" / |ID: gnd/[0-9X-]+", text)[-1]
    return re.sub(r"\$\w", ", ", _LIFE_DATES.sub("", text)).replace("@", "").strip(" ;,")


def _joined(subfields: list[str], kinds: dict[str, _Joiners], kind: str) -> str:
    # A work is named by its title alone, which follows the name of its creator.
    title = next((index for index, subfield in enumerate(subfields) if subfield[:1] == "t"), None)
    joiners = kinds.get(kind if title is None else "u", _OTHER)
    name = ""
    for subfield in subfields[title:]:
        if subfield[:1] in joiners:
            joiner, value = joiners[subfield[0]], subfield[1:].rstrip(" ,:;/")
            name += value if not name else f" ({value})" if joiner is None else f"{joiner or ' '}{value}"
    return without_marks(name).replace("@", "").replace("<<", "").replace(">>", "")


@lru_cache(maxsize=1 << 14)
def is_outdated(heading: str, preferred: str, record_type: str) -> bool:
    """Punctuation, case and the order of the parts do not count, nor do the years after a person's name."""
    if heading == preferred or not (heading and preferred):
        return False
    own, current = (sorted(_WORD.findall(name.casefold())) for name in (heading, preferred))
    if record_type in ("person", "name", "family"):
        own, current = ([word for word in words if not word.isdigit()] for words in (own, current))
    return own != current
