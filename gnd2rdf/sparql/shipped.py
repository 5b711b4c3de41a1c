"""The queries in examples/queries/. Each describes itself and its parameters in its opening comment."""

from dataclasses import dataclass
from functools import cache

from gnd2rdf.model.vocab import DATA
from gnd2rdf.sparql.parameters import Parameter, declared_parameters


@dataclass(frozen=True)
class ShippedQuery:
    name: str
    title: str
    """The first line of the file."""
    text: str
    parameters: list[Parameter]


@cache
def shipped_queries() -> dict[str, ShippedQuery]:
    queries = {}
    for path in sorted((DATA / "examples" / "queries").glob("*.rq"), key=lambda path: path.stem):
        text = path.read_text(encoding="utf-8")
        title = text.partition("\n")[0].lstrip("# ")
        queries[path.stem] = ShippedQuery(path.stem, title, text, declared_parameters(text))
    return queries
