"""Recognises files that hold no records, so that the message can say what they are."""

import re

from gnd2rdf.readers.damage import EmptyFile, NotRecords, quoted

_EXPORT = "export the records as MARC 21 or PICA"
_BY_ITSELF = "it is read only when it is named as an input by itself"
SPREADSHEET = f"a spreadsheet; {_BY_ITSELF}, unpacked"
TEXT_TABLE = f"a table (CSV); {_BY_ITSELF}"
TEXT_DOCUMENT = "a word processor's document, not records; save it as plain text"
_EMPTY_LIST = "an empty OAI-PMH list{}: no records match the request; check its set and dates"
UNKNOWN_JSON = "JSON in an unknown layout"

SIGN_OF_RECORDS = re.compile(
    rb"[\x1d-\x1f]|(?m:^(?:=?\d{3}[A-Z@]?[ \t][^\n]*[$\x83\x92]\w|[01]\d\d \S[^\n]*\n\d{3} |\d{9} .{5} L ))"
    rb'|\["\d{3}[A-Z@]?",|"(?:subfields|LDR)"|<(?:\w{1,40}:)?subf'
)
"""Matches records of any format. Stray text that matches is reported as damage, not taken for a title."""

DELETED_HEADER = re.compile(rb"""status=["']deleted["'][^<>]{0,200}>\s*(?:<[\w:]*identifier>([^<]*))?""")
"""Matches OAI-PMH's note of a deletion, with the record's identifier as its group."""

# Its leader, in any serialisation, or the marks of MABxml.
_MAB2 = re.compile(rb"""\A(?:### )?\d{5}[a-z]M2\.0|M2\.01200024|mabVersion=|xmlns[:\w]*=["'][^"']*/mabxml/""")
_SIGNATURES = {
    b"%PDF-": "a PDF document, not records; copy the records into a text file",
    b"\xd0\xcf\x11\xe0": f"a Word document or {SPREADSHEET}",
    b"{\\rtf": TEXT_DOCUMENT,
    b"\x89PNG": "an image, not records",
    b"\xff\xd8\xff": "an image, not records",
    b"GIF8": "an image, not records",
    b"SQLite format 3": f"an SQLite database, not records; {_EXPORT}",
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard; unpack it first, or pipe it through `zstd -dc`",
    b"7z\xbc\xaf": "a 7-Zip archive; unpack it first",
    b"Rar!": "a RAR archive; unpack it first",
    b"$HDT": "RDF in the binary format HDT; turn it into N-Triples first",
    b"version https://git-lfs": "a Git LFS pointer, not the file itself; run `git lfs pull`",
}


def refuse_binary(head: bytes) -> None:
    for signature, message in _SIGNATURES.items():
        if head.startswith(signature):
            raise NotRecords(message, lost="unpack" in message)
    if _MAB2.search(head, 0, 4096):
        raise NotRecords(f"MAB2, whose tags mean other things than those of MARC 21; {_EXPORT}", lost=True)


def refuse_viaf(head: bytes) -> None:
    """VIAF's clusters quote MARC fields, so they would pass for damaged MARCXML."""
    if re.search(rb'[<"](?:\w{1,40}:)?(?:VIAFCluster|viafID)\b', head):
        raise NotRecords(
            "VIAF's clusters, which merge the records of many libraries and are not authority records; "
            "fetch the records from the libraries themselves, the GND's with `gnd2rdf get`",
            lost=True,
        )


def is_http_status(line: bytes) -> bool:
    return bool(
        re.fullmatch(
            rb"(?i)(?:HTTP/\S+ )?[45]\d\d:? (?:Bad (?:Request|Gateway)|Unauthorized|Forbidden"
            rb"|(?:page )?Not Found|Too Many Requests|Internal Server Error|Service Unavailable"
            rb"|Gateway Time-?out|.* Too Large)\.?",
            line,
        )
    )


def service_error(xml: bytes) -> str | None:
    """Describe the HTML page, OAI-PMH error or SRU diagnostic in `xml`, if there is one."""
    if re.search(rb"(?i)<(?:html|body|h1)[\s>]|<!doctype html", xml):
        title = _text_of(xml, b"title") or _text_of(xml, b"h1")
        return f"an HTML page{f' ({quoted(title)})' if title else ''}"
    if error := re.search(rb"""<(?:\w{1,40}:)?error\s+code=["'](\w{1,60})""", xml):
        said = _text_of(xml, b"error")
        return f"an OAI-PMH error ({error[1].decode()}{f': {quoted(said)}' if said else ''})"
    if re.search(rb"<(?:\w{1,40}:)?diagnostic[\s>]", xml):
        parts = filter(None, (_text_of(xml, name) for name in (b"message", b"details", b"uri")))
        return f"an SRU error ({', '.join(map(quoted, parts))})"
    return None


def _text_of(xml: bytes, element: bytes) -> str:
    found = re.search(rb"(?i)<(?:\w{1,40}:)?" + element + rb"(?:\s[^<>]*)?(?<!/)>([^<]*)", xml)
    return " ".join(found[1].decode(errors="replace").split()) if found else ""


def refusal_of_xml(root: str, head: bytes) -> NotRecords:
    if error := service_error(head):
        if "noRecordsMatch" in error:
            return NotRecords(_EMPTY_LIST.format(" (noRecordsMatch)"))
        return NotRecords(f"{error}, not records; check the request and fetch them again", lost=True)
    if root == "Workbook" or b"opendocument.spreadsheet" in head:
        return NotRecords("a spreadsheet in plain XML; save it as XLSX, ODS or CSV")
    if _text_of(head, b"numberOfRecords") == "0":
        return NotRecords("an SRU response with no hits; check the query")
    if root == "OAI-PMH" and not re.search(rb"<(?:\w{1,40}:)?metadata[\s>]", head):
        if verb := re.search(rb"<(?:\w{1,40}:)?(Identify|List(?:Identifiers|Sets|MetadataFormats))\b", head):
            return NotRecords(f"an OAI-PMH answer to {verb[1].decode()}, not records; ask for ListRecords")
        if re.search(rb"</(?:\w{1,40}:)?OAI-PMH", head) and not re.search(rb"<(?:\w{1,40}:)?header", head):
            return NotRecords(_EMPTY_LIST.format(""))
    if root in ("OAI-PMH", "searchRetrieveResponse"):
        service, option = ("OAI-PMH", "metadataPrefix") if root == "OAI-PMH" else ("SRU", "recordSchema")
        message = f"an {service} response with no MARC 21 or PICA record; ask for {option}=MARC21-xml"
        return NotRecords(message, lost=True)
    if not root or (root in ("collection", "record") and not re.search(rb"/\s*>|</", head)):
        return EmptyFile("the XML breaks off before its first record")
    if root in ("collection", "record"):
        return NotRecords(f"an XML {root} with no MARC 21 or PICA field in it")
    return NotRecords(f"XML with the root element {quoted(root)} and no MARC 21 or PICA record; {_EXPORT}")


def refusal_of_json(head: bytes) -> NotRecords:
    if not head.strip(b"[{ \t\n"):
        return EmptyFile("the JSON breaks off before its first record")
    if re.search(rb'"errors?"\s*:', head[:200]):
        return NotRecords("an error message in JSON, not records; fetch them again", lost=True)
    if re.match(rb'\{"id": "[^"]*", "type": \[', head):
        return NotRecords(
            "plain JSON as --to jsonl writes it, which cannot be read back; give RDF or records"
        )
    return NotRecords(f"{UNKNOWN_JSON}: it holds no MARC 21 or PICA record and is not JSON-LD; {_EXPORT}")


def refusal_of_text(lines: list[bytes]) -> NotRecords:
    if not lines:
        return NotRecords("only comments and empty lines, no records")
    first = lines[0].decode(errors="replace")
    if is_http_status(lines[0]):
        return NotRecords(f"an HTTP error ({quoted(first)}), not records; fetch them again", lost=True)
    if re.search(rb"[\x00-\x08]", b"".join(lines[:20])):
        return NotRecords("binary data in no known format; if these are records, name the format with --from")
    for separator in (b"\t", b";", b","):
        widths = [re.sub(rb'"[^"]*"', b"", line).count(separator) for line in lines[:10]]
        if len(widths) > 1 and widths[0] and widths.count(widths[0]) > 0.7 * len(widths):
            return NotRecords(TEXT_TABLE)
    return NotRecords(
        f"text in no known format, starting {quoted(first)}; "
        "if these are records, name the format with --from"
    )
