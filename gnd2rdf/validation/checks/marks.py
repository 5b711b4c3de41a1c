"""Non-sort marks, and the `%%` that ends the subfields for script and language."""

import re
from collections.abc import Iterator

from gnd2rdf.model.authority import Name
from gnd2rdf.model.format import name_subfields
from gnd2rdf.model.name_strings import NON_SORT_END, NON_SORT_START, without_marks
from gnd2rdf.model.records import SUBFIELD
from gnd2rdf.validation.faults import Fault

may_be_wrong = re.compile(f"[<>@¬%{NON_SORT_START}{NON_SORT_END}]|^\\$[TUL]").search
"""Whether a field's content is worth `check`."""

_IN_TITLE = {row.part for row in name_subfields("title") if row.joiner}
_CONTROLS = f"{NON_SORT_START}|{NON_SORT_END}"
_PAIRS = re.compile(f"<<[^<>]*>>|{NON_SORT_START}[^{NON_SORT_START}{NON_SORT_END}]*{NON_SORT_END}")
_HALF = re.compile(f"<<|>>|{_CONTROLS}").search
# An @ counts as PICA's mark only after a first word, so that one in a name such as Kunst@Schule is text.
_AT_MARK = r"^\W*\w+[ '’-]@(?=\w)"
_OF_MAB = "¬[^¬]+¬"
_FOREIGN = {
    "pica": re.compile(f"<<|>>|{_CONTROLS}|{_OF_MAB}").search,
    "marc": re.compile(f"{_AT_MARK}|{_OF_MAB}").search,
    "aleph": re.compile(f"{_AT_MARK}|{_CONTROLS}|{_OF_MAB}").search,
}
_FOREIGN["pica3"] = _FOREIGN["pica"]
_EXAMPLES = {"pica": "Die @Räuber", "pica3": "Die @Räuber", "aleph": "<<Die>> Räuber"}
_IN_MARC = "U+0098 and U+009C around the word", "U+0098 und U+009C um das Wort"
_MARK_NAMES = {"<": "<<", ">": ">>", "@": "@", "¬": "¬", NON_SORT_START: "U+0098", NON_SORT_END: "U+009C"}
_TYPED_CODE = re.compile(r"\$(?=[A-Za-z0-9])")
_NOT_A_NAME = "v9u0145"


def check(dialect: str, content: str, field: int) -> Iterator[Fault]:
    if dialect == "pica3":
        if content.startswith(("$T", "$U", "$L")) and "%%" not in content:
            yield Fault("script-separator", field, without_marks(content))
        content = f"{SUBFIELD}a{_TYPED_CODE.sub(SUBFIELD, content).replace('%%', SUBFIELD + 'a')}"
    for subfield in content.split(SUBFIELD)[1:]:
        code, text = subfield[:1], subfield[1:]
        if "%%" in text and subfield.startswith(("T", "U", "L", "9U:", "9L:")):
            yield Fault("script-separator.stray", field, without_marks(text))
        elif code not in _NOT_A_NAME:
            foreign = _FOREIGN[dialect](text)
            if mark := foreign or _HALF(_PAIRS.sub("", text)):
                rule = "non-sort-mark-foreign" if foreign else "non-sort-mark-unclosed"
                details = {"mark": _MARK_NAMES[mark[0][-1]], "own": _EXAMPLES.get(dialect, _IN_MARC)}
                yield Fault(rule, field, without_marks(text), details, subfield=f"${code}")


def misplaced(title: Name) -> Iterator[Fault]:
    """Find the marks of a title that stand anywhere but at its start."""
    for element, value in title.parts:
        if NON_SORT_END not in value or element not in _IN_TITLE:
            continue
        if element == "part":
            yield Fault("non-sort-mark-in-part", title.field, without_marks(value))
        elif element != "title" or value.count(NON_SORT_END) > 1 or _starts_later(value):
            yield Fault("non-sort-mark", title.field, without_marks(value), subfield=element)


def _starts_later(title: str) -> bool:
    """Whether a word stands before the non-sort mark. A quotation mark or bracket may."""
    return any(map(str.isalnum, title[: max(title.find(NON_SORT_START), 0)]))
