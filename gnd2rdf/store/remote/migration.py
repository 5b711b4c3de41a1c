"""From store format 1 to format 2 in a server: labels for the records, and the class of variant names.

Each step adds only what is missing, so a run that was cut short is completed by the next. The versions in
the state graph stay as they are, and are upgraded when they are read.
"""

from collections.abc import Iterator

from gnd2rdf.model.terms import GND, LABEL, TYPE, term
from gnd2rdf.model.vocab import table
from gnd2rdf.store.format_1 import VARIANT_NAME, VARIANT_NAME_NODE
from gnd2rdf.store.remote.graph import RemoteGraph, within
from gnd2rdf.store.remote.sending import Sender
from gnd2rdf.store.target import StoreError

_PAGE = 5000


def migrate(sender: Sender) -> None:
    server = sender.server
    suffixes = sorted({"", *(row["suffix"] for row in table("record-types"))})
    named = [f"?s {term(f'gndo:preferredName{suffix}')} ?name" for suffix in suffixes]
    # The graph may hold other people's SKOS too.
    named.append(f'?s {term("skos:prefLabel")} ?name FILTER STRSTARTS(STR(?s), "{GND}")')
    for pattern in named:
        missing = f"{pattern} FILTER isIRI(?s) FILTER NOT EXISTS {{ ?s {LABEL} ?label }}"
        for rows in _pages(server, _select("?s ?name", missing, server)):
            labels = {row[0]: row[1] for row in sorted(rows, reverse=True)}
            sender.insert([(record, LABEL, name) for record, name in labels.items()], server.graph)

    typed = f"?node {TYPE} {VARIANT_NAME}"
    missing = f"?s {VARIANT_NAME_NODE} ?node FILTER (!isLiteral(?node)) FILTER NOT EXISTS {{ {typed} }}"
    untyped = _select("?node", missing, server)
    for _ in _pages(server, untyped):
        server.update(f"INSERT {{ {within(server.graph, typed)} }} WHERE {{ {{ {untyped} }} }}")


def _select(variables: str, pattern: str, server: RemoteGraph) -> str:
    return f"SELECT DISTINCT {variables} WHERE {{ {within(server.graph, pattern)} }} LIMIT {_PAGE}"


def _pages(server: RemoteGraph, query: str) -> Iterator[list[list[str]]]:
    """Ask again and again, until the caller has dealt with every row."""
    previous = None
    while rows := server.select(query):
        if rows == previous and len(rows) < _PAGE:
            raise StoreError(f"{server.name} takes updates but does not show them; check --update-endpoint")
        yield rows
        previous = rows
