"""Turtle: a paragraph per record, with each predicate once and its nodes in place or right below."""

from gnd2rdf.model.description import Description, Pairs
from gnd2rdf.model.terms import GND, TYPE, term
from gnd2rdf.writers.syntaxes.syntax import WRITTEN_PREFIXES, Syntax, by_predicate, prefixed

_RECORD = f"<{GND}"
_BARE = {f'"^^{term("xsd:integer")}', f'"^^{term("xsd:boolean")}'}
_NEXT, _NEXT_VALUE, _NEXT_NESTED = " ;\n    ", " ,\n        ", " ;\n            "


class _Predicates(dict[str, str]):
    """Each predicate as Turtle writes it, with the blank that follows."""

    def __missing__(self, predicate: str) -> str:
        short = f"{prefixed(predicate) or predicate} "
        if len(self) < 2000:
            self[predicate] = short
        return short


_PREDICATES = _Predicates({TYPE: "a "})


def _short(value: str) -> str:
    """Abbreviate an IRI or a typed literal."""
    if value[0] == "<":
        return value if value.startswith(_RECORD) else prefixed(value) or value
    end = value.rindex('"')
    text, datatype = value[1:end], value[end + 3 :]
    if value[end:] in _BARE and (text in ("true", "false") if "boolean" in datatype else _is_integer(text)):
        return text
    return f'"{text}"^^{prefixed(datatype) or datatype}'


def _is_integer(text: str) -> bool:
    return text.isascii() and text.removeprefix("-").isdigit() and text == str(int(text[:20]))


def _statements(pairs: Pairs, separator: str) -> str:
    return separator.join([_PREDICATES[p] + (_short(o) if o[-1] == ">" else o) for p, o in pairs])


def record(description: Description) -> str:
    nodes = description.nodes.copy()
    subject = next(iter(nodes))
    own = nodes.pop(subject)
    # A node can stand in place if nothing else points to it.
    once: dict[str, bool] = {}
    for _, value in own:
        if value[0] == "_":
            once[value] = value not in once
    for pairs in nodes.values():
        for _, value in pairs:
            if value[0] == "_":
                once[value] = False
    lines = []
    for predicate, values in by_predicate(own).items():
        for index, value in enumerate(values):
            if value[-1] == ">":
                values[index] = _short(value)
            elif value[0] == "_" and once[value] and value in nodes:
                values[index] = f"[ {_statements(nodes.pop(value), _NEXT_NESTED)} ]"
        lines.append(_PREDICATES[predicate] + _NEXT_VALUE.join(values))
    paragraphs = [f"\n{subject} {_NEXT.join(lines)} .\n"] if lines else []
    paragraphs += [f"{node} {_statements(pairs, _NEXT)} .\n" for node, pairs in nodes.items() if pairs]
    return "".join(paragraphs)


SYNTAX = Syntax(
    record, header="".join(f"@prefix {name}: <{iri}> .\n" for name, iri in WRITTEN_PREFIXES.items())
)
