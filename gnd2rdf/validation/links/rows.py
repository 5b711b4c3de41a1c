"""What the rules across records keep of a batch: rows for the tables of schema.sql."""

import marshal
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from hashlib import blake2b

from gnd2rdf.mapping.identity import DRAFT
from gnd2rdf.mapping.relations import relation_property
from gnd2rdf.model.authority import Relation
from gnd2rdf.model.description import Description
from gnd2rdf.model.format import FIELDS
from gnd2rdf.model.terms import GND, is_literal, literal, term, text_of, with_https
from gnd2rdf.store.nodes import fingerprint
from gnd2rdf.store.rivals import agency_and_number
from gnd2rdf.validation.faults import field_place, origin_of
from gnd2rdf.validation.format import follows_format
from gnd2rdf.validation.format.ranges import KINDS
from gnd2rdf.validation.format.relations import ELEMENT_PROPERTIES, relation_fault
from gnd2rdf.validation.links import properties as p
from gnd2rdf.validation.links.distinctions import distinctions_of
from gnd2rdf.validation.links.targets import LinkTarget, key_of, targets_of
from gnd2rdf.validation.locator import Locator

_LINKS = frozenset([*p.LINKS, p.REPLACED_BY, p.SPLIT_INTO])
_RELATION, _SAME_AS = term("gndx:relation"), term("owl:sameAs")
_DEPRECATED, _FORMER_URI = term("owl:deprecated"), term("dnbt:deprecatedUri")
_IDN, _MODIFIED, _OUTSIDE_GND = term("gndx:idn"), term("dcterms:modified"), term("gndx:outsideGnd")
_GND_ID = term("gndo:gndIdentifier")
_IDENTIFIER = re.compile(p.IDENTIFIER_PATTERN).match
_PICA3_TAGS = {term(field.property): field.pica3 for field in FIELDS if field.property and field.pica3}

_LIFE = term("gndo:dateOfBirth"), term("gndo:dateOfDeath")
_PERSON_VARIANT = term("gndo:variantNameForThePerson")
_YEAR = re.compile('"(-?[0-9]{4})').match
_INVISIBLE = re.compile("[\x7f-\x9f\xad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]")
FIELD_PARTS = "\x1e"

Row = tuple[str | bytes | int | None, ...]


@dataclass
class Rows:
    """Each row starts with its record's place in `records`."""

    records: list[Row] = field(default_factory=list)
    links: list[Row] = field(default_factory=list)
    former_ids: list[Row] = field(default_factory=list)
    identifiers: list[Row] = field(default_factory=list)
    variants: list[Row] = field(default_factory=list)
    lives: list[Row] = field(default_factory=list)


def rows_of(descriptions: Iterable[Description]) -> Rows:
    rows = Rows()
    for description in descriptions:
        _RecordRows(description, rows).add()
    return rows


def namespace_of(iri: str) -> str:
    return iri[: max(iri.rfind("/"), iri.rfind(":")) + 1]


def comparable(name: str) -> str:
    """A name without the differences that hide a duplicate: case, double blanks and invisible characters."""
    return " ".join((name if name.isascii() else _INVISIBLE.sub("", name)).lower().split())


class _RecordRows:
    """Reads the triples, so that records and RDF give the same rows. The source only tells the fields."""

    def __init__(self, description: Description, rows: Rows) -> None:
        self._description = description
        self._authority = description.authority
        self._locator = Locator(description)
        self._rows = rows
        self._number = len(rows.records)
        self._about = dict(description.nodes.get(f"<{description.iri}/about>", ()))
        # The same name or ORCID in two authority files is no duplicate.
        self._file = namespace_of(description.iri) if _OUTSIDE_GND in self._about else GND

    def _values(self, name: str) -> list[str]:
        return self._locator.values(self._locator.root, name)

    def _digest(self, *words: str) -> bytes:
        text = comparable(" ".join((self._file, *words)))
        return blake2b(text.encode(errors="surrogatepass"), digest_size=12).digest()

    def _status(self) -> str:
        if self._values(p.SPLIT_INTO):
            return "split"
        if self._values(p.REPLACED_BY):
            return "redirected"
        return "deleted" if {"true", "1"} & set(map(text_of, self._values(_DEPRECATED))) else "live"

    def add(self) -> None:
        description, rows, about = self._description, self._rows, self._about
        origin = origin_of(description, self._locator)
        record_type, status = origin.record_type, self._status()
        if status == "live" and not (record_type or self._authority or self._values(_GND_ID)):
            return
        heading = self._digest(record_type, origin.heading) if origin.heading and record_type else None
        modified = text_of(about.get(_MODIFIED, '""'))
        rows.records.append(
            (
                self._number,
                key_of(description.iri),
                text_of(about[_IDN]) if _IDN in about else None,
                modified,
                KINDS.get(record_type, ""),
                status,
                _OUTSIDE_GND in about,
                heading,
                *distinctions_of(description, record_type),
                marshal.dumps((tuple(origin), *self._place("heading", self._heading_field()))),
                *self._agency_and_content(modified),
            )
        )
        self._add_links()
        rows.former_ids += [(self._number, key_of(with_https(text_of(o)))) for o in self._values(_FORMER_URI)]
        if status == "live":
            self._add_identifiers()
            if record_type == "subject":
                self._add_variants(heading)
            elif record_type == "person":
                self._add_life(origin.heading)

    def _agency_and_content(self, modified: str) -> tuple[str, str] | tuple[None, None]:
        iri, nodes = self._description.iri, self._description.nodes
        if iri.startswith(DRAFT):
            return None, None
        # A fingerprint takes long, and dated records of the GND are told apart without one.
        if modified and iri.startswith(GND):
            return "", ""
        return agency_and_number(iri, nodes)[0], fingerprint(nodes)

    def _add_life(self, heading: str) -> None:
        birth, death = (next((m[1] for m in map(_YEAR, self._values(name)) if m), "") for name in _LIFE)
        if birth or death:
            # The names stay terms, since few are ever compared.
            names = "\n".join([literal(heading), *filter(is_literal, self._values(_PERSON_VARIANT))])
            is_draft = not self._description.iri.startswith(GND)
            self._rows.lives.append(
                (self._number, f"{self._file} {birth or f'to {death}'}", death, is_draft, names)
            )

    def _heading_field(self) -> int | None:
        return self._authority.headings[0].field if self._authority and self._authority.headings else None

    def _place(self, element: str, index: int | None, text: str = "") -> tuple[str, int | None]:
        """Tag and line of a field, given by its index or else by its text."""
        if index is None:
            index, tag = self._locator.field(element, text)
            return self._field(index, tag)
        return self._field(index, "")

    def _field(self, index: int | None, default: str) -> tuple[str, int | None]:
        """What the columns `tag` and `line` hold of a source field."""
        tag, line = field_place(self._description, index)
        if self._authority is None or index is None:
            return default, line
        return f"{tag}{FIELD_PARTS}{index}{FIELD_PARTS}{self._authority.record.fields[index][1]}", line

    def _add_links(self) -> None:
        description = self._description
        links: dict[tuple[str, str, bool], LinkTarget] = {}
        for predicate, value in description.nodes[self._locator.root]:
            if predicate in _LINKS:
                for target in targets_of(description, value):
                    links.setdefault((predicate, target.key, target.by_idn), target)
        if nodes := self._values(_RELATION):
            linked = {(key, by_idn) for _, key, by_idn in links}
            for value in (o for node in nodes for o in self._locator.values(node, p.TARGET)):
                for target in targets_of(description, value):
                    if (target.key, target.by_idn) not in linked:
                        links.setdefault((p.TARGET, target.key, target.by_idn), target)
        relations = self._relations() if links else {}
        for (predicate, key, by_idn), target in links.items():
            relation = relations.get((predicate, key))
            tag, line = self._link_place(predicate, target, relation)
            row = self._number, p.NUMBERS[predicate], key, by_idn, tag, line, self._has_wrong_tag(relation)
            self._rows.links.append(row)

    def _relations(self) -> dict[tuple[str, str], Relation]:
        """The source's linked fields by property and key, since two may link to one record."""
        if (authority := self._authority) is None:
            return {}
        found = {}
        for link in reversed(authority.relations):
            if link.element == "relation":
                predicate = relation_property(link.code or "", link.kind, authority.record_type)
            else:
                predicate = ELEMENT_PROPERTIES.get(link.element)
            found[predicate or p.TARGET, link.gnd_id or link.idn] = link
        return found

    def _link_place(
        self, predicate: str, target: LinkTarget, relation: Relation | None
    ) -> tuple[str, int | None]:
        description = self._description
        first = relation or description.links.get(target.term)
        index = first.field if first else description.field_of(target.term)
        return self._field(index, _PICA3_TAGS.get(predicate) or "5XX")

    def _has_wrong_tag(self, relation: Relation | None) -> bool:
        authority = self._authority
        if not (authority and relation and follows_format(authority)):
            return False
        return relation_fault(authority, relation, authority.record.fields[relation.field][1]) is not None

    def _add_identifiers(self) -> None:
        for value in self._values(_SAME_AS):
            if match := _IDENTIFIER(text_of(value)):
                scheme, number = match[2], match[4].replace("-", "")
                place = self._place("externalId", self._identifier_field(number))
                self._rows.identifiers.append((self._number, self._digest(scheme, number), match[0], *place))

    def _identifier_field(self, number: str) -> int | None:
        for statement in self._authority.statements if self._authority else ():
            if statement.element == "externalId":
                typed = (value.replace(" ", "").replace("-", "").upper() for _, value in statement.parts)
                if any(value.endswith(number.upper()) for value in typed):
                    return statement.field
        return None

    def _add_variants(self, heading: bytes | None) -> None:
        names = reversed(self._authority.variant_names) if self._authority else ()
        fields = {name.text: name.field for name in names}
        for text in map(text_of, filter(is_literal, self._values(p.SUBJECT_VARIANT))):
            if (digest := self._digest("subject", text)) != heading:
                self._rows.variants.append(
                    (self._number, digest, text, *self._place("variant", fields.get(text), text))
                )
