"""PICA+ as PICA3 and back. Each line is read again with `as_pica`, which shows what PICA3 cannot say."""

import re
from collections import Counter
from dataclasses import replace
from itertools import takewhile

from gnd2rdf.dialects.pica3 import as_pica
from gnd2rdf.model.format import FieldFormat, field_format
from gnd2rdf.model.records import SUBFIELD, Field, Record
from gnd2rdf.readers.fields import subfields_in
from gnd2rdf.writers.records.form import Losses, RecordFormat

Subfields = list[tuple[str, str]]

COPIES = "ids and dates copied from a linked record"

_STAMPS = {"001": "Eingabe", "002": "Änderung", "003": "Status"}
_NUMBER = "797"
_STAMP = re.compile(r"(\S*:\d\d-\d\d-\d\d)(?: (\d\d:\d\d:\d\d))?").fullmatch
# How the first two subfields of a number are joined: gnd/118540238, isni: 0000 0001.
_JOINED = {"gndId": ("a0", "/"), "oldNumber": ("a0", "/"), "externalId": ("S0", ": ")}
_OF_THE_LINK = "45vXYZ"
_OF_A_MEDIUM = "nepst"
_IN_A_NAME = re.compile("[a-uxzP]").fullmatch


def as_pica3(field: Field, losses: Losses) -> Field | None:
    """The PICA3 line for a PICA+ field, or None if it has none."""
    tag, content = field
    form = field_format("pica", tag)
    if not (form and form.tag("pica3").isdigit()):
        losses[tag] += 1
        return None
    typed_tag = form.tag("pica3")
    subfields = [(code, value.strip()) for code, value in subfields_in(content)]
    if typed_tag in _STAMPS and (stamp := _stamp(subfields, tag, losses)):
        return typed_tag, stamp
    display = ""
    if _is_link(form, subfields):
        display, subfields = _without_copy(form, subfields, losses)
    # Where the usual form would be misread, as a surname with a comma would, the first code is typed too.
    lost: Counter[tuple[str, str]] = Counter()
    for short in (True, False):
        text = _typed(form, subfields, display, short)
        lost = Counter(subfields) - Counter(subfields_in(as_pica(typed_tag, text)[1]))
        if not lost:
            break
    losses.update(f"{tag} ${code}" for code, _ in lost)
    return typed_tag, text


def _stamp(subfields: Subfields, tag: str, losses: Losses) -> str:
    """Agency, date and time as WinIBW shows them, which is without parts of a second."""
    values = dict(subfields)
    time, _, fraction = values.pop("t", "").partition(".")
    stamp = f"{values.pop('0', '')} {time}".strip()
    if not _STAMP(stamp):
        return ""
    losses.update(f"{tag} ${code}" for code in values)
    if fraction.strip("0"):
        losses[f"{tag} $t (milliseconds)"] += 1
    return stamp


def _is_link(form: FieldFormat, subfields: Subfields) -> bool:
    takes_link = form.element in ("redirect", "split") or (
        form.kind and form.element not in ("heading", "variant")
    )
    return bool(takes_link) and any(code == "9" for code, _ in subfields)


def _without_copy(form: FieldFormat, subfields: Subfields, losses: Losses) -> tuple[str, Subfields]:
    """The target's name as WinIBW displays it, and the subfields that are the field's own."""
    if form.element == "otherName":
        return "", subfields
    own_codes = _OF_THE_LINK + (_OF_A_MEDIUM if form.element == "medium" else "")
    link = [code for code, _ in subfields].index("9") + 1
    copy = list(takewhile(lambda subfield: subfield[0] not in own_codes, subfields[link:]))
    if any(code == "6" or (code == "7" and value.startswith("gnd/")) for code, value in copy):
        # K10plus copies a person's name into capital subfields.
        copy = [(code.lower() if code in "ADCLN" else code, value) for code, value in copy]
    name = [subfield for subfield in copy if _IN_A_NAME(subfield[0])]
    shown = [value for code, value in copy if code == "8"]
    if len(name) + len(shown) < len(copy):
        losses[COPIES] += 1
    # The first record type is that of the target, or of its creator.
    types = [value[:2] for code, value in copy if code in "7V" and value.startswith("T")]
    is_person = types[0] in ("Tp", "Tn") if types else form.kind in ("person", "title")
    return "".join(shown) or _display(name, is_person), subfields[:link] + subfields[link + len(copy) :]


def _display(name: Subfields, is_person: bool) -> str:
    """A work is shown after its creator, with its title in $a. A personal name is shown without its $P."""
    codes = [code for code, _ in name]
    start = codes.index("t") if "t" in codes else len(name)
    first, title = name[:start], [("a", value) for _, value in name[start : start + 1]] + name[start + 1 :]
    if not first:
        return _name(title, is_person=False)
    return _name([("a" if code == "P" else code, value) for code, value in first], is_person) + _coded(title)


def _typed(form: FieldFormat, subfields: Subfields, display: str, short: bool) -> str:
    head = ""
    if form.kind and (script := list(takewhile(lambda subfield: subfield[0] in "TUL", subfields))):
        head, subfields = f"{_coded(script)}%%", subfields[len(script) :]
    if _is_link(form, subfields):
        link = [code for code, _ in subfields].index("9")
        before, number, after = subfields[:link], subfields[link][1], subfields[link + 1 :]
        if form.element == "split":
            head, before = _name(before, is_person=False), []
        if form.element == "otherName" and short:
            return f"{head}!{number}!{_name(before + after, form.kind == 'person')}"
        return f"{head}!{number}!{display}{_coded(after + before)}"
    # WinIBW shows 903 with its code, since $e and $r each stand alone in a field.
    if not short or form.element == "agencies":
        return head + _coded(subfields)
    if form.kind:
        return head + _name(subfields, form.kind == "person")
    codes, joint = _JOINED.get(form.element, ("", ""))
    if codes and "".join(code for code, _ in subfields[:2]) == codes:
        return joint.join(_escaped(value) for _, value in subfields[:2]) + _coded(subfields[2:])
    first = list(takewhile(lambda subfield: subfield[0] == form.pica3_form[:1], subfields))
    first = first if ";" in form.pica3_form else first[:1]
    return ";".join(_escaped(value) for _, value in first) + _coded(subfields[len(first) :])


def _name(subfields: Subfields, is_person: bool) -> str:
    """$a without its code. A person's forename follows it after a comma, wherever the two stand."""
    codes = [code for code, _ in subfields]
    if is_person and "a" in codes:
        places = [codes.index(code) for code in "ad" if code in codes]
        rest = [subfield for n, subfield in enumerate(subfields) if n not in places]
        return ", ".join(_escaped(subfields[n][1]) for n in places) + _coded(rest)
    if codes[:1] == ["a"]:
        return _escaped(subfields[0][1]) + _coded(subfields[1:])
    return _coded(subfields)


def _escaped(value: str) -> str:
    return value.replace("$", "$$")


def _coded(subfields: Subfields) -> str:
    return "".join(f"${code}{_escaped(value)}" for code, value in subfields)


def typed_record(record: Record, losses: Losses) -> Record:
    """A PICA+ record as PICA3, in the order of those tags."""
    lines = filter(None, (as_pica3(field, losses) for field in record.fields))
    return replace(record, dialect="pica3", fields=sorted(lines, key=lambda line: line[0]), lines=None)


def stored_record(record: Record, losses: Losses) -> Record:
    """A PICA3 record as PICA+, in the order of those tags."""
    fields = []
    for typed_tag, text in record.fields:
        tag, content = as_pica(typed_tag, text)
        if not tag:
            losses[typed_tag] += 1
        elif typed_tag in _STAMPS and (stamp := _STAMP(text)):
            fields.append((tag, f"\x1f0{stamp[1]}" + (f"\x1ft{stamp[2]}.000" if stamp[2] else "")))
        else:
            fields.append((tag, _forename_first(content) if tag.startswith("028") else content))
    return replace(record, dialect="pica", fields=sorted(fields, key=lambda field: field[0]), lines=None)


def _forename_first(content: str) -> str:
    """PICA+ has a person's name in the order forename, prefix, surname."""
    value = f"[^{SUBFIELD}]*"
    return re.sub(f"(\x1fa{value})(\x1fd{value}(?:\x1fc{value})?)", r"\2\1", content, count=1)


def _line(field: Field, _: str = "", __: str = "") -> str:
    return " ".join(field).rstrip()


def _text(record: Record) -> str:
    """As WinIBW downloads it: what the system sets stands in a header, above the lines that are typed."""
    tags = [tag for tag, _ in record.fields]
    single = {tag: text for tag, text in record.fields if tags.count(tag) == 1}
    header, taken = [], []
    if re.fullmatch(r"\w+", single.get(_NUMBER, "")):
        header.append(f"SET: S1 [1] TTL: 1          PPN: {single[_NUMBER]}\n\n")
        taken.append(_NUMBER)
    stamps = [tag for tag in _STAMPS if _STAMP(single.get(tag, ""))]
    if stamps[:1] == ["001"]:
        header.append(" ".join(f"{_STAMPS[tag]}: {single[tag]}" for tag in stamps) + "\n\n")
        taken += stamps
    if len(taken) == len(tags):
        header, taken = [], []
    return "".join(header + [f"{_line(field)}\n" for field in record.fields if field[0] not in taken])


PICA3 = RecordFormat("pica3", ("pica3", "pica"), _text, _line, separator="\n")
