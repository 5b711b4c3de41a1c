"""Answering one untrusted query: read-only, local, and of bounded size."""

import io
import re
from collections.abc import Iterable
from typing import Any

from pyoxigraph import (
    BlankNode,
    Literal,
    NamedNode,
    QueryBoolean,
    QueryResultsFormat,
    QuerySolutions,
    Store,
    Triple,
    parse_query_results,
)

from gnd2rdf.model.terms import LABEL, iri_of
from gnd2rdf.sparql.local import data_warnings
from gnd2rdf.sparql.queries import QueryError, QuerySyntaxError, Results, check_syntax, prepare
from gnd2rdf.sparql.results import tabulate, write_results
from gnd2rdf.web.limits import RESULT_BYTES
from gnd2rdf.web.sparql.jobs import CELLS, Answer, Cell, QueryJob, SyntaxFault

_LABEL = NamedNode(iri_of(LABEL))
_KEYWORD = re.compile("(?<=ser)[vx](?=ice)", re.IGNORECASE)
_SWAPPED = str.maketrans("vxVX", "xvXV")


def calls_a_service(text: str) -> bool:
    """Whether a valid query has a SERVICE clause, as the engine's own parser sees it.

    Respelling the word everywhere leaves strings, variables, IRIs and prefixed names valid, but no keyword.
    """
    respelt = _KEYWORD.sub(lambda letter: letter[0].translate(_SWAPPED), text)
    try:
        if respelt != text:
            check_syntax(respelt)
    except QueryError:
        return True
    return False


def answer(graph: Store, job: QueryJob) -> Answer:
    try:
        query = prepare(job.text, job.values, lang=job.language, base_iri=job.base_iri)
        dataset = _dataset(job)
    except QuerySyntaxError as error:
        return Answer(400, str(error), SyntaxFault(error.line, error.column, error.cause))
    except QueryError as error:
        return Answer(400, str(error))
    if calls_a_service(query.text):
        return job.refused(403, "service")
    name = job.graph_format if query.gives_graph else job.solutions_format
    if name is None:
        fitting = "text/turtle" if query.gives_graph else "application/sparql-results+json"
        return job.refused(406, "format", query.form, fitting)
    try:
        results, cut_at = _limited(graph.query(query.text, **dataset), job.rows)
    except RuntimeError as error:
        if "Corruption" in str(error):
            raise
        return job.refused(400, "evaluation", error)
    warnings = (*query.warnings, *data_warnings(graph, query, job.language))
    done = Answer(format=name, gives_graph=query.gives_graph, cut_at=cut_at, warnings=warnings)
    if name == CELLS:
        done.columns, rows = tabulate(results)
        done.rows = [[_cell(graph, term) for term in row] for row in rows]
    else:
        file = io.BytesIO()
        write_results(results, name, file)
        done.body = file.getvalue() if cut_at is None else _marked(file.getvalue(), name, cut_at)
    return done


def _dataset(job: QueryJob) -> dict[str, Any]:
    """The graphs that the request names, as arguments for `query`. Like FROM, they fetch nothing."""
    if job.dataset is None:
        return {}
    try:
        default, named = (list(map(NamedNode, iris)) for iris in job.dataset)
    except ValueError as error:
        raise QueryError(f"default-graph-uri and named-graph-uri take absolute IRIs: {error}") from None
    return {"default_graph": default, "named_graphs": named}


class _Lines(io.BytesIO):
    """A buffer for a header line and `most` more lines. A write after that raises OSError."""

    def __init__(self, most: int) -> None:
        super().__init__()
        self.left = most + 1
        self.full = False

    def write(self, data: Any) -> int:
        if self.full:
            raise OSError("enough")
        self.left -= bytes(data).count(b"\n")
        self.full = self.left < 0 or self.tell() + len(data) > RESULT_BYTES
        return super().write(data)


def _limited(results: Results, most: int) -> tuple[Results, int | None]:
    """The results within the limits, and their number if that is not all."""
    if isinstance(results, QueryBoolean):
        return results, None
    if not isinstance(results, QuerySolutions):
        return _limited_triples(results, most)
    # pyoxigraph writes all solutions or none. TSV has one a line, so it can be cut and read back.
    file = _Lines(most)
    try:
        results.serialize(file, QueryResultsFormat.TSV)
    except OSError:
        if not file.full:
            raise
    data, cut_at = file.getvalue(), None
    if file.full:
        lines = data[:RESULT_BYTES].split(b"\n")[:-1][: most + 1]
        data, cut_at = b"\n".join([*lines, b""]), len(lines) - 1
    return parse_query_results(data, QueryResultsFormat.TSV), cut_at


def _limited_triples(triples: Iterable[Triple], most: int) -> tuple[list[Triple], int | None]:
    kept: list[Triple] = []
    size = 0
    for triple in triples:
        size += len(str(triple).encode())
        if len(kept) == most or size > RESULT_BYTES:
            return kept, len(kept)
        kept.append(triple)
    return kept, None


def _marked(body: bytes, name: str, count: int) -> bytes:
    """Add a remark that the result is cut, in those formats that have room for one."""
    remark = f"This result is cut after {count} results; use LIMIT and OFFSET for the rest."
    if name in ("turtle", "ntriples"):
        return body + f"# {remark}\n".encode()
    if name in ("xml", "rdfxml"):
        return body + f"<!-- {remark} -->\n".encode()
    if name == "json":
        return body.rstrip().removesuffix(b"}") + b',"truncated":true}\n'
    return body


def _cell(graph: Store, term: object) -> Cell:
    if isinstance(term, NamedNode):
        return Cell(term.value, is_iri=True)
    if isinstance(term, Literal):
        return Cell(term.value, language=term.language or "")
    if isinstance(term, BlankNode):
        labels = (quad.object for quad in graph.quads_for_pattern(term, _LABEL, None))
        return Cell(str(term), label=next((each.value for each in labels if isinstance(each, Literal)), ""))
    return Cell("" if term is None else str(term))
