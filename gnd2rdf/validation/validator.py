"""Descriptions to findings."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from difflib import get_close_matches
from functools import cache

from gnd2rdf.errors import InputError
from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import TYPE, literal
from gnd2rdf.validation.checks.source import Fault, faults
from gnd2rdf.validation.engines.fast import FastBatches, FastEngine
from gnd2rdf.validation.engines.isolation import Results
from gnd2rdf.validation.findings import Finding, Report, Result
from gnd2rdf.validation.locator import Locator
from gnd2rdf.validation.rules import Rule, Shape, catalogue
from gnd2rdf.validation.shape_graph import built_in, term
from gnd2rdf.validation.user_shapes.checker import house
from gnd2rdf.validation.user_shapes.files import read_shapes
from gnd2rdf.validation.wording import word

_IN_CODE = term("meta:CodeConstraintComponent")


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
        self._house_files = ", ".join(map(str, files))
        self._house = read_shapes(files)
        self._fast_house = bool(self._house) and self._fast and house(self._house, lang).suits_fast_engine()
        self._ignored = frozenset([ignore] if isinstance(ignore, str) else ignore)
        known = self._all_rules()
        for name in sorted(self._ignored - known.keys()):
            similar = "".join(f"did you mean {match}? " for match in get_close_matches(name, known, 1))
            raise InputError(f'there is no rule "{name}" to ignore; {similar}`gnd2rdf rules` lists them')

    def _all_rules(self) -> dict[str, Rule]:
        own = house(self._house, self.lang).rules if self._house else {}
        return own | catalogue(self._rule_sets, self.lang).rules

    @property
    def rules(self) -> dict[str, Rule]:
        """The rules in force, by id."""
        return {name: rule for name, rule in self._all_rules().items() if name not in self._ignored}

    def __call__(self, descriptions: list[Description]) -> list[Finding]:
        return self.check(descriptions).findings

    def check(self, descriptions: list[Description]) -> Report:
        """The findings in the order of the records and their fields, and how many records were checked."""
        rules = catalogue(self._rule_sets, self.lang)
        results: dict[int, list[tuple[Result, Shape]]] = {}
        for index, result in self._results(descriptions):
            results.setdefault(index, []).append((result, rules.shapes[result.shape]))
        own = house(self._house, self.lang) if self._house else None
        fast_house = self._fast_house and FastEngine.available()
        report = Report([], 0)
        for index, description in enumerate(descriptions):
            found = results.get(index, [])
            if own:
                found += [(r, own.shape(r)) for r in own.results(description, fast_house, self._house_files)]
            in_source = [
                (f, rules.shapes[f.shape]) for f in faults(description, rules) if f.shape in rules.shapes
            ]
            if found or in_source:
                report.findings += self._findings(description, found, in_source)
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

    def _findings(
        self,
        description: Description,
        results: list[tuple[Result, Shape]],
        in_source: list[tuple[Fault, Shape]],
    ) -> Iterator[Finding]:
        locator = Locator(description)
        located = [(*locator.locate(result, shape), result, shape) for result, shape in results]
        for (source, index, value), shape in in_source:
            field = locator.field(shape.element, value) if index is None else (index, locator.tag(index))
            located.append(
                (*field, value, Result(source, locator.root, _IN_CODE, value and literal(value)), shape)
            )
        authority, place = description.authority, description.place
        lines = authority.record.lines if authority else None
        outside = authority and authority.outside_gnd and locator.dialect == "marc"
        located.sort(key=lambda item: (item[0] or 0, item[1], item[4].rule, item[2], item[3]))
        for index, tag, value, result, shape in located:
            if shape.rule not in self._ignored:
                line = lines[index] if lines and index is not None else place.line
                name = "" if lines else locator.variant_name(index, result.focus)
                yield Finding(
                    locator.record,
                    tag,
                    shape.rule,
                    shape.severity,
                    word(shape, "marc21" if outside else locator.dialect, tag, value),
                    value,
                    place.file,
                    line or place.number,
                    locator.heading,
                    description.iri,
                    line,
                    place.number,
                    name if name != value else "",
                    result._replace(path=result.path or shape.path),
                )
