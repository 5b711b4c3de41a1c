"""A query's parameter follows a merge."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, suppress

from pyoxigraph import NamedNode, QuerySolutions

from gnd2rdf.model.identifiers import end_of_chain, id_of
from gnd2rdf.model.terms import GND, iri_of, is_iri
from gnd2rdf.sparql.messages import message
from gnd2rdf.sparql.parameters import QueryError, declared_parameters, to_term
from gnd2rdf.sparql.queries import Query, Results, prepare

Follow = Callable[[str], tuple[list[str], str]]
"""For an id: the IRI that it names and, after a merge, the current one; and a notice, if it needs one."""

_SUCCESSOR = """SELECT ?successor {
    { %(old)s dcterms:isReplacedBy ?successor } UNION {
        ?successor owl:sameAs %(old)s ; gndo:gndIdentifier ?id
        FILTER NOT EXISTS { %(old)s gndo:gndIdentifier ?own }
    }
}"""


def followed(
    text: str, values: Mapping[str, str], follow: Follow, lang: str = "en"
) -> tuple[dict[str, str], list[str]]:
    """The values for `prepare`, and notices on those that name no current record.

    A `record` parameter gets the current id beside a merged one, since records may link to either.
    Any other variable keeps its value: the query may be about the merged record itself.
    """
    records = {parameter.name for parameter in declared_parameters(text) if parameter.kind == "record"}
    changed, notices = dict(values), []
    for name, value in values.items():
        if name.lstrip("?$") in records:
            iris, notice = follow(next(_iri_in(value, "record"), value))
            changed[name] = " ".join(f"<{iri}>" for iri in iris) or value
            notices.append(message(lang, "both asked", notice) if len(iris) > 1 and notice else notice)
        else:
            notices += [follow(iri)[1] for iri in _iri_in(value, "") if iri.startswith(GND)]
    return changed, list(filter(None, notices))


def _iri_in(value: str, kind: str) -> Iterator[str]:
    """The IRI that `prepare` would make of a value, if any. A bare number may also be an IDN or an own id."""
    with suppress(QueryError):
        if is_iri(term := to_term("", value, kind)):
            iri = iri_of(term)
            yield id_of(iri) if value.strip().upper() == id_of(iri) else iri


def follow_in_graph(answer: Callable[[Query], AbstractContextManager[Results]]) -> Follow:
    """Follow merges where there is no store to resolve ids: in input files, or on an endpoint."""

    def successor_of(iri: str) -> str | None:
        with answer(prepare(_SUCCESSOR % {"old": NamedNode(iri)}, check=False)) as rows:
            assert isinstance(rows, QuerySolutions)
            return min((row[0].value for row in rows if isinstance(row[0], NamedNode)), default=None)

    def follow(id: str) -> tuple[list[str], str]:
        iri = iri_of(to_term("record", id, "record"))
        last = end_of_chain(iri, successor_of) or iri
        return ([iri], "") if last == iri else ([iri, last], message("en", "merged", id_of(iri), id_of(last)))

    return follow
