"""What a template knows of its site. `serve` and `site` fill the same templates, with their own links."""

from abc import ABC, abstractmethod
from typing import ClassVar

from gnd2rdf.model.terms import GND
from gnd2rdf.pipeline.config import Config
from gnd2rdf.web.addresses import Addresses
from gnd2rdf.web.labels import labels_in


class PageContext(ABC):
    """The language of a page, who publishes it, and the means to build its links."""

    is_static: ClassVar[bool]
    most_incoming: ClassVar[int]
    """The incoming links that a record's page shows for each property."""
    formats: ClassVar[dict[str, tuple[str, str]]]
    """The data formats of a record: suffix and media type, by title."""

    chosen_language: str | None = None

    def __init__(self, language: str) -> None:
        self.language = language
        self.labels = labels_in(language)

    @property
    @abstractmethod
    def config(self) -> Config: ...

    @property
    def title(self) -> str:
        return self.config.title or self.labels("title")

    @property
    @abstractmethod
    def addresses(self) -> Addresses: ...

    @abstractmethod
    def path(self, path: str, /, **parameters: object) -> str:
        """A link to one of the server's routes, or to the file that stands for it."""

    @abstractmethod
    def record(self, iri: str, suffix: str = "") -> str:
        """A link to a record, in the format that the suffix names."""

    def page(self, path: str, /, **parameters: object) -> str:
        """A link to an HTML page, which keeps the chosen language."""
        return self.path(path, **{"lang": self.chosen_language} | parameters)

    @property
    def has_gnd_records(self) -> bool:
        return GND in self.addresses.spaces

    def is_own(self, iri: str) -> bool:
        """Whether the IRI lies under the publisher's base URI."""
        return bool(self.config.base_uri and iri.startswith(self.config.base_uri))

    def would_be_here(self, iri: str) -> bool:
        """Whether a record with this IRI can be nowhere but on this site."""
        spaces = self.config.base_uri or self.addresses.own_space, "urn:gnd2rdf:"
        return iri.startswith(tuple(filter(None, spaces)))
