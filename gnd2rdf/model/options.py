"""The choices that change how a record is interpreted and which triples it gives."""

import re
from dataclasses import dataclass

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.model.vocab import table

_ABSOLUTE_IRI = re.compile(
    r"(?:https?://[\w.-]+(?::\d+)?(?=[/?#]|$)|(?!https?:)[A-Za-z][A-Za-z0-9+.-]*:(?=.))"
    r"{0}*(?:#{0}*)?".format(r"(?:[\w\-.~!$&'()*+,;=:@/?]|%[0-9A-Fa-f]{2})")
).fullmatch
_SUBFIELD = re.compile(r"([0-9A-Za-z]{3}|[0-9]{3}[A-Z@](?:/[0-9]{2,3})?) ?\$([0-9A-Za-z])").fullmatch


@dataclass(frozen=True)
class MappingOptions:
    """The same record gives the same triples under equal options. A bad value raises Gnd2RdfError."""

    profile: str = "full"
    base_uri: str | None = None
    link_labels: bool = False
    """Write an rdfs:label for each link target."""
    prefer_plain_marc: bool = False
    """MARC 21 without a GND id is plain MARC 21, unless `Record.convention` says otherwise."""
    title: str | None = None
    publisher: str | None = None
    license: str | None = None
    """An IRI. With title and publisher, it stands on the /about of the institution's own records."""
    name_codes: tuple[tuple[str, str], ...] = ()
    """Local $4 codes of variant names, each with the IRI of its property."""
    fields: tuple[tuple[str, str], ...] = ()
    """Local subfields, such as `950 $a`, each with the IRI of its property."""

    def __post_init__(self) -> None:
        if self.license is not None:
            _check_iri("license", self.license, "https://creativecommons.org/licenses/by/4.0/")
        for code, iri in self.name_codes:
            if not (code.isascii() and code.isalnum()):
                raise Gnd2RdfError(f'name-codes: "{code}" is no $4 code; use letters and digits, as in xgeb')
            if any(row["code"] == code.lower() for row in table("name-codes")):
                raise Gnd2RdfError(f'name-codes: "{code}" is a code of the GND; choose one of your own')
            _check_iri(f"name-codes: {code}", iri, "https://example.org/vocab#birthName")
        for subfield, iri in self.fields:
            if not (match := _SUBFIELD(subfield)) or re.fullmatch(r"00\d|LDR", match[1]):
                raise Gnd2RdfError(f'fields: "{subfield}" names no subfield; write it like "950 $a"')
            _check_iri(f'fields: "{subfield}"', iri, "https://example.org/vocab#fonds")

    def local_subfields(self) -> dict[str, dict[str, str]]:
        """The property IRIs of `fields`, by tag and subfield code."""
        by_tag: dict[str, dict[str, str]] = {}
        for subfield, iri in self.fields:
            tag, _, code = subfield.partition("$")
            by_tag.setdefault(tag.strip(), {})[code] = iri
        return by_tag


def _check_iri(key: str, iri: str, example: str) -> None:
    if not _ABSOLUTE_IRI(iri):
        raise Gnd2RdfError(f'{key}: "{iri}" is no IRI; write it like {example}')


DEFAULT_OPTIONS = MappingOptions()
