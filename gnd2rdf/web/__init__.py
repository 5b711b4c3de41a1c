"""The web service: SPARQL endpoint, linked-data pages and reconciliation."""

import re

from gnd2rdf.errors import Gnd2RdfError

_PUBLIC_URL = re.compile(r"(https?://[A-Za-z0-9.:\[\]-]+)?(/[\w.~%-]+)*/?").fullmatch


def check_public_url(text: str) -> None:
    if not _PUBLIC_URL(text):
        raise Gnd2RdfError("write a public URL such as https://example.org/gnd, or only its path, /gnd")
