"""How records are to be read and mapped, and where the work is done."""

import re
from dataclasses import dataclass, replace

from gnd2rdf.errors import Gnd2RdfError

PROFILES = ("full", "dnb", "skos")

# Scheme, then only what an IRI allows, with one fragment at most.
_CHARACTER = r"(?:[\w\-.~!$&'()*+,;=:@/?]|%[0-9A-Fa-f]{2})"
_BASE_URI = rf"(?:https?://[\w.-]+(?::\d+)?/|(?!https?:)[A-Za-z][A-Za-z0-9+.-]*:(?!//)){_CHARACTER}*(?:#{_CHARACTER}*)?"


@dataclass(frozen=True)
class Settings:
    format: str | None = None
    dialect: str | None = None
    encoding: str | None = None
    base_uri: str | None = None
    profile: str = "full"
    strict: bool = False
    jobs: int = 1
    scheduler: str | None = None
    accept_rdf: bool = False

    def __post_init__(self) -> None:
        if self.profile not in PROFILES:
            raise Gnd2RdfError(f'there is no profile "{self.profile}"; use {", ".join(PROFILES)}')
        if self.base_uri is None:
            return
        if not re.fullmatch(_BASE_URI, self.base_uri):
            raise Gnd2RdfError(
                f'the base URI "{self.base_uri}" cannot start an IRI; write it like https://example.org/authority/'
            )
        if re.match(r"https?://(www\.)?d-nb\.info[:/]", self.base_uri, re.IGNORECASE):
            raise Gnd2RdfError("only DNB gives addresses under d-nb.info; choose a base URI of your own")

    def in_this_process(self) -> "Settings":
        return replace(self, jobs=1, scheduler=None)
