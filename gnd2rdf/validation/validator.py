"""Descriptions to findings."""

import os
from collections.abc import Callable, Iterable
from copy import copy
from difflib import get_close_matches
from functools import cache

from gnd2rdf.errors import InputError
from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import TYPE
from gnd2rdf.text.phrases import LANGUAGES
from gnd2rdf.validation.checks import faults
from gnd2rdf.validation.engines.fast import FastBatches, FastEngine, fallback_notice
from gnd2rdf.validation.engines.isolation import Results
from gnd2rdf.validation.faults import is_row
from gnd2rdf.validation.findings import DAMAGED, Finding, Report, Result
from gnd2rdf.validation.results import findings_of
from gnd2rdf.validation.rule_sets import ALL, built_in, chosen, functions, listed
from gnd2rdf.validation.rules import Rule, RuleBook, Shape, rule_book
from gnd2rdf.validation.user_shapes.checker import UserShapes, compiled
from gnd2rdf.validation.user_shapes.files import read_shapes


@cache
def _engine(
    rules: tuple[str, ...], name_codes: tuple[str, ...], for_rdf: bool, fast: bool
) -> Callable[[list[Description]], Results]:
    shapes = built_in(rules, name_codes)
    if not for_rdf:
        shapes = shapes.without(shapes.subjects("meta:onlyForRdf"))
    if fast:
        return FastBatches(shapes)
    from gnd2rdf.validation.engines.reference import ReferenceBatches

    return ReferenceBatches(shapes)


def _sets_with(rules: frozenset[str]) -> list[str]:
    """The sets of `all` that have one of these rules, so that `--only` needs no `--rules`."""
    beyond = rules and rules - rule_book().rules.keys()
    return [name for name in ALL if beyond and not beyond.isdisjoint(rule_book((name,)).rules)]


class Validator:
    """Checks each record alone. It can be sent to another process, which compiles the shapes once."""

    def __init__(
        self,
        *,
        rules: Iterable[str] = (),
        shapes: Iterable[str | os.PathLike[str]] = (),
        ignore: Iterable[str] = (),
        only: Iterable[str] = (),
        engine: str = "fast",
        lang: str = "en",
        name_codes: Iterable[str] = (),
        base_uri: str | None = None,
    ) -> None:
        """`name_codes` are an institution's own $4 codes. Its records, under `base_uri`, need no GND id."""
        if engine not in ("fast", "pyshacl"):
            raise InputError(f'there is no engine "{engine}"; use fast or pyshacl')
        if lang not in LANGUAGES:
            raise InputError(f'there are no messages in "{lang}"; use en or de')
        files = [shapes] if isinstance(shapes, str | os.PathLike) else list(shapes)
        self.lang = lang
        self._ignored, self.only = frozenset(listed(ignore)), tuple(dict.fromkeys(listed(only)))
        self.rule_sets = chosen([*listed(rules), *_sets_with(frozenset(self.only))])
        """Those beside the default one."""
        self.shape_files = tuple(os.fspath(file) for file in files)
        self._name_codes = tuple(name_codes)
        self._base_uri = base_uri
        self._fast = engine == "fast"
        self._user_triples = read_shapes(files)
        own = self._user_shapes
        self._fast_user_shapes = bool(own and self._fast and own.suits_fast_engine())
        self._check_rule_ids()
        self.notices = [f"{', '.join(self.shape_files)}: {text}" for text in own.mistakes()] if own else []
        """Warnings about the user's shapes."""

    def _check_rule_ids(self) -> None:
        if DAMAGED in self._ignored:
            raise InputError(f"{DAMAGED} cannot be ignored; mend the records, or excuse them with --baseline")
        if self.only and self._ignored.issuperset(self.only):
            raise InputError(
                "--ignore leaves out every rule of --only, so nothing would be checked; drop one"
            )
        unknown = self._ignored.union(self.only) - self._all_rules().keys()
        if not unknown:
            return
        # One list of rules to ignore serves runs with and without --rules all.
        known = self._all_rules() | rule_book(chosen(["all"])).rules
        for name in sorted(unknown - known.keys()):
            similar = "".join(f"did you mean {match}? " for match in get_close_matches(name, known, 1))
            verb = "ignore" if name in self._ignored else "check"
            raise InputError(f'there is no rule "{name}" to {verb}; {similar}`gnd2rdf rules` lists them')

    @property
    def rule_book(self) -> RuleBook:
        return rule_book(self.rule_sets, self.lang, self._name_codes)

    @property
    def _user_shapes(self) -> UserShapes | None:
        return compiled(self._user_triples, self.lang) if self._user_triples else None

    def _all_rules(self) -> dict[str, Rule]:
        own = self._user_shapes
        return (own.rules if own else {}) | self.rule_book.rules

    @property
    def rules(self) -> dict[str, Rule]:
        """The rules in force, by id."""
        return {name: rule for name, rule in self._all_rules().items() if self._applies(name)}

    @property
    def running(self) -> set[str]:
        """The ids of the rules that run. With `only`, the findings of some of them are dropped."""
        return self._all_rules().keys() - self._ignored

    def with_every_rule(self) -> "Validator":
        """The same rule sets without `only` and `ignore`. A repair may break none of their rules."""
        whole = copy(self)
        whole._ignored, whole.only = frozenset(), ()
        return whole

    def _applies(self, rule: str) -> bool:
        return rule not in self._ignored and (not self.only or rule in self.only or rule == DAMAGED)

    def __call__(self, descriptions: list[Description]) -> list[Finding]:
        return self.check(descriptions).findings

    def check(self, descriptions: list[Description]) -> Report:
        """The findings in the order of the records and their fields, and how many records were checked."""
        rules, own = self.rule_book, self._user_shapes
        results: dict[int, list[tuple[Result, Shape]]] = {}
        notices: dict[str, None] = {}
        for index, result in self.results(descriptions, notices):
            if not (descriptions[index].authority and result.shape in rules.only_for_rdf):
                results.setdefault(index, []).append((result, rules.shapes[result.shape]))
        fast = self._fast_user_shapes and FastEngine.available()
        checks = functions(self.rule_sets, "check")
        report = Report([], 0)
        for index, description in enumerate(descriptions):
            found = results.get(index, [])
            if own:
                found += [
                    (r, own.shape(r)) for r in own.results(description, fast, self.shape_files, notices)
                ]
            in_code = faults(description, rules)
            for check in checks:
                in_code += check(description)
            if found or in_code:
                # The other rules run too, so that --only gives just the findings that a whole run gives.
                findings = findings_of(description, found, in_code, rules, self._ignored_in(description))
                report.findings += (finding for finding in findings if self._applies(finding.rule))
            report.records += bool(found or self.is_record(description) or (own and own.reaches(description)))
        report.notices = tuple(notices)
        return report

    def _ignored_in(self, description: Description) -> frozenset[str]:
        if is_row(description):
            return self._ignored | {"gnd-id-missing", "subset-missing"}
        is_local = self._base_uri and description.iri.startswith(self._base_uri)
        return self._ignored | {"gnd-id-missing"} if is_local else self._ignored

    def is_record(self, description: Description) -> bool:
        """Whether this is an authority record, and not some other node of RDF input."""
        if description.authority:
            return True
        rules = self.rule_book
        return any(
            p in rules.record_properties or (p == TYPE and o in rules.record_classes)
            for _, p, o in description.triples()
        )

    def results(self, descriptions: list[Description], notices: dict[str, None]) -> Results:
        """The SHACL results of the built-in shapes. A fall back on pySHACL is added to `notices`."""
        for_rdf = not all(description.authority for description in descriptions)
        if self._fast and FastEngine.available():
            try:
                return _engine(self.rule_sets, self._name_codes, for_rdf, True)(descriptions)
            except ValueError as error:
                # An rdflib Graph can hold terms that are no valid RDF, which only pySHACL takes.
                notices[fallback_notice("some records", error)] = None
        return _engine(self.rule_sets, self._name_codes, for_rdf, False)(descriptions)
