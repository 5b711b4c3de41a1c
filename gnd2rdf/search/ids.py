"""Ids in a search, a table or a query: the record that one leads to, and a sentence on what became of it."""

from collections.abc import Mapping

from gnd2rdf.model.identifiers import gnd_id, has_gnd_form, id_of, parse_id
from gnd2rdf.model.terms import GND
from gnd2rdf.sparql.merges import Follow, followed
from gnd2rdf.sparql.messages import message
from gnd2rdf.store.embedded.name_index import TYPE_NUMBERS, NameIndex
from gnd2rdf.store.embedded.resolver import Resolution, resolve
from gnd2rdf.store.embedded.snapshot import Snapshot

_SHORTEST_BARE_ID = 7


def iri_for(identifier: str) -> str:
    """The IRI for a GND id in any of its spellings; any other text is taken to be an IRI."""
    kind, value = parse_id(identifier)
    return GND + found if kind in ("gnd", "bare") and (found := gnd_id(value)) else identifier


def resolved(snapshot: Snapshot, text: str) -> Resolution | None:
    """What became of a text that is an id. None for one that may as well be a name, such as 1984 or 9-11."""
    kind, value = parse_id(text)
    if kind == "bare" and (not value or " " in value) and not any(map(str.isdigit, value)):
        return None
    found = resolve(snapshot, text.strip())
    if found.status not in ("invalid", "unknown"):
        return found
    if kind == "bare":
        is_id = has_gnd_form(value.upper()) and len(value) >= _SHORTEST_BARE_ID
    else:
        # "GND 2.0" is a name, and so is "Re:Mix".
        is_id = (
            value.startswith(("http", "urn:"))
            if kind == "iri"
            else " " not in text.strip() or found.fault != "form"
        )
    index = NameIndex(snapshot.db)
    return found if is_id and not (index.with_external_id(text) or list(index.bearers(text))) else None


def live_record(snapshot: Snapshot, identifier: str) -> int | None:
    """The live record that an id or an IRI leads to, after any merges."""
    found = resolved(snapshot, identifier)
    record = snapshot.find(found.last) if found and found.type in TYPE_NUMBERS else None
    return record.id if record else None


def notice(snapshot: Snapshot, text: str, lang: str = "en") -> str:
    """What became of the id that a text is. Empty for a current id, and for a name."""
    found = resolved(snapshot, text)
    return fate(found, lang) if found else ""


def fate(found: Resolution, lang: str = "en") -> str:
    """A sentence such as "100951457 was merged into 118540238 (Goethe, …)". Empty for a current id."""
    if found.status == "current":
        return ""
    asked = id_of(found.iri) if found.kind == "gnd" and found.iri else found.id.strip()[:200]
    if found.status == "merged":
        successor = found.current_id or found.current_name or message(lang, "another record")
        if found.current_id:
            successor += f" ({found.current_name})" * bool(found.current_name)
            successor = successor if found.type else message(lang, "absent", successor)
        return message(lang, "merged on" if found.date else "merged", asked, successor, found.date)
    if found.status in ("invalid", "unknown"):
        return message(lang, found.fault or "unknown", asked) + f" ({found.name})" * bool(found.name)
    # The record that it was merged into may be the one that was split or deleted.
    is_last = found.last == found.iri or found.type in ("", "redirected") or id_of(found.last) in found.parts
    ended = asked if is_last else id_of(found.last)
    if found.status == "split":
        end = message(lang, "split", ended, ", ".join(found.parts) or message(lang, "several records"))
    else:
        end = message(lang, "deleted on" if found.date else "deleted", ended, found.date)
    end = end if is_last else message(lang, "merged, then", asked, ended, end)
    return message(lang, "last name", end, found.name) if found.name else end


def follow_in_store(snapshot: Snapshot, lang: str = "en") -> Follow:
    def follow(id: str) -> tuple[list[str], str]:
        found = resolve(snapshot, id)
        iris = [found.iri, found.last] if found.status == "merged" else [found.iri]
        return [iri for iri in dict.fromkeys(iris) if iri], fate(found, lang)

    return follow


def current_values(
    snapshot: Snapshot, text: str, values: Mapping[str, str], lang: str = "en"
) -> tuple[dict[str, str], list[str]]:
    """The values of a query after following merges, and a notice for each id that is not current."""
    return followed(text, values, follow_in_store(snapshot, lang), lang)
