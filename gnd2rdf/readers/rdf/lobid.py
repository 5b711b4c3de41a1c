"""The JSON of lobid-gnd, as the triples of DNB's RDF from which lobid makes it. Nothing is fetched.

Its keys are the local names of the ontology. What lobid has simplified is put back: the name properties of
each record type, and the datatypes of dates.
"""

import codecs
import json
import re
from collections.abc import Iterator
from functools import cache
from itertools import count
from typing import Any, BinaryIO

from pyoxigraph import NamedNode

from gnd2rdf.errors import InputError
from gnd2rdf.model.terms import GND, PREFIXES, TYPE, literal, term, with_https
from gnd2rdf.model.vocab import table
from gnd2rdf.readers import limits
from gnd2rdf.readers.rdf.spelling import LINK_NAME, Triple

_BLOCK = 1 << 18
_LARGEST = 4 * limits.RECORD_BYTES
"""A search answer is held whole, and may have thousands of records."""
_TOO_DEEP = f"it is nested deeper than the limit of {limits.RDF_DEPTH} levels"
_BETWEEN = re.compile(r"[\s,\[\]\ufeff]*")
_SURROGATE = re.compile("[\ud800-\udfff]")
_DECODER = json.JSONDecoder(strict=False, parse_int=str, parse_float=str)

_OTHER_KEYS = {
    "asWKT": "geo:asWKT",
    "broadMatch": "skos:broadMatch",
    "canonicalUri": "dnbt:canonicalUri",
    "closeMatch": "skos:closeMatch",
    "dateModified": "dcterms:modified",
    "dctCreator": "dcterms:creator",
    "depiction": "foaf:depiction",
    "deprecatedUri": "dnbt:deprecatedUri",
    "describedBy": "wdrs:describedby",
    "exactMatch": "skos:exactMatch",
    "hasGeometry": "geo:hasGeometry",
    "hasRelation": "gndo:hasRelation",
    "label": "rdfs:label",
    "license": "dcterms:license",
    "maintainer": "dcatde:maintainer",
    "narrowMatch": "skos:narrowMatch",
    "page": "foaf:page",
    "relatedMatch": "skos:relatedMatch",
    "sameAs": "owl:sameAs",
    "value": "rdf:value",
    "wikipedia": "foaf:page",
}
_CONTENT_TYPE = "<http://rdaregistry.info/Elements/u/P60049>"
_AGRELON = re.compile("has[A-Z][A-Za-z]+").fullmatch
_SUFFIXES = {
    "asWKT": f"^^{term('geo:wktLiteral')}",
    "biographicalOrHistoricalInformation": "@de",
    "dateModified": f"^^{term('xsd:dateTime')}",
    "definition": "@de",
    "usingInstructions": "@de",
}
_LIFE_DATE = re.compile("-?[0-9]{4}(-[0-9]{2})?(-[0-9]{2})?").fullmatch
_DATE_TYPES = [term("xsd:gYear"), term("xsd:gYearMonth"), term("xsd:date")]
_WIKI_PAGE = re.compile(r"https?://[a-z-]+\.wiki(?:pedia|source|media)\.org/").match
_GEOMETRIES = ("Point", "Polygon")


def triples(stream: BinaryIO, file: str, undefined: set[str]) -> Iterator[Triple]:
    """The triples of a record, a search answer, an array or JSON lines. Raises InputError."""
    reader = _RecordReader(undefined)
    for line, value in _values(stream, file):
        is_search = isinstance(value, dict) and "totalItems" in value and "gndIdentifier" not in value
        members = _listed(value.get("member")) if is_search else [value]
        if is_search and not members:
            raise InputError(f"{file}:{line}: an answer of lobid-gnd with no hits; check the query")
        try:
            for member in members:
                yield from reader.record(member)
        except ValueError as error:
            raise _invalid(file, line, str(error)) from None


def _values(stream: BinaryIO, file: str) -> Iterator[tuple[int, Any]]:
    """The values at the top of the text, or in an array there, each with its line."""
    decode = codecs.getincrementaldecoder("utf-8")().decode
    text, start, line, at_end = "", 0, 1, False
    while True:
        gap = _BETWEEN.match(text, start)
        assert gap
        line, start = line + gap[0].count("\n"), gap.end()
        if at_end and start == len(text):
            return
        try:
            value, end = _DECODER.raw_decode(text, start)
        except RecursionError:
            raise _invalid(file, line, _TOO_DEEP) from None
        except json.JSONDecodeError as error:
            is_unfinished = error.pos >= len(text) - 10 or error.msg.startswith("Unterminated")
            if at_end or not is_unfinished:
                is_cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
                cause = "it breaks off; download it again" if is_cut else f"{error.msg.lower()}; correct it"
                raise _invalid(file, line + text.count("\n", start, error.pos), cause) from None
            if len(text) - start > _LARGEST:
                cause = (
                    f"one value is longer than the limit of {_LARGEST // limits.MB} MB; ask for JSON lines"
                )
                raise _invalid(file, line, cause) from None
            block = stream.read(max(_BLOCK, len(text) - start))
            try:
                text, start, at_end = text[start:] + decode(block, not block), 0, not block
            except UnicodeDecodeError as fault:
                line += text.count("\n", start) + fault.object.count(b"\n", 0, fault.start)
                raise _invalid(file, line, "it is not UTF-8; name its encoding with --encoding") from None
        else:
            yield line, value
            line, start = line + text.count("\n", start, end), end


def _invalid(file: str, line: int, cause: str) -> InputError:
    return InputError(f"{file}:{line}: cannot be read as the JSON of lobid-gnd: {cause}")


class _RecordReader:
    """Raises ValueError for what is no record."""

    def __init__(self, undefined: set[str]) -> None:
        self._undefined = undefined
        self._blank_nodes = count()

    def record(self, record: object) -> Iterator[Triple]:
        if not isinstance(record, dict) or not (subject := _iri(record.get("id"))):
            raise ValueError('a record has no address as its "id"; download the whole records')
        classes = [name for name in _listed(record.get("type")) if isinstance(name, str)]
        suffix = next((_name_suffixes()[name] for name in classes if name in _name_suffixes()), "")
        renamed = {f"{kind}Name": f"{kind}Name{suffix}" for kind in ("preferred", "variant")}
        yield from self._node(subject, {renamed.get(key) or key: value for key, value in record.items()}, 0)

    def _node(self, subject: str, node: dict[str, Any], depth: int) -> Iterator[Triple]:
        if depth > limits.RDF_DEPTH:
            raise ValueError(_TOO_DEEP)
        # The class comes first, since that is where one version of a record is told from the next.
        yield from ((subject, TYPE, name) for name in _classes(_listed(node.get("type"))))
        for key, values in node.items():
            if key in ("id", "type", "@context"):
                continue
            if predicate := _predicate(key):
                for value in _listed(values):
                    yield from self._statement(subject, key, predicate, value, depth)
            elif len(self._undefined) < 5:
                self._undefined.add(key)

    def _statement(self, subject: str, key: str, predicate: str, value: Any, depth: int) -> Iterator[Triple]:
        if not isinstance(value, dict):
            yield subject, predicate, (key in _links() and _iri(value)) or _literal(key, value)
        elif "@value" in value:
            language = value.get("@language")
            is_tag = isinstance(language, str) and re.fullmatch("[A-Za-z]{2,8}(-[A-Za-z0-9]{1,8})*", language)
            yield subject, predicate, _literal("", value["@value"]) + (f"@{language}" if is_tag else "")
        elif not isinstance(address := value.get("id"), str) or address.startswith("_:"):
            node = f"_:n{next(self._blank_nodes)}"
            yield subject, predicate, node
            yield from self._node(node, {k: v for k, v in value.items() if v != address}, depth + 1)
        elif not (target := _iri(address)):
            yield subject, predicate, _literal("", address)
        elif key == "describedBy":
            yield subject, predicate, target
            yield from self._node(target, value, depth + 1)
        elif key == "sameAs" and _WIKI_PAGE(address):
            yield subject, term("foaf:page"), target
        elif key != "sameAs" or target != f"{subject[:-1]}/about>":
            # All else beside a link is lobid's for display: icons, thumbnails, and labels of codes.
            yield subject, predicate, target
            if with_https(address).startswith(GND) and value.get("label") not in (None, address):
                yield target, LINK_NAME, _literal("", value["label"])


def _listed(value: Any) -> list[Any]:
    return [item for item in (value if isinstance(value, list) else [value]) if item is not None]


def _iri(address: object) -> str:
    """The term for an address; empty if it is none."""
    try:
        return str(NamedNode(address)) if isinstance(address, str) else ""
    except ValueError:
        return ""


def _literal(key: str, value: object) -> str:
    if isinstance(value, bool):
        return f'"{str(value).lower()}"^^{term("xsd:boolean")}'
    if not isinstance(value, str):
        raise ValueError("a list or an object stands where a text belongs")
    if _SURROGATE.search(value):
        raise ValueError("a text has half of a surrogate pair, which is no character; remove it")
    if key in ("dateOfBirth", "dateOfDeath") and (date := _LIFE_DATE(value)):
        return f'"{value}"^^{_DATE_TYPES[date.lastindex or 0]}'
    return literal(value) + _SUFFIXES.get(key, "")


def _predicate(key: str) -> str:
    """The term for a key; empty if lobid-gnd has no such key."""
    return _predicates().get(key) or (term(f"agrelon:{key}") if _AGRELON(key) else _iri(key))


def _classes(names: list[Any]) -> list[str]:
    """The most specific classes, as DNB states them. lobid adds all that are above them."""
    given = [name for name in names if isinstance(name, str)]
    above = {parent for name in given for parent in _ancestors().get(name, ())}
    terms = (
        _iri(name) or _iri(PREFIXES["sf" if name in _GEOMETRIES else "gndo"] + name)
        for name in sorted(set(given) - above)
    )
    return list(filter(None, terms))


@cache
def _predicates() -> dict[str, str]:
    names = {row["property"].removeprefix("gndo:"): row["property"] for row in table("properties")}
    return {key: term(name) for key, name in (names | _OTHER_KEYS).items()} | {"contentType": _CONTENT_TYPE}


@cache
def _links() -> set[str]:
    """The keys under which a bare text is an address."""
    names = {row["property"].removeprefix("gndo:") for row in table("properties") if row["value"] == "link"}
    return names | {"sameAs", "wikipedia"}


@cache
def _ancestors() -> dict[str, list[str]]:
    parents = {row["class"]: row["parent"].split() for row in table("classes")}
    found = {}
    for name, direct in parents.items():
        above = list(direct)
        for parent in above:
            above += parents.get(parent, [])
        found[name.removeprefix("gndo:")] = [parent.removeprefix("gndo:") for parent in above]
    return found


@cache
def _name_suffixes() -> dict[str, str]:
    """What the name properties of each class end in."""
    of_types = {
        (row["general class"] or row["class"]).removeprefix("gndo:"): row["suffix"]
        for row in table("record-types")
    }
    return {
        name: of_types[general]
        for name, above in _ancestors().items()
        for general in (name, *above)
        if general in of_types
    }
