"""An embedded store, for the Python API."""

import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import pyoxigraph

from gnd2rdf.api.graphs import rdflib_graph
from gnd2rdf.model.terms import PREFIXES
from gnd2rdf.readers.rdf.spelling import canonical
from gnd2rdf.search import ids, index, matching
from gnd2rdf.sparql.local import answer, data_warnings, interruptibly
from gnd2rdf.sparql.parameters import to_term
from gnd2rdf.sparql.queries import Query, Results, prepare
from gnd2rdf.sparql.results import tabulate
from gnd2rdf.sparql.sources import read_query
from gnd2rdf.store.embedded import reader, resolver
from gnd2rdf.writers.plain_json import plain_object

if TYPE_CHECKING:
    import rdflib

Row = dict[str, Any]
_PYTHON_TYPES: dict[str, Any] = {
    f"{PREFIXES['xsd']}{name}": convert
    for names, convert in (("integer", int), ("decimal double float", float), ("boolean", "true".__eq__))
    for name in names.split()
}


def open_store(path: str | os.PathLike[str]) -> "Store":
    """Open a store that `gnd2rdf load` has built, for reading."""
    return Store(path)


class Store:
    """A store opened for reading. Each call answers from its newest state. Close it, or use `with`."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._store = reader.Store(Path(path), _warn)
        if warning := self._store.warning():
            _warn(warning)

    def query(
        self, query: str | os.PathLike[str], values: Mapping[str, object] | None = None, /, **more: object
    ) -> "list[Row] | bool | rdflib.Graph":
        """Answer SPARQL text, a file of it, or the shipped query of this name.

        Variables are bound by `values` or by keyword, as with --bind. SELECT gives a dictionary for each
        row, ASK a boolean, and CONSTRUCT and DESCRIBE an rdflib graph.
        """
        name, text = read_query(os.fspath(query))
        bound = {key: str(value) for key, value in {**(values or {}), **more}.items() if value is not None}
        with self._store.reading() as records:
            bound, notices = ids.current_values(records, text, bound)
        prepared = prepare(text, bound, name=name)
        with self._store.graph_snapshot() as snapshot, snapshot.explained():
            graph = snapshot.graph()
            for warning in (*notices, *prepared.warnings, *data_warnings(graph, prepared)):
                _warn(warning)

            def run() -> "list[Row] | bool | rdflib.Graph":
                with answer(graph, prepared) as results:
                    return _in_python(prepared, results)

            return interruptibly(run, snapshot.damage_watch())

    def search(self, text: str, *, type: str | list[str] | None = None, limit: int = 20) -> list[Row]:
        """The records that have such a name, best first, as `gnd2rdf search --to json` lists them."""
        return [
            asdict(hit)
            for hit in index.search(self._store, " ".join(_texts(text)), _texts(type), max(limit, 0))
        ]

    def match(
        self,
        name: str,
        *,
        type: str | list[str] | None = None,
        properties: Mapping[str, object] | None = None,
        limit: int = 5,
        min_score: float = 0,
    ) -> list[Row]:
        """The records that a name may mean, best first, each with `score`, `sure` and its `reason`.

        `properties` tell namesakes apart, as in `{"dateOfBirth": 1759}`.
        """
        given = {key: _texts(value) for key, value in (properties or {}).items()}
        matches = matching.match(self._store, " ".join(_texts(name)), _texts(type), given, limit, min_score)
        return [asdict(m.hit) | {"score": m.score, "sure": m.sure, "reason": m.reason} for m in matches]

    def get(self, id: str) -> Row | None:
        """The record that an id leads to, as `--to jsonl` writes it; None if it is absent or deleted.

        A redirect is followed.
        """
        with self._store.reading() as snapshot:
            found = resolver.resolve(snapshot, str(id))
            if not found.iri and found.kind == "bare":
                to_term("id", str(id), "record")  # raises for a text that is no id at all
            description = snapshot.description(found.last) if found.is_live else None
            if description is None:
                return None
            return plain_object(description, lambda iris: snapshot.names(iris, found.last))

    def resolve(self, id: str) -> Row:
        """What became of a GND id in any spelling, an IDN, an old number or an institution's own id.

        `status` is current, merged, split, deleted, invalid or unknown. The other keys are `id`,
        `current_id`, `parts`, `name`, `current_name` and `date`; what is not known is empty.
        """
        with self._store.reading() as snapshot:
            return resolver.resolve(snapshot, "".join(_texts(id))).as_dict()

    def close(self) -> None:
        self._store.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _warn(message: str) -> None:
    warnings.warn(message, UserWarning, stacklevel=3)


def _texts(value: object) -> list[str]:
    """One value or several as text. None and the empty cells of pandas say nothing."""
    several = value if isinstance(value, Iterable) and not isinstance(value, str | bytes) else [value]
    present = [
        one for one in several if isinstance(one, str) or str(one) not in ("None", "nan", "NaT", "<NA>")
    ]
    # pandas turns a column of years with gaps into floats.
    return [str(int(one) if isinstance(one, float) and one.is_integer() else one) for one in present]


def _in_python(query: Query, results: Results) -> "list[Row] | bool | rdflib.Graph":
    if isinstance(results, pyoxigraph.QueryBoolean):
        return bool(results)
    columns, rows = tabulate(results)
    if query.gives_graph:
        return rdflib_graph((canonical(str(s)), str(p), canonical(str(o))) for s, p, o in rows)
    return [dict(zip(columns, map(_value, row), strict=True)) for row in rows]


def _value(cell: object) -> object:
    """Numbers and booleans as such; all else as text, without language or datatype."""
    if isinstance(cell, pyoxigraph.Literal):
        try:
            return _PYTHON_TYPES.get(cell.datatype.value, str)(cell.value)
        except ValueError:
            return cell.value
    return cell.value if isinstance(cell, pyoxigraph.NamedNode) else cell and str(cell)
