"""Validation as the judge of repairs: which findings `fix` removes, and with what changes."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from gnd2rdf.model.authority import Authority
from gnd2rdf.model.description import Description
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.options import MappingOptions
from gnd2rdf.model.records import Place
from gnd2rdf.model.rows import RowRecord
from gnd2rdf.repairs import REPAIRS, links
from gnd2rdf.repairs.faulty import Found, Successor, SuccessorOf
from gnd2rdf.repairs.trial import Mended, Mender
from gnd2rdf.validation.findings import Finding

if TYPE_CHECKING:
    from gnd2rdf.store.embedded.snapshot import Snapshot
    from gnd2rdf.validation.validator import Validator

_REDIRECTED, _TWIN = "link-redirected", "field-identical"


@dataclass(frozen=True)
class _OfALink:
    """A finding of the rules across records, made while its record is still at hand."""

    rule: str
    index: int | None
    value: str = ""


def by_record(descriptions: list[Description], findings: Iterable[Finding]) -> list[list[Finding]]:
    """The findings of each of these records."""
    grouped = defaultdict(list)
    for finding in findings:
        grouped[finding.file, finding.number, finding.iri].append(finding)
    return [grouped.get((one.place.file, one.place.number, one.iri), []) for one in descriptions]


def mended(
    validator: "Validator",
    descriptions: list[Description],
    findings: list[list[Finding]],
    options: MappingOptions,
    store: str | None = None,
) -> dict[int, Mended]:
    """The records that can be repaired, by their index. `findings` are those of each record."""
    with ExitStack() as stack:
        successor_of, rules = None, validator.rules
        if store and _REDIRECTED in rules:
            from gnd2rdf.store.embedded.reader import Store

            snapshot = stack.enter_context(stack.enter_context(closing(Store(Path(store)))).reading())
            successor_of = cache(partial(_successor, snapshot))
        mender = Mender(rules, options, successor_of)
        # By whether a link is to be changed, which the rules across records have to judge too.
        chosen: dict[bool, dict[int, Authority]] = defaultdict(dict)
        for index, (description, own) in enumerate(zip(descriptions, findings, strict=True)):
            stale = _stale_links(description, successor_of)
            authority = description.authority
            is_record = authority and not isinstance(authority.record, RowRecord)
            if authority and is_record and (own or stale) and mender.has_proposal(authority, [*own, *stale]):
                chosen[bool(stale)][index] = authority
        results: dict[int, Mended] = {}
        for relinks, authorities in chosen.items():
            check = partial(_check, validator.with_every_rule(), successor_of, store if relinks else None)
            pairs = zip(authorities, mender.mend(list(authorities.values()), check), strict=True)
            results |= {index: result for index, result in pairs if result}
        return results


def marked(validator: "Validator", descriptions: list[Description], findings: list[Finding]) -> list[Finding]:
    """The findings, with `repairable` set on those that `fix` would remove."""
    if not any(finding.rule in REPAIRS for finding in findings):
        return findings
    # Each record is mapped again before and after its repair, so the default options compare like with like.
    options = MappingOptions()
    each, gone = by_record(descriptions, findings), set()
    mender = Mender(validator.rules, options)
    for index, (description, own) in enumerate(zip(descriptions, each, strict=True)):
        # Deleting the second of two equal fields can break no rule, so that needs no trial.
        wanted = [finding for finding in own if finding.rule in REPAIRS]
        if description.authority and wanted and all(finding.rule == _TWIN for finding in wanted):
            gone |= {id(one) for one in wanted if mender.has_proposal(description.authority, [one])}
            each[index] = []
    for index, result in mended(validator, descriptions, each, options).items():
        for finding in each[index]:
            if result.removed[finding.rule, finding.index] > 0:
                result.removed[finding.rule, finding.index] -= 1
                gone.add(id(finding))
    return [replace(finding, repairable=True) if id(finding) in gone else finding for finding in findings]


def _successor(snapshot: "Snapshot", number: str) -> Successor | None:
    from gnd2rdf.store.embedded.resolver import resolve

    found = resolve(snapshot, number)
    new = gnd_id(found.current_id) if found.status == "merged" else ""
    return Successor(new, found.current_idn) if new else None


def _stale_links(description: Description, successor_of: SuccessorOf | None) -> list[Found]:
    authority = description.authority
    if not (successor_of and authority and authority.status == "live"):
        return []
    return [
        _OfALink(_REDIRECTED, one.field) for one in authority.relations if links.successor(one, successor_of)
    ]


def _check(
    validator: "Validator",
    successor_of: SuccessorOf | None,
    store: str | None,
    descriptions: list[Description],
) -> Sequence[Sequence[Found]]:
    # Each gets a number of its own, since two records can share their place and their IRI.
    numbered = [replace(one, place=Place("", number)) for number, one in enumerate(descriptions)]
    results: list[list[Found]] = [_stale_links(one, successor_of) for one in descriptions]
    for finding in validator(numbered):
        results[finding.number].append(finding)
    if store:
        from gnd2rdf.validation.links import across_records, collect

        with closing(across_records(complete=False, store=store, rules=validator.rules)) as across:
            across.add(collect(numbered))
            for fault in across.faults():
                if fault.rule != _REDIRECTED:
                    results[fault.origin.number].append(_OfALink(fault.rule, None))
    return results
