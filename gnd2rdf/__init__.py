"""Convert GND authority records to RDF, validate them and query them."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gnd2rdf.errors import (
    DamagedRecordError,
    DamagedRecordWarning,
    Gnd2RdfError,
    InputError,
    OutputNameWarning,
)

if TYPE_CHECKING:
    from gnd2rdf.api.comparing import diff
    from gnd2rdf.api.conversion import convert, read, to_graph
    from gnd2rdf.api.explaining import explain
    from gnd2rdf.api.exporting import export
    from gnd2rdf.api.fetching import get
    from gnd2rdf.api.fixing import FixReport, fix
    from gnd2rdf.api.loading import info, load, sync
    from gnd2rdf.api.resolving import IdReport, resolve
    from gnd2rdf.api.rules import rules, shapes
    from gnd2rdf.api.store import Store, open_store
    from gnd2rdf.api.validation import validate
    from gnd2rdf.model.authority import Authority, DateStatement, Name, Relation
    from gnd2rdf.pipeline.counts import Counts
    from gnd2rdf.resolving.occurrences import Occurrence
    from gnd2rdf.validation import Finding, Report
    from gnd2rdf.validation.rules import Rule
    from gnd2rdf.web.static_site.building import site

__version__ = "0.3.0"

__all__ = [
    "Authority",
    "Counts",
    "DamagedRecordError",
    "DamagedRecordWarning",
    "DateStatement",
    "Finding",
    "FixReport",
    "Gnd2RdfError",
    "IdReport",
    "InputError",
    "Name",
    "Occurrence",
    "OutputNameWarning",
    "Relation",
    "Report",
    "Rule",
    "Store",
    "convert",
    "diff",
    "explain",
    "export",
    "fix",
    "get",
    "info",
    "load",
    "open_store",
    "read",
    "resolve",
    "rules",
    "shapes",
    "site",
    "sync",
    "to_graph",
    "validate",
]

# Imported on first use, so that the command starts at once.
_MODULES = {
    **dict.fromkeys(("convert", "read", "to_graph"), "api.conversion"),
    **dict.fromkeys(("Authority", "DateStatement", "Name", "Relation"), "model.authority"),
    **dict.fromkeys(("Finding", "Report"), "validation"),
    **dict.fromkeys(("Store", "open_store"), "api.store"),
    **dict.fromkeys(("FixReport", "fix"), "api.fixing"),
    **dict.fromkeys(("info", "load", "sync"), "api.loading"),
    **dict.fromkeys(("IdReport", "resolve"), "api.resolving"),
    "Occurrence": "resolving.occurrences",
    **dict.fromkeys(("rules", "shapes"), "api.rules"),
    "Rule": "validation.rules",
    "site": "web.static_site.building",
    "explain": "api.explaining",
    "diff": "api.comparing",
    "export": "api.exporting",
    "get": "api.fetching",
    "validate": "api.validation",
    "Counts": "pipeline.counts",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
