"""IRIs from the web addresses and numbers in a record. One thing gets one IRI, however it was typed."""

import re
from urllib.parse import quote

from gnd2rdf.mapping.build import Build
from gnd2rdf.mapping.identity import iri_for_number
from gnd2rdf.model.identifiers import gnd_id, lc_iri
from gnd2rdf.model.terms import GND, with_https
from gnd2rdf.model.vocab import table, value_codes

_ADDRESS = re.compile(
    r"((?:https?|ftp)://(?:[\w.~!$&'()*+,;=:-]*@)?[\w.~-]+(?::[0-9]*)?)(?=[/?#]|$)([^#]*)(?:#(.*))?",
    re.IGNORECASE,
).fullmatch
_PLAIN_ADDRESS = re.compile(r"https?://[A-Za-z0-9.-]+(?:/[A-Za-z0-9._~:/?&=+,()-]*)?").fullmatch
# All that RFC 3987 forbids in a path, query or fragment, and a % that starts no escape.
_FORBIDDEN = re.compile(r"[^\w\-.~!$&'()*+,;=:@/?%\u00a1-\u1fff]|%(?![0-9A-Fa-f]{2})|[\u1680\ufdd0-\uffff]")
_PROTOCOL = r"(?>(?i:(?:https?://)?(?:www\.)?))"
_WITH_AGENCY = re.compile(r"\(([^()]+)\) *(.+)").fullmatch

_SCHEMES = {
    name.lower(): row for row in table("identifier-schemes") for name in (row["scheme"], *row["also"].split())
}
_SITES = {site: row["scheme"] for row in table("identifier-schemes") for site in row["sites"].split()}
_ON_SITE = re.compile(
    f"{_PROTOCOL}({'|'.join(map(re.escape, sorted(_SITES, reverse=True)))})(.+?)(?:/|\\.html)?"
).fullmatch


def address(url: str) -> str | None:
    """A valid IRI for a web address as a cataloguer typed it, or None if it is no address."""
    if not _PLAIN_ADDRESS(url):
        match = _ADDRESS(url)
        if not match or not all(c.isascii() or "\xc0" <= c <= "\ud7ff" for c in match[1]):
            return None
        site, rest, fragment = match.groups()
        url = site + _encoded(rest) + ("" if fragment is None else f"#{_encoded(fragment)}")
    return f"<{with_https(url)}>"


def _encoded(part: str) -> str:
    return _FORBIDDEN.sub(lambda match: quote(match[0], safe=""), part)


def is_known_scheme(scheme: str) -> bool:
    return scheme.lower() in _SCHEMES


def is_catalogue_number(number: str) -> bool:
    """Whether this is `(ISIL)number` of a catalogue whose numbers have no IRI. As text it is then whole."""
    match = _WITH_AGENCY(number)
    return match is not None and "-" in match[1] and not is_known_scheme(match[1])


def iri_in_scheme(scheme: str, number: str) -> str | None:
    """The IRI for a number in a scheme of vocab/identifier-schemes.tsv; None if either is unknown."""
    row = _SCHEMES.get(scheme.lower())
    if row is None:
        return None
    scheme, namespace = row["scheme"], row["namespace"]
    if scheme == "gnd":
        return f"<{GND}{found}>" if (found := gnd_id(number)) else None
    if row["number"] == "LCCN":
        iri = lc_iri(number)
        # DNB takes the `lccn` of a name for the person or body, and not for LC's heading.
        if iri and scheme == "lccn" and "/names/" in iri:
            iri = namespace + iri.rpartition("/")[2]
        return f"<{iri}>" if iri else None
    number = "".join(number.replace("%20", "").split())
    if number.lower().startswith(scheme):
        number = number[len(scheme) :].lstrip(":")
    if scheme in ("isni", "orcid"):
        number = number.replace("-", "").upper()
    match = re.fullmatch(row["number"] or "(.+)", number, re.ASCII)
    return address(namespace + "-".join(match.groups())) if match else None


def iri_for_address(typed: str) -> str | None:
    """The IRI for an address. On the site of a known scheme, it is the one that the number alone gets."""
    typed = typed.removeprefix("(uri)").strip()
    on_site = _ON_SITE(typed)
    return (on_site and iri_in_scheme(_SITES[on_site[1]], on_site[2])) or address(typed)


def iri_for_link(build: Build, typed: str, scheme: str = "") -> str | None:
    """The IRI for `(AGENCY)number`, or for a bare number in the given scheme; None if it is not known."""
    match = _WITH_AGENCY(typed)
    if not match:
        return iri_in_scheme(scheme, typed) if scheme else None
    agency, number = match.groups()
    if iri := iri_in_scheme(agency, number):
        return iri
    authority = build.authority
    own = (name.casefold() for name in (authority.agency, *authority.agency_names))
    # A GND record stands under its GND id, which does not follow from a union catalogue's number for it.
    in_gnd = agency == "DE-101" or (authority.gnd_id and agency in value_codes("holds the GND"))
    if agency.casefold() in own and not is_known_scheme(agency) and not in_gnd:
        if build.trace:
            build.trace.need("agency" if agency.casefold() == authority.agency.casefold() else "agency_names")
        return f"<{iri_for_number(authority.agency, number, build.options.base_uri)}>"
    return None
