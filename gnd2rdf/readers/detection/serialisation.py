"""Tells the format of a file from its first bytes. Its name plays no part."""

import re

from gnd2rdf.readers.damage import EmptyFile, NotRecords
from gnd2rdf.readers.detection import foreign
from gnd2rdf.readers.formats import MODULES, RDF_SYNTAXES

HEAD = 1 << 16

_NAME = rb"<(?:[\w.-]{1,40}:)?"
_PICA_TAG = rb"\d{3}[A-Z@](?:/\d{1,3})?"
_GAP = rb"(?:[ \t]|\xc2?\xa0)"
_TERM = rb'(?:<[^<>\s]*>|_:[^\s<"]++|"(?:[^"\\]|\\.)*+"(?:@[\w-]+|\^\^<[^<>\s]*>)?)[ \t]*'
_MARC_ELEMENT = (
    rb"(?:<|&lt;)(?:[\w.-]{1,40}:)?"
    rb"(?:(?:control|data|fix|var)field\b|leader(?:>|&gt;)[^<]{0,40}(?:22|45|\d{5}))"
)
_LINES = {
    "alephseq": rb"\d{9}" + _GAP + rb".{3,8}" + _GAP + rb"L" + _GAP,
    "mrk": rb"=(?:LDR|\d{3})" + _GAP,
    "pica-plain": _PICA_TAG + _GAP + rb"*(?:\$|\xc6\x92|\x83|\x1f)",
    "lines": rb"(?:\d{3,4}|LDR|LEADER)" + _GAP + rb"+\S|\d{3}/?[\d#_\\ ]{0,3}\$",
}


def detect_format(head: bytes, named: str | None = None) -> str:
    """The format of the file that starts with `head`, unless the user `named` one. Raises NotRecords."""
    # A crash can leave a file of its full size that holds only zeros.
    if not head.strip(b"\0") or (len(head) < HEAD and not head.strip(b" \t\r\n\x1a\0")):
        raise EmptyFile
    if named in RDF_SYNTAXES:
        return str(named)
    if named is None:
        return _detected(head)
    try:
        found = _detected(head)
    except NotRecords as refusal:
        if refusal.lost:
            raise
        return named
    if named == "pica" and found.startswith(("pica", "ppxml")):
        return found
    # Only the formats with lines can be mistaken for one another.
    if MODULES.get(found) != MODULES[named] and found not in _LINES and not found.startswith("pica-"):
        raise NotRecords(f"this is {found}, not {named}; leave out --from", lost=True)
    return named


def _detected(head: bytes) -> str:
    foreign.refuse_binary(head)
    if re.match(rb"\S{1,60}\t<", head):
        # VIAF's dumps have an id and a cluster on each line.
        foreign.refuse_viaf(head)
    whole = len(head) < HEAD
    head = head.replace(b"\r", b"\n")
    lines = [line for line in map(bytes.strip, head.split(b"\n")) if line and not line.startswith(b"#")]
    format = (
        (lines and _rdf_text(lines if whole or len(lines) == 1 else lines[:-1]))
        or (lines and _document(lines[0], head, whole))
        or _with_separators(head)
        or _with_lines(lines[:200])
        # Below a title line, or after the headers of an HTTP response.
        or next(filter(None, (_document(line, head, whole) for line in lines[1:30])), None)
    )
    if not format:
        raise foreign.refusal_of_text(lines)
    return format


def _document(line: bytes, head: bytes, whole: bool) -> str | None:
    if re.match(rb"<(?:[?!]|[A-Za-z][\w.:-]*(?:[\s>]|/>|$))", line):
        return _xml(head, whole)
    if re.match(rb'[\[{][\s\[\]{}]*(?:"|$)', line):
        return _json(head)
    return None


def _xml(head: bytes, whole: bool) -> str:
    head = re.sub(rb"(?s)<!--.*?(?:-->|\Z)", b"", head)
    root = re.search(_NAME + rb"([A-Za-z][\w.-]*)", head)
    name = root[1].decode() if root else ""
    if name == "RDF":
        return "rdfxml"
    foreign.refuse_viaf(head)
    if name.lower() != "html":
        if re.search(_NAME + rb"subf\s", head):
            return "ppxml"
        if re.search(rb"""tag=["']\d{3}[A-Z@]""", head):
            return "picaxml"
        if re.search(_MARC_ELEMENT, head):
            return "marcxml"
        if re.search(rb"""status=["']deleted""", head) or (not whole and name in ("", "collection")):
            return "marcxml"
    if name == "Description" and b"22-rdf-syntax-ns#" in head:
        return "rdfxml"
    raise foreign.refusal_of_xml(name, head)


def _json(head: bytes) -> str:
    foreign.refuse_viaf(head)
    if re.search(rb'(?:\[|"(?:name|tag)"\s*:)\s*"' + _PICA_TAG + b'"', head):
        return "picajson"
    if re.search(rb'"(?:leader|subfields)"\s*:|\[\s*\[\s*"(?:LDR|\d{3})"|\{\s*"00\d"\s*:', head):
        return "marcjson"
    # lobid-gnd's keys come in any order, so the @context of a long record may lie beyond the head.
    if re.search(rb'"@context"\s*:\s*"https?:\\?/\\?/lobid\.org\\?/gnd\\?/context', head) or (
        b'"@context"' not in head
        and re.search(rb'"(?:gndIdentifier|variantNameEntityForThePerson)"\s*:', head)
        and not re.search(rb'"@id"|\A\{"id": "[^"]*", "type": \[', head)
    ):
        return "lobid"
    if re.search(rb'"@(?:context|graph|id|type)"\s*:', head):
        return "jsonld"
    raise foreign.refusal_of_json(head)


def _rdf_text(lines: list[bytes]) -> str | None:
    start = rb"@prefix\s|@base\s|(?i:prefix\s+[\w.-]*:\s*<|base\s*<|graph\s+<)|_:\S+\s+<|\[\s*\]?\s*(?:a\s|<)"
    iri_first = rb"<(?![\w.-]+:(?:record|collection)>)[A-Za-z][\w+.-]*:[^<>\s\"]*>(?!<\w+:\w+[ >])"
    if not re.match(start + b"|" + iri_first, lines[0]):
        return None
    statement = re.compile(b"(?:" + _TERM + b"){3}(" + _TERM + rb")?\.\s*(?:#.*)?")
    statements = [statement.fullmatch(line) for line in lines[:200]]
    if all(statements):
        return "nquads" if any(found and found[1] for found in statements) else "ntriples"
    graph = re.compile(rb"(?i:graph\s+)?(?:<[^<>\s]*>|[\w.-]*:[\w.-]*)?\s*\{")
    return "trig" if any(map(graph.match, lines)) else "turtle"


def _with_separators(head: bytes) -> str | None:
    """Detect a format with separator bytes. The majority decides, so a stray byte costs only one record."""
    field = _PICA_TAG + _GAP + rb"*\x1f"
    opening_lines = len(re.findall(rb"(?:\A|\n)\x1e" + field, head))
    fields = len(re.findall(rb"(?:\A|[\n\x1d\x1e])" + field, head))
    if 2 * opening_lines > fields:
        return "pica-import"
    if fields and b"\x1e" in head:
        return "pica-binary" if head.count(b"\x1e\x1d") > head.count(b"\x1e\n") else "pica"
    if re.search(rb"\w{3}\d{9}\x1e", head) or re.match(rb"\s*\d{5,8}[a-z]{2}.{3}22.{12,14}\d{24}", head):
        return "iso2709"
    return None


def _with_lines(lines: list[bytes]) -> str | None:
    counts = {format: sum(map(bool, map(re.compile(line).match, lines))) for format, line in _LINES.items()}
    format = max(counts, key=lambda format: counts[format])
    # Prose and tables have lines that start with a number too, but few, or with no heading among them.
    heading = re.compile(rb"[14](?:00|10|11|30|50|51)\b|005\s+T[a-z]|SET: ")
    share = counts[format] / max(1, len(lines))
    if counts[format] == 1 and any(re.match(rb'[\[{]+\s*"|<\?xml|<[\w:]+[\s>]', line) for line in lines):
        # A title with a number in front, above a document on one line.
        return None
    if share >= 0.5 or (share >= 0.1 and (format != "lines" or any(map(heading.match, lines)))):
        return None if foreign.is_http_status(lines[0]) else format
    return None
