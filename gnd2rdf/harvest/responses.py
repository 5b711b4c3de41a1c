"""An OAI-PMH or SRU response: its envelope, and the records in it."""

import io
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from xml.etree import ElementTree

from gnd2rdf.errors import InputError
from gnd2rdf.model.description import Description
from gnd2rdf.model.records import Damage, Place
from gnd2rdf.pipeline import runner
from gnd2rdf.pipeline.counts import RunCounts
from gnd2rdf.pipeline.settings import Settings

_PAYLOAD = re.compile(
    rb"(<((?:[\w.-]+:)?(?:metadata|recordData))(?:\s[^<>]*)?(?<!/)>)(.*?)(</\2\s*>)", re.DOTALL
)
_DECLARATION = re.compile(rb"""\s(xmlns:[\w.-]+)\s*=\s*("[^"]*"|'[^']*')""")


@dataclass
class Response:
    root: ElementTree.Element
    """The envelope. Where a record stood, it has the record's index."""
    _payloads: list[bytes]
    _declarations: bytes

    @classmethod
    def parse(cls, body: bytes) -> "Response":
        """The records are cut out first, so that one ill-formed record does not cost the whole page."""
        payloads: list[bytes] = []

        def cut(match: re.Match[bytes]) -> bytes:
            payloads.append(match[3])
            return match[1] + b"%d" % (len(payloads) - 1) + match[4]

        envelope = _PAYLOAD.sub(cut, body).lstrip()
        declarations = b"".join(b" %s=%s" % pair for pair in dict(_DECLARATION.findall(envelope)).items())
        return cls(ElementTree.fromstring(envelope), payloads, declarations)

    def document(self, holder: ElementTree.Element | None) -> bytes:
        """What stood in a `metadata` or `recordData` element, as a document of its own."""
        index = "" if holder is None else holder.text or ""
        payload = self._payloads[int(index)].strip() if index.isdecimal() else b""
        return payload and b"<collection%s>%s</collection>\n" % (self._declarations, payload)


class _Document(io.BytesIO):
    name = ""


def describe(
    document: bytes, name: str, on_damage: Callable[[Damage], None], settings: Settings
) -> list[Description]:
    """Map the record of a document. If there is none, that is damage too."""
    stream = _Document(document)
    stream.name = name
    damages: list[Damage] = []
    settings = replace(settings, format="marcxml")
    descriptions: list[Description] = []
    try:
        descriptions += runner.descriptions([stream], settings, RunCounts(on_damage=damages.append))
    except InputError as refusal:
        descriptions = []
        if not damages:
            cause = f" ({str(refusal).removeprefix(f'{name}: ').partition(';')[0]})" if document else ""
            damages.append(
                Damage(Place(name, 0), "no record", f"the service sent no MARC 21 authority record{cause}")
            )
    for damage in damages:
        on_damage(replace(damage, place=Place(name, 0)))
    return descriptions
