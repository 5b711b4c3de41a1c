"""Finds the text of a query: given as it is, in a file, on standard input, or shipped."""

import codecs
import re
import sys
from difflib import get_close_matches
from pathlib import Path

from gnd2rdf.errors import InputError
from gnd2rdf.sparql.shipped import shipped_queries


def read_query(source: str) -> tuple[str, str]:
    """The query's name for messages, and its text."""
    queries = shipped_queries()
    if source in queries:
        return source, queries[source].text
    if source == "-":
        return "query", _decode(sys.stdin.buffer.read())
    if "{" in source or "\n" in source or source.lstrip().upper().startswith(("DESCRIBE ", "PREFIX ")):
        return "query", source
    try:
        with Path(source).open("rb") as file:
            head = file.read(1 << 16)
            if not re.search(r"(?i)\b(select|ask|construct|describe|prefix|insert|delete)\b", _decode(head)):
                raise InputError(f"{source}: holds no SPARQL query; the query comes first, then the input")
            return source, _decode(head + file.read())
    except FileNotFoundError:
        if " " in source and not source.endswith((".rq", ".sparql")):
            return "query", source
    close = get_close_matches(Path(source).stem, queries, 1)
    hint = f"did you mean {close[0]}?" if close else "`gnd2rdf query --list` shows their names"
    raise InputError(f"{source}: neither a file nor a shipped query; {hint}")


def _decode(data: bytes) -> str:
    utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return data.decode("utf-16", "replace") if utf16 else data.decode("utf-8", "surrogateescape")
