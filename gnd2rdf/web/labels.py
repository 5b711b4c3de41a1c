"""The words of the pages and the labels of RDF terms, in English and German."""

import re
from dataclasses import replace
from functools import cache
from pathlib import Path

import pyoxigraph

from gnd2rdf.model.terms import LABEL, PREFIXES, iri_of, term
from gnd2rdf.model.vocab import table
from gnd2rdf.search.hits import Hit
from gnd2rdf.sparql.vocabulary import VOCABULARY
from gnd2rdf.text.phrases import Phrases

_CODE_LISTS = {"area": "area-codes", "category": "subject-categories", "language": "languages"}
_CODE_NAMESPACES = tuple(
    f"<{PREFIXES[prefix]}" for prefix in (*_CODE_LISTS, "gender", "level", "coordinates", "isil")
)
_CODED = {term(f"gndx:{name}") for name in ("entityCode", "subset", "usage", "descriptionConvention")}
_LANGUAGE_CODES = {row["tag"]: row["code"] for row in table("languages")}


def local_name(iri_term: str) -> str:
    return re.split("[#/]", iri_of(iri_term).rstrip("#/"))[-1]


def is_code(value: str) -> bool:
    """Whether a term is from one of the GND's code lists."""
    return value.startswith(_CODE_NAMESPACES)


def codes_in_tag(tag: str) -> tuple[str, str]:
    """The ISO 639-2 and ISO 15924 codes for a language tag; either may be empty."""
    language, *subtags = tag.lower().split("-")
    script = next((subtag.title() for subtag in subtags if len(subtag) == 4 and subtag.isalpha()), "")
    return "" if language == "und" else _LANGUAGE_CODES.get(language, language), script


def _column(name: str, key: str, language: str) -> dict[str, str]:
    return {row[key]: row[language] for row in table(name)}


class Labels(Phrases):
    """The phrases of words.tsv, and the labels that the tables of vocab/ have for terms and codes."""

    def __init__(self, language: str) -> None:
        super().__init__(Path(__file__).with_name("words.tsv"), language)
        for prefix, name, key in (
            ("type", "record-types", "type"),
            ("kind", "name-codes", "code"),
            ("date", "date-codes", "code"),
        ):
            self.words |= {f"{prefix}.{code}": text for code, text in _column(name, key, language).items()}
        for row in table("classes"):
            for code in row["entity codes"].split():
                self.words.setdefault(f"entityCode.{code}", row[language])
        # ISO 15924 explains many scripts in parentheses, at a length that suits no table.
        scripts = _column("scripts", "code", language)
        self._scripts = {code: text.partition(" (")[0] for code, text in scripts.items()}

        named = _column("properties", "property", language) | _column("classes", "class", language)
        for prefix, name in _CODE_LISTS.items():
            named |= {f"{prefix}:{code}": text for code, text in _column(name, "code", language).items()}
        # A level stands beside the words "Cataloguing level", so its number is enough.
        others = _column("gndo-labels", "term", language)
        named |= {name: text for name, text in others.items() if not name.startswith("level:")}
        named |= {key: text for key, text in self.words.items() if ":" in key}
        self._terms = {
            str(quad.subject): quad.object.value
            for quad in pyoxigraph.parse(path=VOCABULARY)
            if str(quad.predicate) == LABEL
            and isinstance(quad.object, pyoxigraph.Literal)
            and quad.object.language == language
        } | {term(name): text for name, text in named.items()}

    def __call__(self, key: str, *values: object, **named: object) -> str:
        """The phrase, with its placeholders filled in."""
        return self.words[key].format(*values, **named)

    def term(self, iri_term: str) -> str:
        """The label of a class, property or code. An unknown one is labelled with the end of its IRI."""
        if label := self._terms.get(iri_term):
            return label if is_code(iri_term) else label[0].upper() + label[1:]
        name = local_name(iri_term)
        return name if is_code(iri_term) else re.sub("(?<=[a-z])(?=[A-Z])", " ", name).capitalize()

    def type(self, record_type: str) -> str:
        return self(f"type.{record_type}")

    def types(self, record_type: str) -> str:
        return self(f"types.{record_type}")

    def kind(self, kind: str) -> str:
        """The label of a kind of name, such as `pseu` or `variant`."""
        return self.words.get(f"kind.{kind}") or self("code", kind)

    def meaning(self, predicate: str, code: str) -> str:
        """What a code stands for that the record has as bare text, such as `piz`; empty if not known."""
        return self.words.get(f"{local_name(predicate)}.{code}", "") if predicate in _CODED else ""

    def details(self, hit: Hit) -> str:
        """What tells a record from its namesakes. A period of activity must not look like life dates."""
        if hit.active:
            hit = replace(hit, dates=self("active", hit.dates), active=False)
        return hit.details

    def language_name(self, code: str) -> str:
        return self._terms.get(term(f"language:{code}"), code)

    def script_name(self, code: str) -> str:
        return self.words.get(f"script.{code}") or self._scripts.get(code, code)

    def tag(self, tag: str) -> str:
        """The language that a language tag names, or else its script."""
        language, script = codes_in_tag(tag)
        return self.language_name(language) or self.script_name(script)


@cache
def labels_in(language: str) -> Labels:
    return Labels(language)
