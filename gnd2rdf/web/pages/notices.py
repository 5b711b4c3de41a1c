"""What became of an id, as a sentence with links."""

import re

from gnd2rdf.model.identifiers import id_of
from gnd2rdf.model.terms import GND
from gnd2rdf.search.ids import fate
from gnd2rdf.store.embedded.resolver import Resolution, resolve, resolve_all
from gnd2rdf.store.embedded.snapshot import Snapshot
from gnd2rdf.web.addresses import anchor_of
from gnd2rdf.web.links import Linker, Value
from gnd2rdf.web.pages.context import PageContext

Notice = list[Value]
"""The pieces of a text, some of which are links."""


def notice_on(context: PageContext, snapshot: Snapshot, found: Resolution) -> Notice:
    """Empty for a record's current id."""
    text = fate(found, context.language)
    iris = [part if ":" in part else GND + part for part in found.parts]
    iris += [found.last] if found.last != found.iri or found.kind in ("idn", "old") else []
    if found.status == "current" and iris:
        text = context.labels(f"is {found.kind}", found.id.strip(), found.current_id)
    targets = {id_of(iri): iri for iri in iris if iri}
    linker = Linker(context, snapshot, targets.values())
    ids = "|".join(map(re.escape, sorted(targets, key=len, reverse=True)))
    pieces = []
    for piece in re.split(rf"(?<!\S)({ids})(?![\w-])", text) if ids else [text]:
        target = linker.target(targets[piece]) if piece in targets else Value("")
        pieces.append(Value(_without_base(context, piece), href=target.href, leaves=target.leaves))
    return [*pieces, Value("" if text.endswith(".") else ".")] if text else []


def merges_into(context: PageContext, snapshot: Snapshot, iri: str) -> dict[str, str]:
    """A sentence for each id whose merges end here, by the anchor that a redirect leads to."""
    sentences, own_status = {}, resolve(snapshot, iri).status
    for old, found in sorted(resolve_all(snapshot, snapshot.former(iri)).items()):
        # The page itself has the name, and says what became of its record afterwards.
        merge = found._replace(
            status="merged" if found.status == own_status else found.status, current_name=""
        )
        sentences[merge_anchor(old)] = _without_base(context, fate(merge, context.language)) + "."
    return sentences


def merge_anchor(old_iri: str) -> str:
    return f"merged-{anchor_of(old_iri)}"


def _without_base(context: PageContext, text: str) -> str:
    """Own records go by their numbers."""
    return text.replace(context.config.base_uri, "") if context.config.base_uri else text
