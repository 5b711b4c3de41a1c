"""/query: write or pick a query, and see or download its result. The address holds all of it."""

import re
from dataclasses import replace

from starlette.exceptions import HTTPException
from starlette.responses import Response

from gnd2rdf.search.ids import current_values
from gnd2rdf.sparql.parameters import declared_parameters
from gnd2rdf.sparql.results import FORMATS, shorten
from gnd2rdf.sparql.shipped import shipped_queries
from gnd2rdf.web.context import RequestContext
from gnd2rdf.web.exchange import RDF_TITLES
from gnd2rdf.web.labels import is_code, local_name
from gnd2rdf.web.limits import TABLE_ROWS
from gnd2rdf.web.links import Linker, Value
from gnd2rdf.web.rendering import render
from gnd2rdf.web.sparql.endpoint import result_response
from gnd2rdf.web.sparql.jobs import CELLS, Answer, Cell, QueryJob, SyntaxFault, refusals

_OPENING = """SELECT ?record ?name ?variant
WHERE {
  ?record gndo:preferredName ?name ;
          gndo:variantName ?variant .
}
LIMIT 50
"""
# The CSV is for spreadsheets, which must not take a name for a formula.
_TABLE_DOWNLOADS = {"spreadsheet": "CSV", "tsv": "TSV", "json": "JSON", "xml": "XML"}
_EXCERPT = 60


async def query(context: RequestContext) -> Response:
    """The query page. A shipped query runs only once it has a value, since without one it may be costly."""
    given = context.parameters
    example = given.get("example", "")
    if example and example not in shipped_queries():
        raise HTTPException(404, f"there is no such query; use one of {', '.join(shipped_queries())}")
    typed = re.sub("\r\n?", "\n", given.get("query", ""))
    text = typed if typed.strip() else shipped_queries()[example].text if example else _OPENING
    names = (parameter.name for parameter in declared_parameters(text))
    values = {name: value for name in names if (value := given.get(f"bind.{name}", "").strip())}
    if download := given.get("download"):
        return await _download(context, text, values, download)
    answer = None
    if (typed.strip() or values) and given.get("run") != "no":
        rows = min(TABLE_ROWS, context.service.limits.rows)
        answer = await _ask(context, QueryJob(text, CELLS, CELLS, rows, values, language=context.language))
    return await context.in_thread(lambda: _page(context, text, values, answer))


async def _ask(context: RequestContext, job: QueryJob) -> Answer:
    """A value that is a merged id stands for its successor, and the answer says so."""

    def followed() -> tuple[dict[str, str], list[str]]:
        with context.store.reading() as snapshot:
            return current_values(snapshot, job.text, job.values, job.language)

    values, notices = await context.in_thread(followed)
    answer = await context.ask(replace(job, values=values))
    return replace(answer, warnings=(*notices, *answer.warnings))


async def _download(context: RequestContext, text: str, values: dict[str, str], name: str) -> Response:
    offers = _TABLE_DOWNLOADS, RDF_TITLES
    table, graph = (name if name in offer else None for offer in offers)
    if not (table or graph):
        raise HTTPException(400, f"there is no such download; use one of {', '.join(offers[0] | offers[1])}")
    answer = await _ask(context, QueryJob(text, table, graph, context.service.limits.rows, values))
    response = result_response(answer)
    # A user who saves the file does not see the header, so its name says that it is cut.
    stem = "result" if answer.cut_at is None else f"result-cut-after-{answer.cut_at}"
    suffix = next(iter(FORMATS[name].suffixes), ".csv")
    response.headers["Content-Disposition"] = f'attachment; filename="{stem}{suffix}"'
    return response


def _excerpt(text: str, fault: SyntaxFault) -> tuple[str, str, str]:
    """The faulty line before, at and after the place. A mark, unlike a caret, stays there when it wraps."""
    line = [*text.split("\n"), ""][fault.line - 1]
    before, rest = line[: fault.column - 1], line[fault.column - 1 :]
    word = re.match(r"\w+|.?", rest)
    assert word
    if len(before := before.lstrip()) > _EXCERPT:
        before = f"…{before[-_EXCERPT:]}"
    return before, word[0] or " ", rest[word.end() :][:_EXCERPT]


def _page(context: RequestContext, text: str, values: dict[str, str], answer: Answer | None) -> Response:
    rows = answer.rows if answer else []
    with context.store.reading() as snapshot:
        iris = {cell.text for row in rows for cell in row if cell.is_iri}
        linker = Linker(context, snapshot, iris)
        names, has_graph = snapshot.names(iris), snapshot.has_graph()

    def shown(cell: Cell) -> Value:
        if not cell.is_iri:
            return Value(cell.text, cell.language, notes=[Value(cell.label)] if cell.label else [])
        value = replace(linker.target(cell.text), text=shorten(cell.text))
        code = f"<{cell.text}>"
        name = names.get(cell.text) or (is_code(code) and context.labels.term(code))
        if name and name != local_name(code):
            value.notes.append(Value(name))
        if value.record not in ("", cell.text):
            value.notes.append(Value(context.labels("merged into", shorten(value.record))))
        return value

    example = next((name for name, shipped in shipped_queries().items() if shipped.text == text), "")
    # A shipped query goes by its name, which keeps the address short.
    address = {"example": example} if example and values else {"query": text}
    fault = answer.fault if answer else None
    return render(
        context,
        "query.html",
        answer.status if answer else 200,
        text=text,
        example=example,
        examples=shipped_queries().values(),
        parameters=declared_parameters(text, context.language),
        values=values,
        answer=answer,
        fault=fault,
        excerpt=fault and _excerpt(text, fault),
        refusal="" if has_graph or answer else refusals(context.language).word("no graph"),
        rows=[list(map(shown, row)) for row in rows],
        address=address | {f"bind.{name}": value for name, value in values.items()},
        downloads=RDF_TITLES if answer and answer.gives_graph else _TABLE_DOWNLOADS,
    )
