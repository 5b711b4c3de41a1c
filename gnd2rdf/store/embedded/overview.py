"""What `info` says of a store."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from rich.filesize import decimal

from gnd2rdf import mapping
from gnd2rdf.model.record_types import TYPES
from gnd2rdf.store.embedded import folder
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.target import Load
from gnd2rdf.store.updates import summary
from gnd2rdf.text.controls import visible

_SHOWN_LOADS = 10


def overview(store: Store) -> dict[str, Any]:
    counts = store.counts()
    loads = store.loads()
    with store.reading() as snapshot:
        dataset = snapshot.dataset()
    types = {name: counts[name] for name in (*TYPES, "other") if name in counts}
    running = loads[0] if loads and not loads[0].finished and folder.has_writer(store.path) else None
    return {
        "store": str(store.path),
        "format": store.format(),
        "mappings": sorted({load.mapping for load in loads if load.counts.total() or not load.finished}),
        "bytes": folder.size(store.path),
        "sparql": store.has_graph(),
        "dataset": dataset,
        "records": sum(types.values()),
        "types": types,
        **{key: counts.get(key, 0) for key in ("redirected", "deleted", "triples")},
        "checkpoints": store.checkpoints(),
        "loads": [_load(load, running=load is running) for load in loads],
    }


def _load(load: Load, *, running: bool) -> dict[str, Any]:
    unfinished = "running" if running else "killed"
    status = "failed" if load.error else "done" if load.finished else unfinished
    facts = {name: value for name, value in vars(load).items() if name not in ("pending", "completes")}
    return facts | {
        "counts": dict(+load.counts),
        "status": status,
        "unfinished": bool(load.pending) and not running,
    }


def overview_lines(facts: dict[str, Any]) -> Iterator[str]:
    mappings = ", ".join(facts["mappings"]) or mapping.VERSION
    if facts["mappings"] and mapping.VERSION not in facts["mappings"]:
        mappings += f" (this gnd2rdf has {mapping.VERSION}; load the records again to bring them up to it)"
    rows = [("Store", facts["store"]), ("Format", facts["format"]), ("Mapping", mappings)]
    adding = f"no (`gnd2rdf load --store {facts['store']} --sparql` adds the graph)"
    rows += [("SPARQL", "yes" if facts["sparql"] else adding)]
    rows += [(key.capitalize().replace("_uri", " URI"), text) for key, text in facts["dataset"].items()]
    rows += [("Size", decimal(facts["bytes"])), ("Records", f"{facts['records']:,}")]
    rows += [(f"  {name}", f"{number:,}") for name, number in facts["types"].items()]
    rows += [(key.title(), f"{facts[key]:,}") for key in ("redirected", "deleted", "triples")]
    rows += [("Checkpoint", f"{key}: {value}") for key, value in facts["checkpoints"].items() if value]
    for label, value in rows:
        yield visible(f"{label:<14}{value}")

    loads = facts["loads"]
    yield ""
    yield "Log, newest first" + (f" ({_SHOWN_LOADS} of {len(loads):,})" if len(loads) > _SHOWN_LOADS else "")
    for load in loads[:_SHOWN_LOADS]:
        results = [summary(Counter(load["counts"]))] if load["counts"] or load["status"] == "done" else []
        results += [f"{load['status']} {load['error']}".strip()] if load["status"] != "done" else []
        yield visible(f"  {load['started'][:19]}Z  {load['command']} {load['source']}: {'; '.join(results)}")
