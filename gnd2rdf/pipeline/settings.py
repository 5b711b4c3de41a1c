"""How records are to be read and mapped, and where the work is done."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.model.options import MappingOptions
from gnd2rdf.pipeline.config import Config, check_base_uri

if TYPE_CHECKING:
    from gnd2rdf.pipeline.selection import Selection

PROFILES = ("full", "dnb", "skos")


@dataclass(frozen=True)
class Settings:
    format: str | None = None
    dialect: str | None = None
    encoding: str | None = None
    base_uri: str | None = None
    """By default that of `config`."""
    profile: str = "full"
    strict: bool = False
    jobs: int = 1
    scheduler: str | None = None
    accept_rdf: bool = False
    link_labels: bool = False
    prefer_plain_marc: bool = False
    selection: "Selection | None" = None
    config: Config = field(default_factory=Config)

    def __post_init__(self) -> None:
        if self.profile not in PROFILES:
            raise Gnd2RdfError(f'there is no profile "{self.profile}"; use {", ".join(PROFILES)}')
        if self.link_labels and self.profile != "full":
            raise Gnd2RdfError(f"labels for links are written in the profile full, not in {self.profile}")
        if self.base_uri is None:
            object.__setattr__(self, "base_uri", self.config.base_uri)
        else:
            check_base_uri(self.base_uri)

    @cached_property
    def mapping(self) -> MappingOptions:
        """All that the dialects and the mapping need to know."""
        return replace(
            self.config.mapping(),
            profile=self.profile,
            base_uri=self.base_uri,
            link_labels=self.link_labels,
            prefer_plain_marc=self.prefer_plain_marc,
        )

    def warning(self) -> str:
        """What is allowed, but probably a mistake."""
        if not (base := self.base_uri) or not base[-1].isalnum():
            return ""
        return f'the base URI "{base}" gives IRIs such as {base}123; end it in / unless that is meant'

    def in_this_process(self) -> "Settings":
        return replace(self, jobs=1, scheduler=None)
