"""What plain MARC 21 says in other ways than the GND: $w, the RDA attributes, and 682."""

from gnd2rdf.dialects.common import attributes, record_type_of, shared
from gnd2rdf.dialects.layout import FieldLayout, split
from gnd2rdf.dialects.marc.links import add_link
from gnd2rdf.model.authority import WHOLE_FIELD, Authority, Placed, Relation, Statement, once, values
from gnd2rdf.model.vocab import table, value_codes

_VARIANT_CODES = {row["marc21"]: row["code"] for row in table("name-codes") if row["marc21"]}
_RELATION_CODES = {row["code"] for row in table("relation-codes")}


def variant_code(parts: Placed) -> Placed:
    """$w/0 of a 4XX as the GND's $4."""
    controls = dict.fromkeys(w[0] for w in values(parts, "controlSubfield"))
    return [("relationCode", _VARIANT_CODES[w], WHOLE_FIELD) for w in controls if w in _VARIANT_CODES]


def relation_code(parts: Placed) -> Placed:
    """$w/0 of a 5XX as the GND's $4, unless the field has one. Without either, the relation is general."""
    if any(code.lower() in _RELATION_CODES for code in values(parts, "relationCode")):
        return []
    control = "".join(values(parts, "controlSubfield"))
    return [("relationCode", value_codes("tracing").get(control[:1], "rela"), WHOLE_FIELD)]


def read_attribute(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    """Read each term of a 368 or 37X as a relation. A $0 or $1 belongs to the term before it."""
    rows = attributes(authority.fields[index][0], record_type_of(authority))
    parts = split(authority, index, content, field.codes | {code: code for code in rows})
    ends = [part for part in parts if part[0] in ("start", "end")]
    rest = []
    if period := once(index, ends, authority.reported, authority.repeats):
        start, end = (period[key][1] if key in period else "" for key in ("start", "end"))
        first, *other = (position for _, _, position in period.values())
        rest.append(("validity", f"{start}-{end}", first))
        authority.joined += [(index, position, first) for position in other]
    rest += [part for part in parts if part[0] not in (*rows, "start", "end", "link")]
    relations: list[Relation] = []
    links = []
    for element, value, position in parts:
        if row := rows.get(element):
            whole = "personalName" if row["kind"] == "person" else "mainName"
            name = [(whole, value, position), ("relationCode", row["code"], position), *rest]
            relations.append(Relation(row["kind"], name, index))
            rest = shared(rest)
        elif element == "link":
            links.append((max(len(relations) - 1, 0), value, position))
    if not relations:
        authority.report(index)
        return
    for number, link, position in links:
        add_link(authority, relations[number], link, position)
    authority.relations += relations


def read_change_note(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    """Read a 682 as a note. Only in a deleted record does it name successors: by $0, else by $a."""
    parts = split(authority, index, content, field.codes)
    if authority.status != "live":
        subfields = enumerate(content.split("\x1f")[1:])
        names = [("mainName", text[1:].rstrip(" ,;"), at) for at, text in subfields if text[:1] == "a"]
        links = [part for part in parts if part[0] == "link"]
        for number in range(len(links) or len(names)):
            is_named = (len(names) == len(links) or not links) and names[number][1]
            successor = Relation("subject", [names[number]] if is_named else [], index, element="redirect")
            if links:
                add_link(authority, successor, *links[number][1:])
            authority.successors.append(successor)
        parts = [part for part in parts if part[0] != "link"]
    authority.statements.append(Statement(field.element, parts, index))
