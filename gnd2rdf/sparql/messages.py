"""Errors and warnings about a query, in English and German."""

from functools import cache
from pathlib import Path

from gnd2rdf.text.phrases import Phrases


@cache
def _phrases(lang: str) -> Phrases:
    return Phrases(Path(__file__).with_suffix(".tsv"), lang)


def message(lang: str, key: str, *values: object) -> str:
    return _phrases(lang).words[key].format(*values)
