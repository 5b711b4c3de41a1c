"""Tells PICA3, Aleph and MARC 21 apart, whose lines look alike while `$h` or `$v` differ in meaning."""

import re
from collections import Counter
from collections.abc import Iterable

from gnd2rdf.readers.damage import NotRecords, quoted

NAMES = {"pica3": "PICA3", "marc": "MARC 21", "aleph": "Aleph"}
MARKED = re.compile(r"\s*([0-9]{3}|[A-Z]{3})(\s*+(?:[0-9#_\\□␣^.-]\s*+){0,2})((?:[$‡ǂƒ]|\|(?=\w)).*)")
"""A line whose content starts with a subfield mark: tag, indicators with their blanks, content."""

_WITHOUT_CODE = re.compile(
    r"\s*(?!00)[0-9]{3}\s(?:[#_\\□][0-9#_\\□]|[0-9][_\\□#]|[0-9 ]{2}(?=.*[‡ǂ]))\s+(?=\S)"
)
_SLASHED = re.compile(r"[0-9]{3}/[0-9a-z#]{2}\s*\$")
_ALL = frozenset(NAMES)
_PICA3, _MARC, _ALEPH = frozenset(["pica3"]), frozenset(["marc"]), frozenset(["aleph"])
# The subfield that opens a name in Aleph, by the last two digits of the tag. MARC 21 has $a in all.
_ALEPH_NAME = {"00": "pP", "10": "kg", "11": "e", "30": "t", "50": "s", "51": "g"}
# Subfields that mean the same in each dialect which can have them.
_ALIKE = {"00": "aPn45", "10": "abgn45", "11": "acdgn45", "30": "afglmnoprs45", "50": "agx45", "51": "agxz45"}


def subfields_of(content: str) -> list[tuple[str, str]]:
    """The subfields of a typed content, which starts with the mark that it uses throughout."""
    mark = re.escape("$$" if content.startswith("$$") else content[0])
    border = f"{mark}([0-9A-Za-z])"
    if re.match(border + r"\s", content):
        # Where codes are set off by blanks, the sign is text within a word or before a sum: Ke$ha, $25.
        code = rf"{mark}(?:[0-9]|[A-Za-z](?!\S)|[a-z][A-Z0-9<])"
        border = rf"(?:(?<!\S)|(?={code}))(?!{mark}[1-578][0-9]){border}"
    first, *parts = re.split(border, content)
    return [] if first else list(zip(parts[::2], parts[1::2], strict=True))


def in_usual_form(line: str) -> str:
    """Rewrite a MARC line as `marc21 print` has it (`100/1# $a …`), or without its $a (`100 1# Goethe`)."""
    if line[3:4] == "/" and _SLASHED.match(line):
        return f"{line[:3]} {line[4:]}"
    found = _WITHOUT_CODE.match(line)
    if not found or MARKED.fullmatch(line):
        return line
    mark = next((mark for mark in "‡ǂ" if mark in line), "$")
    return f"{found[0]}{mark}a {line[found.end() :]}"


def _is_name(tag: str) -> bool:
    return tag[0] in "1457" and tag[1:] in _ALEPH_NAME


def dialects_of_field(tag: str, subfields: list[tuple[str, str]]) -> frozenset[str]:
    """The dialects that can have a field with these subfields."""
    codes = "".join(code for code, _ in subfields)
    if any(code == "9" and value.lstrip().startswith("(DE-588)") for code, value in subfields):
        return _ALEPH
    if tag in ("093", "097") and codes[:1] == "a" and re.fullmatch("[a-z]{1,3}", subfields[0][1].strip()):
        return _ALEPH
    if tag in ("024", "035", "040", "042", "043", "065", "075", "079", "375", "377"):
        return _MARC | _ALEPH
    if not _is_name(tag):
        return _PICA3 | _ALEPH if tag == "548" and codes[:1] in ("b", "c", "d") else _ALL
    opening = codes.lstrip("TUL0468925iwS")[:1]
    if "T" in codes:
        return _PICA3
    if opening == "P" and tag[1:] == "00":
        return (
            _PICA3
            if "l" in codes and "t" not in codes
            else _ALEPH
            if set("dt") & set(codes)
            else _PICA3 | _ALEPH
        )
    if opening and opening in _ALEPH_NAME[tag[1:]]:
        return _ALEPH
    if opening != "a":
        return _ALL
    has_years = tag[1:] == "00" and any(code == "d" and re.search(r"\d", value) for code, value in subfields)
    if has_years or set("69iqtwy" if tag[0] == "7" else "069iqtwy") & set(codes):
        return _MARC
    return _PICA3 if any(re.search(r"(?:^|[\s'])@\w", value) for _, value in subfields) else _MARC | _PICA3


def _dialects_of_line(line: str) -> frozenset[str]:
    if re.match(r"\s*(?:LDR|LEADER|FMT|000\s|005\s+\d{14}|008\s+\d{6}|003\s+[A-Z]|\d{5}[a-z]z )", line):
        return _MARC | _ALEPH
    if re.match(r"\s*(?:SET:|Eingabe:|0500 )", line):
        return _PICA3
    found = MARKED.fullmatch(in_usual_form(line))
    if not found:
        return _PICA3 if re.match(r"\s*(?!001)\d{3}\s+\S", line) else _ALL
    tag, between, content = found.groups()
    subfields, signs = subfields_of(content), between.strip()
    if "%%" in content and content.startswith(("$T", "$U", "$L")):
        return _PICA3
    possible = dialects_of_field(tag, subfields)
    spaced = bool(re.match(r"\W+\w\s", content))
    if signs:
        # A title or a notation of two digits looks like indicators: 130 21$gFilm.
        if re.fullmatch(r"[0-9.-]+", signs) and not spaced and content[1:2] not in "a0268iw$":
            return _PICA3 if _is_name(tag) or tag == "083" else _ALL
        return _ALEPH if possible == _ALEPH or (possible == _PICA3 | _ALEPH and _is_name(tag)) else _MARC
    # PICA3 has one blank after the tag, and none after the code that opens a name.
    if len(between) >= 3 or content[0] != "$" or content[:2] == "$$" or (spaced and "marc" not in possible):
        return possible - _PICA3 or possible
    return possible


def _scores(lines: Iterable[str]) -> Counter[str]:
    """For each dialect, the number of lines that fit it."""
    return Counter(dialect for line in lines for dialect in _dialects_of_line(line))


def dialect_of_file(head: bytes) -> tuple[str, str]:
    """The dialect that most lines fit, and a notice. Raises NotRecords if a tie would change the result."""
    lines = re.sub("[\ufeff\udca0]", " ", head.decode(errors="surrogateescape")).split("\n")[:3000]
    scores = _scores(lines)
    best = [dialect for dialect in NAMES if scores[dialect] == max(scores.values())]
    if len(best) == 1:
        return best[0], ""
    # A tie between lines that contradict each other means a mixed file. Each record then decides for itself.
    if any(not _dialects_of_line(line) >= set(best) for line in lines):
        return best[0], ""
    either = " or ".join(NAMES[dialect] for dialect in best)
    marked = [(number, found) for number, line in enumerate(lines, 1) if (found := MARKED.fullmatch(line))]
    for number, found in marked:
        if code := _differing(found[1], found[3], best):
            options = " or ".join(f"--dialect {dialect}" for dialect in best)
            raise NotRecords(
                f"these lines could be {either}, which read {code} in line {number} "
                f"({quoted(found[0].strip())}) differently; say which with {options}",
                lost=True,
            )
    spaced = any(re.match(r"\W+\w\s", found[3]) for _, found in marked)
    dialect = next((other for other in best if other != "pica3"), best[0]) if spaced else best[0]
    return dialect, f"these lines could be {either}; read as {NAMES[dialect]} (--dialect names another)"


def _differing(tag: str, content: str, dialects: list[str]) -> str:
    """The first subfield of a field that the dialects read differently."""
    if not _is_name(tag):
        return ""
    alike = _ALIKE[tag[1:]] + ("" if "marc" in dialects else "vUL")
    return next((f"${code}" for code, _ in subfields_of(content) if code not in alike), "")


def dialect_of_record(lines: list[str], usual: str) -> str:
    """The file's usual dialect, unless the heading speaks against it and every line fits another."""
    heading = next((line for line in lines if re.match(r"\s*1\d\d", line)), "")
    if usual in _dialects_of_line(heading):
        return usual
    possible = _ALL.intersection(*map(_dialects_of_line, lines))
    return min(possible) if len(possible) == 1 else usual
