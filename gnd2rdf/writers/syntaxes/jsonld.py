"""Compact JSON-LD with its context inline: a line per record, with the record's nodes inside it."""

import json
from typing import Any

from gnd2rdf.model.description import Description, Pairs
from gnd2rdf.model.terms import TYPE, split_literal
from gnd2rdf.writers.syntaxes.syntax import MAX_DEPTH, WRITTEN_PREFIXES, Syntax, by_predicate, prefixed

_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def _name(node: str) -> str:
    return node if node[0] == "_" else prefixed(node) or node[1:-1]


def _node(subject: str, unwritten: dict[str, Pairs], depth: int) -> dict[str, Any]:
    result: dict[str, Any] = {"@id": _name(subject)}
    if subject in unwritten and depth < MAX_DEPTH:
        for predicate, values in by_predicate(unwritten.pop(subject)).items():
            items: list[Any]
            if predicate == TYPE and all(value[0] == "<" for value in values):
                key, items = "@type", [_name(value) for value in values]
            else:
                key = _name(predicate)
                items = [_literal(v) if v[0] == '"' else _node(v, unwritten, depth + 1) for v in values]
            result[key] = items if len(items) > 1 else items[0]
    return result


def _literal(value: str) -> str | dict[str, str]:
    text, language, datatype = split_literal(value)
    if language:
        return {"@value": text, "@language": language}
    return {"@value": text, "@type": _name(f"<{datatype}>")} if datatype else text


def record(description: Description) -> str:
    unwritten = description.nodes.copy()
    nodes = (_node(subject, unwritten, 0) for subject in description.nodes if subject in unwritten)
    return ",\n".join(map(_encode, nodes))


SYNTAX = Syntax(
    record,
    header=f'{{"@context": {json.dumps(WRITTEN_PREFIXES, indent=2)},\n"@graph": [\n',
    separator=",\n",
    footer="\n]}\n",
)
