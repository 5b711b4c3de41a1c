"""The hits of a search as a table, as CSV or as JSON."""

import csv
import io
import json
from dataclasses import asdict

from gnd2rdf.search.hits import KINDS, Hit
from gnd2rdf.text.spreadsheets import spreadsheet_safe
from gnd2rdf.text.tables import table_lines

_CSV_COLUMNS = "id", "type", "name", "matched", "kind", "language", "details", "iri"


def hit_list(hits: list[Hit], form: str, width: int | None = None) -> str:
    if form == "json":
        return json.dumps([asdict(hit) for hit in hits], ensure_ascii=False, indent=2) + "\n"
    if form == "csv":
        text = io.StringIO()
        rows = [[spreadsheet_safe(getattr(hit, column)) for column in _CSV_COLUMNS] for hit in hits]
        csv.writer(text).writerows([_CSV_COLUMNS, *rows])
        return text.getvalue()
    cells = ([hit.id or hit.iri, hit.type, hit.name, hit.matched, _kind(hit), hit.details] for hit in hits)
    lines = table_lines(["id", "type", "name", "matched", "kind", "details"], cells, width) if hits else []
    return "".join(f"{line}\n" for line in lines)


def _kind(hit: Hit) -> str:
    return KINDS.get(hit.kind, hit.kind) + (f" ({hit.language})" if hit.language else "")
