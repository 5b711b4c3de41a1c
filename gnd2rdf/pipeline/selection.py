"""Which records are taken: by type, by id, and with the records that those point to."""

import codecs
import io
import re
import sys
from collections.abc import Container, Iterable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from gnd2rdf.errors import InputError
from gnd2rdf.model.description import Description
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.record_types import type_of
from gnd2rdf.model.terms import PREFIXES, iri_of, is_blank, is_iri, term, text_of, with_https

_IDN = term("gndx:idn")
_CONTROL_NUMBER = term("gndx:controlNumber")
_OLD_IRI = term("dnbt:deprecatedUri")
_DEPRECATED = term("owl:deprecated")
_VOCABULARIES = tuple(f"<{namespace}" for namespace in PREFIXES.values() if namespace.endswith("#"))
_LONGEST_ID = 2000
_CELL_END = re.compile(r"[\t,;]| #")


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

    def all_ids(self) -> Iterator[str]:
        """The ids, each in its normal form."""
        given = chain(self.ids, _read_ids(self.ids_file) if self.ids_file else ())
        return (_normal(one.strip().removeprefix("gnd:")) for one in given)


@dataclass(frozen=True)
class Filter:
    """A selection whose ids have been read, in a form that can be sent to workers."""

    types: frozenset[str]
    ids: Container[str] | None
    linked: Container[str] | None = None

    def rules_out(self, record_type: str) -> bool:
        """Whether the type alone decides against a record, which then need not be mapped."""
        by_type_alone = bool(self.types) and self.ids is None and self.linked is None
        return by_type_alone and bool(record_type) and record_type not in self.types

    def listed_as(self, description: Description) -> list[str]:
        """The record's ids that stand in the file."""
        return [] if self.ids is None else [one for one in _ids_of(description) if one in self.ids]

    def takes(self, description: Description, listed: bool) -> bool:
        if (listed or self.ids is None) and self._has_type(description):
            return True
        return self.linked is not None and any(link in self.linked for link in _addresses(description))

    def _has_type(self, description: Description) -> bool:
        if not self.types:
            return True
        own = next(iter(description.nodes.values()))
        record_type = description.authority.record_type if description.authority else type_of(own)
        # A deletion that states no type may be that of a chosen record.
        return record_type in self.types if record_type else any(name == _DEPRECATED for name, _ in own)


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
    return {_normal(one) for one in (*_addresses(description), *numbers) if one}


def _values(description: Description, node: str, predicate: str) -> list[str]:
    return [text_of(value) for name, value in description.nodes.get(node, ()) if name == predicate]


def _normal(text: str) -> str:
    # LC pads its numbers with blanks, which not everybody copies.
    return gnd_id(text) or with_https(text.replace(" ", ""))


def _read_ids(name: str) -> Iterator[str]:
    """The ids in a file, one a line; of a table, the first column. `#` opens a comment."""
    found = False
    try:
        with nullcontext(sys.stdin.buffer) if name == "-" else Path(name).open("rb") as file:
            buffered = io.BufferedReader(file)  # type: ignore[type-var]
            wide = buffered.peek(2).startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
            text = io.TextIOWrapper(buffered, "utf-16" if wide else "utf-8-sig", "replace")
            for number, line in enumerate(iter(lambda: text.readline(_LONGEST_ID), ""), 1):
                if len(line) == _LONGEST_ID or "\0" in line:
                    raise InputError(f"{name}:{number}: this is no id; give a text file with one id a line")
                if (one := _CELL_END.split(line.strip())[0].strip("\"'<> ")) and not one.startswith("#"):
                    found = True
                    yield one
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror}; check the path after --ids") from None
    if not found:
        raise InputError(f"{name}: holds no id; write one on each line")
