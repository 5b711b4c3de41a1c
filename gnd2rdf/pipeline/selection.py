"""Which records are taken: by type, by id, and with the records that those point to."""

import os
import re
from collections.abc import Container, Iterable
from dataclasses import dataclass, field

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.mapping.identity import record_iri
from gnd2rdf.model.authority import Authority
from gnd2rdf.model.description import Description
from gnd2rdf.model.identifiers import gnd_id, parse_id
from gnd2rdf.model.record_types import type_of
from gnd2rdf.model.terms import PREFIXES, iri_of, is_blank, is_iri, term, text_of, with_https
from gnd2rdf.model.times import local_time
from gnd2rdf.model.vocab import table

_IDN = term("gndx:idn")
_CONTROL_NUMBER = term("gndx:controlNumber")
_OLD_IRI = term("dnbt:deprecatedUri")
_DEPRECATED = term("owl:deprecated")
_REPLACED_BY = term("dcterms:isReplacedBy")
_MODIFIED = term("dcterms:modified")
_VOCABULARIES = tuple(f"<{namespace}" for namespace in PREFIXES.values() if namespace.endswith("#"))


@dataclass(frozen=True)
class Selection:
    """What the user asked for. A record must have one of the types and be in the file of ids."""

    types: frozenset[str] = frozenset()
    ids_file: str | None = None
    with_linked: bool = False
    ids: tuple[str, ...] = ()
    """Ids that count as if they stood in the file."""

    @property
    def has_ids(self) -> bool:
        return bool(self.ids or self.ids_file)


Types = str | Iterable[str] | None
Ids = str | os.PathLike[str] | Iterable[str] | None


def selection_of(type: Types, ids: Ids, with_linked: bool) -> Selection | None:
    """From the keywords of the Python functions. `ids` are ids, or the `Path` of a file that lists them."""
    types = frozenset(name.lower() for name in ([type] if isinstance(type, str) else type or ()))
    known = [row["type"] for row in table("record-types")]
    for name in sorted(types.difference(known)):
        raise Gnd2RdfError(f'there is no record type "{name}"; use {", ".join(known)}')
    if isinstance(ids, os.PathLike):
        return Selection(types, os.fspath(ids), with_linked)
    listed = (ids,) if isinstance(ids, str) else tuple(map(str, () if ids is None else ids))
    if ids is not None and not listed:
        raise Gnd2RdfError("ids is empty, so no record would be selected; give at least one id, or None")
    if with_linked and not (types or listed):
        raise Gnd2RdfError("with_linked needs a choice of records; give type or ids")
    return Selection(types, None, with_linked, listed) if types or listed else None


class Unselected(list[tuple[str, str]]):
    """IRI and time of change of records whose newest version has none of the selected `types`.

    A store that holds an older version, with one of those types, removes it.
    """

    types: frozenset[str] = frozenset()


@dataclass
class Seen:
    """What a filter has noted of a batch, in the order of its records."""

    ids: list[str] = field(default_factory=list)
    """Those of the selection's ids that a record has."""
    versions: list[tuple[str, str, bool, str]] = field(default_factory=list)
    """IRI, time of change, whether it was taken, and its links on a line each.

    Of the records that were not taken, only those that lack nothing but the type are here.
    """
    redirects: list[tuple[str, str]] = field(default_factory=list)
    """What a link to a redirected record may say, and the IRI or IDN of its successor."""


@dataclass(frozen=True)
class Filter:
    """A selection whose ids have been read, in a form that can be sent to workers."""

    types: frozenset[str]
    ids: Container[str] | None
    linked: Container[str] | None = None
    notes_links: bool = False
    """For the first of the two readings that `--with-linked` needs."""

    def rules_out(self, authority: Authority, base_uri: str | None, seen: Seen) -> bool:
        """Whether the type alone decides against a record, which then need not be mapped."""
        by_type_alone = bool(self.types) and self.ids is None and self.linked is None
        if not by_type_alone or authority.status != "live" or authority.record_type in ("", *self.types):
            return False
        if iri := record_iri(authority, base_uri):
            seen.versions.append((iri, local_time(authority.modified), False, ""))
        return True

    def takes(self, description: Description, seen: Seen) -> bool:
        ids = [] if self.ids is None else [one for one in _ids_of(description) if one in self.ids]
        seen.ids += ids
        is_listed = bool(ids) or self.ids is None
        record_type = _type_of(description) if self.types else ""
        is_taken = (is_listed and self._suits(description, record_type)) or self._is_linked(description)
        if (is_taken and (self.types or self.notes_links)) or (is_listed and record_type):
            links = "\n".join(links_of([description])) if is_taken and self.notes_links else ""
            seen.versions.append((description.iri, _modified(description), is_taken, links))
        if self.notes_links and (successor := successor_of(description)):
            seen.redirects += [(address, successor) for address in _addresses(description)]
        return is_taken

    def _suits(self, description: Description, record_type: str) -> bool:
        if record_type or not self.types:
            return not self.types or record_type in self.types
        # A deletion that states no type may be that of a chosen record.
        return any(name == _DEPRECATED for name, _ in _own_pairs(description))

    def _is_linked(self, description: Description) -> bool:
        return self.linked is not None and any(link in self.linked for link in _addresses(description))


def _own_pairs(description: Description) -> list[tuple[str, str]]:
    return next(iter(description.nodes.values()))


def _type_of(description: Description) -> str:
    return description.authority.record_type if description.authority else type_of(_own_pairs(description))


def _modified(description: Description) -> str:
    if description.authority:
        return local_time(description.authority.modified)
    nodes = f"<{description.iri}/about>", f"<{description.iri}>"
    return local_time(next((time for node in nodes for time in _values(description, node, _MODIFIED)), ""))


def successor_of(description: Description) -> str | None:
    """The IRI of the record that this one is redirected to, or its IDN if that is all that is known."""
    for name, value in _own_pairs(description):
        if name == _REPLACED_BY:
            return iri_of(value) if is_iri(value) else next(iter(_values(description, value, _IDN)), None)
    return None


def links_of(descriptions: Iterable[Description]) -> set[str]:
    """The IRIs that the records point to, and the IDNs of the targets that have none."""
    links = set()
    for description in descriptions:
        own = (f"<{description.iri}>", f"<{description.iri}/about>")
        for node, pairs in description.nodes.items():
            for predicate, value in pairs:
                if is_iri(value) and not value.startswith(_VOCABULARIES) and value not in own:
                    links.add(iri_of(value))
                elif predicate == _IDN and is_blank(node):
                    links.add(text_of(value))
    return links


def _addresses(description: Description) -> list[str]:
    """What a link to this record may say: its IRI, those of the records merged into it, and its IDN."""
    authority = description.authority
    idns = [authority.idn] if authority else _values(description, f"<{description.iri}/about>", _IDN)
    old = map(with_https, _values(description, f"<{description.iri}>", _OLD_IRI))
    return [description.iri, *old, *filter(None, idns)]


def _ids_of(description: Description) -> set[str]:
    """All that a file of ids may call this record."""
    if authority := description.authority:
        numbers = [authority.control_number, f"({authority.agency}){authority.control_number}"]
    else:
        numbers = _values(description, f"<{description.iri}/about>", _CONTROL_NUMBER)
        numbers += [re.sub(r"^\(.*?\)", "", number) for number in numbers]
    return {normal_id(one) for one in (*_addresses(description), *numbers) if one}


def _values(description: Description, node: str, predicate: str) -> list[str]:
    return [text_of(value) for name, value in description.nodes.get(node, ()) if name == predicate]


def normal_id(text: str) -> str:
    """The form in which ids are compared."""
    if number := gnd_id(text):
        return number
    kind, value = parse_id(text)
    # LC pads its numbers with blanks, which not everybody copies.
    return value if kind in ("gnd", "idn") else with_https(value.replace(" ", ""))
