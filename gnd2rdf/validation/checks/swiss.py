"""What only the source shows of the Swiss National Library's table for 430."""

from collections.abc import Iterator

from gnd2rdf.model.authority import Authority
from gnd2rdf.model.records import SUBFIELD
from gnd2rdf.validation.faults import Fault

_DEFINED = set("adfghiklmnoprstvwxyz568")


def check(authority: Authority) -> Iterator[Fault]:
    for index, (tag, content) in enumerate(authority.record.fields):
        if tag != "430":
            continue
        indicators, *subfields = content.split(SUBFIELD)
        if indicators[:1] != " " or not indicators[1:].isdecimal():
            yield Fault("nl-indicators", index, indicators.replace(" ", "#"))
        codes = [subfield[0] for subfield in subfields if subfield]
        yield from (Fault("nl-subfield-undefined", index, f"${c}") for c in codes if c not in _DEFINED)
        if codes.count("6") > 1:
            yield Fault("nl-subfield-repeated.linkage", index)
