"""Recognises the foreign files that show what they are only once their first records are parsed."""

from collections.abc import Iterable, Iterator

from gnd2rdf.model.records import Damage, Notice, Record
from gnd2rdf.readers.batch import Batch, parse
from gnd2rdf.readers.damage import UNIMARC, UNKNOWN_LAYOUT, NotRecords
from gnd2rdf.readers.detection.foreign import DELETED_HEADER, UNKNOWN_JSON


def refusing_foreign(parts: Iterable[Batch | Damage | Notice]) -> Iterator[Batch | Damage | Notice]:
    """Pass on the parts of a file. Raises NotRecords for UNIMARC, unknown JSON, and deletions only."""
    parts, deletions = iter(parts), 0
    for part in parts:
        if isinstance(part, Damage) or (isinstance(part, Batch) and _holds_records(part)):
            yield part
            yield from parts
            return
        if isinstance(part, Batch):
            deletions += len(DELETED_HEADER.findall(part.data))
        yield part
    if deletions:
        raise NotRecords(
            f"an OAI-PMH list of deletions only ({deletions:,}), with no record in it; "
            "`gnd2rdf sync` applies deletions to a store"
        )


def _holds_records(batch: Batch) -> bool:
    """Whether a batch has a record, sound or damaged. Raises NotRecords if all are in a foreign format."""
    damages = []
    for item in parse(batch):
        if isinstance(item, Record):
            return True
        if isinstance(item, Damage):
            damages.append(item)
    if unimarc := next((damage for damage in damages if damage.kind == UNIMARC), None):
        raise NotRecords(unimarc.message, lost=True)
    if damages and batch.format.endswith("json") and _is_unknown_layout(damages):
        detail = damages[0].message.rpartition(";")[0]
        raise NotRecords(
            f"{UNKNOWN_JSON} ({detail}); export the records as MARCXML, MARC-in-JSON or PICA+", lost=True
        )
    return bool(damages)


def _is_unknown_layout(damages: list[Damage]) -> bool:
    return all(damage.kind in (UNKNOWN_LAYOUT, "not a record") for damage in damages)
