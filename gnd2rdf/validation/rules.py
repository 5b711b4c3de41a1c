"""The rules, as the shapes describe them."""

from dataclasses import dataclass
from functools import cache

from gnd2rdf.model.terms import split_literal
from gnd2rdf.repairs import REPAIRS
from gnd2rdf.validation.findings import SEVERITIES
from gnd2rdf.validation.messages import verbatim
from gnd2rdf.validation.rule_sets import built_in
from gnd2rdf.validation.shape_graph import ShapeGraph, local_name, term


@dataclass(frozen=True, slots=True)
class Rule:
    id: str
    severity: str
    label: str
    fields: tuple[str, ...] = ()
    sources: tuple[str, ...] = ()
    in_code: bool = False
    title: str = ""
    """Names the problem. `label` says what the rule demands."""
    repair: str = ""
    """What `gnd2rdf fix` does about it, where a finding has one right answer."""


@dataclass(frozen=True, slots=True)
class Shape:
    """What a finding needs to know of the shape that raised it."""

    rule: str
    severity: str
    message: str
    """A template; see messages.py."""
    path: str = ""
    """As Turtle."""
    shows: tuple[str, ...] = ()
    """This and the following are the terms of the same name in shapes/common.ttl."""
    element: str = ""
    kind: str = "title"
    dialect: str = "pica"
    yields_to: tuple[str, ...] = ()
    each: bool = False
    steps: tuple[tuple[str, ...], ...] = ()
    """The properties of each step, where the path leads through a field's node to its value."""
    per_value: bool = False


def severity_of(graph: ShapeGraph, node: str) -> str:
    name = local_name(graph.value(node, "sh:severity")).lower()
    return name if name in SEVERITIES else "violation"


def is_active(graph: ShapeGraph, node: str) -> bool:
    return not any(value.startswith('"true"') for value in graph.values(node, "sh:deactivated"))


class RuleBook:
    """The rules of some rule sets, in one language."""

    def __init__(self, graph: ShapeGraph, lang: str) -> None:
        self.graph, self.lang = graph, lang
        self.shapes: dict[str, Shape] = {}
        self.once: dict[tuple[str, str], list[str]] = {}
        """The shapes that forbid a repeat, by field and property."""
        rules: dict[str, Rule] = {}
        worded = graph.subjects("meta:message") | graph.subjects("sh:message")
        for node in filter(worded.__contains__, graph.nodes):
            message = graph.text(node, "meta:message", lang) or verbatim(graph.text(node, "sh:message", lang))
            if not is_active(graph, node):
                continue
            owner = graph.value(node, "dcterms:isPartOf") or node
            rules[owner] = rule = rules.get(owner) or _rule(graph, owner, lang)
            self.shapes[node] = shape = Shape(
                rule.id,
                severity_of(graph, node),
                message,
                graph.path_turtle(graph.value(node, "sh:path")),
                tuple(graph.values(node, "meta:shows")),
                graph.text(node, "meta:element"),
                graph.text(node, "meta:kind") or "title",
                graph.text(owner, "meta:dialect") or "pica",
                tuple(
                    local_name(o)
                    for n in dict.fromkeys((node, owner))
                    for o in graph.values(n, "meta:yieldsTo")
                ),
                bool(graph.values(node, "meta:each")),
                graph.steps(graph.value(node, "sh:path")),
                bool(graph.values(owner, "meta:perValue")),
            )
            if field := graph.text(node, "meta:once"):
                self.once.setdefault((field, shape.shows[0]), []).append(node)
        ordered = sorted(rules.values(), key=lambda rule: (SEVERITIES.index(rule.severity), rule.id))
        self.rules = {rule.id: rule for rule in ordered}
        self.only_for_rdf = graph.subjects("meta:onlyForRdf")
        self.record_classes = set(graph.values(term("rule:heading-missing"), "sh:targetClass"))
        self.record_properties = set(graph.values(term("rule:heading-missing"), "sh:targetSubjectsOf"))


def _rule(graph: ShapeGraph, node: str, lang: str) -> Rule:
    repair = REPAIRS.get(local_name(node))
    return Rule(
        local_name(node),
        severity_of(graph, node),
        graph.text(node, "rdfs:label", lang),
        tuple(split_literal(field)[0] for field in graph.values(node, "meta:field")),
        tuple(graph.text(guide, "rdfs:label", lang) for guide in graph.values(node, "dcterms:source")),
        bool(graph.values(node, "meta:checkedInCode")),
        graph.text(node, "dcterms:title", lang),
        (repair.de if lang == "de" else repair.en) if repair else "",
    )


@cache
def rule_book(rules: tuple[str, ...] = (), lang: str = "en", name_codes: tuple[str, ...] = ()) -> RuleBook:
    return RuleBook(built_in(rules, name_codes), lang)
