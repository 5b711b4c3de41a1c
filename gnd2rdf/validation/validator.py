"""Descriptions to findings."""

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from difflib import get_close_matches
from functools import cache

from gnd2rdf.errors import InputError
from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import TYPE
from gnd2rdf.validation.checks.source import faults
from gnd2rdf.validation.engines.fast import FastBatches, FastEngine
from gnd2rdf.validation.engines.isolation import Results
from gnd2rdf.validation.findings import Finding, Report, Result
from gnd2rdf.validation.results import findings_of
from gnd2rdf.validation.rule_sets import built_in, functions
from gnd2rdf.validation.rules import Rule, Shape, rule_book
from gnd2rdf.validation.user_shapes.checker import compiled
from gnd2rdf.validation.user_shapes.files import read_shapes


@cache
def _engine(rules: tuple[str, ...], fast: bool) -> Callable[[list[Description]], Results]:
    if fast:
        return FastBatches(built_in(rules))
    from gnd2rdf.validation.engines.reference import ReferenceEngine

    return ReferenceEngine(built_in(rules))


class Validator:
    """Checks batches of records. It can be sent to another process, which compiles the shapes once."""

    def __init__(
        self,
        *,
        rules: Iterable[str] = (),
        shapes: Iterable[str | os.PathLike[str]] = (),
        ignore: Iterable[str] = (),
        engine: str = "fast",
        lang: str = "en",
    ) -> None:
        if engine not in ("fast", "pyshacl"):
            raise InputError(f'there is no engine "{engine}"; use fast or pyshacl')
        if lang not in ("en", "de"):
            raise InputError(f'there are no messages in "{lang}"; use en or de')
        files = [shapes] if isinstance(shapes, str | os.PathLike) else list(shapes)
        self.lang = lang
        self._rule_sets = tuple(sorted({rules} if isinstance(rules, str) else set(rules)))
        self._fast = engine == "fast"
        self._user_files = ", ".join(map(str, files))
        self._user_triples = read_shapes(files)
        self._fast_user_shapes = (
            bool(self._user_triples) and self._fast and compiled(self._user_triples, lang).suits_fast_engine()
        )
        self._ignored = frozenset([ignore] if isinstance(ignore, str) else ignore)
        known = self._all_rules()
        for name in sorted(self._ignored - known.keys()):
            similar = "".join(f"did you mean {match}? " for match in get_close_matches(name, known, 1))
            raise InputError(f'there is no rule "{name}" to ignore; {similar}`gnd2rdf rules` lists them')

    def _all_rules(self) -> dict[str, Rule]:
        own = compiled(self._user_triples, self.lang).rules if self._user_triples else {}
        return own | rule_book(self._rule_sets, self.lang).rules

    @property
    def rules(self) -> dict[str, Rule]:
        """The rules in force, by id."""
        return {name: rule for name, rule in self._all_rules().items() if name not in self._ignored}

    def __call__(self, descriptions: list[Description]) -> list[Finding]:
        return self.check(descriptions).findings

    def check(self, descriptions: list[Description]) -> Report:
        """The findings in the order of the records and their fields, and how many records were checked."""
        rules = rule_book(self._rule_sets, self.lang)
        results: dict[int, list[tuple[Result, Shape]]] = {}
        for index, result in self._results(descriptions):
            results.setdefault(index, []).append((result, rules.shapes[result.shape]))
        own = compiled(self._user_triples, self.lang) if self._user_triples else None
        fast_user_shapes = self._fast_user_shapes and FastEngine.available()
        checks = functions(self._rule_sets, "check")
        report = Report([], 0)
        for index, description in enumerate(descriptions):
            found = results.get(index, [])
            if own:
                found += [
                    (r, own.shape(r)) for r in own.results(description, fast_user_shapes, self._user_files)
                ]
            in_source = faults(description, rules)
            for check in checks:
                in_source += check(description)
            if found or in_source:
                report.findings += findings_of(description, found, in_source, rules, self._ignored)
            report.records += bool(
                description.authority
                or found
                or any(
                    p in rules.record_properties or (p == TYPE and o in rules.record_classes)
                    for _, p, o in description.triples()
                )
                or (own and own.reaches(description))
            )
        return report

    def _results(self, descriptions: list[Description]) -> Results:
        if self._fast and FastEngine.available():
            # An rdflib Graph can hold terms that are no valid RDF, which only pySHACL takes.
            with suppress(ValueError):
                return _engine(self._rule_sets, True)(descriptions)
        return _engine(self._rule_sets, False)(descriptions)
