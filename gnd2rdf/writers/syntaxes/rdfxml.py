"""RDF/XML."""

import re
from functools import lru_cache

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import iri_of, is_iri, is_literal, label_of, split_literal
from gnd2rdf.text.controls import xml_safe
from gnd2rdf.writers.syntaxes.syntax import WRITTEN_PREFIXES, Syntax, prefixed

_LOCAL_NAME = re.compile(r"<(.+?)([A-Za-z_][A-Za-z0-9_.-]*)>").fullmatch


def _escaped(text: str) -> str:
    text = xml_safe(text)
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")


def _attribute(text: str) -> str:
    return _escaped(text).replace('"', "&quot;")


@lru_cache(maxsize=2048)
def _element(predicate: str) -> tuple[str, str]:
    """What the start tag and the end tag of a predicate hold."""
    name = prefixed(predicate)
    if name and not name.partition(":")[2][0].isdigit():
        return name, name
    if match := _LOCAL_NAME(predicate):
        return f'ns:{match[2]} xmlns:ns="{_attribute(match[1])}"', f"ns:{match[2]}"
    raise Gnd2RdfError(f"RDF/XML cannot express the predicate {predicate}; choose another format with --to")


def _reference(node: str, attribute: str) -> str:
    if is_iri(node):
        return f'rdf:{attribute}="{_attribute(iri_of(node))}"'
    # An XML name cannot start with a digit.
    label = label_of(node)
    return f'rdf:nodeID="{"_" if label[0].isdigit() else ""}{label}"'


def record(description: Description) -> str:
    lines = []
    for subject, pairs in description.nodes.items():
        lines.append(f"  <rdf:Description {_reference(subject, 'about')}>\n")
        for predicate, value in pairs:
            start, end = _element(predicate)
            if not is_literal(value):
                lines.append(f"    <{start} {_reference(value, 'resource')}/>\n")
                continue
            text, language, datatype = split_literal(value)
            if language:
                start += f' xml:lang="{language}"'
            elif datatype:
                start += f' rdf:datatype="{_attribute(datatype)}"'
            lines.append(f"    <{start}>{_escaped(text)}</{end}>\n")
        lines.append("  </rdf:Description>\n")
    return "".join(lines)


_NAMESPACES = "".join(f'\n    xmlns:{prefix}="{iri}"' for prefix, iri in WRITTEN_PREFIXES.items())
SYNTAX = Syntax(
    record, header=f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{_NAMESPACES}>\n', footer="</rdf:RDF>\n"
)
