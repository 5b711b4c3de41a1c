"""MARCXML, PICA-XML and PPXML."""

import re

from gnd2rdf.model.records import Field, Record
from gnd2rdf.readers.fields import subfields_in
from gnd2rdf.writers.records.form import MARC, PICA, RecordFormat, indicators, is_plain, leader_and_fields

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
# The non-sort marks are control characters, which DNB too writes as references.
_SPECIAL = re.compile("[&<>\x7f-\x9f]")
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
_STYLE = re.compile(r"<((?:[\w.-]+:)?)(\w+)[^>]*>(\s*)(?s:.*?)(\s*)(?:</[^>]*>)?\Z")


def _escaped(text: str) -> str:
    return _SPECIAL.sub(lambda found: _ENTITIES.get(found[0]) or f"&#{ord(found[0])};", text)


def _quoted(text: str) -> str:
    return '"' + _escaped(text).replace('"', "&quot;") + '"'


def _element(
    field: Field, name: str, prefix: str = "", inner: str = "\n      ", outer: str = "\n    "
) -> str:
    """A field as the element `name`. `inner` stands before each subfield, `outer` before the end tag."""
    tag, content = field
    subfield, code_name = "subfield", "code"
    if name == "tag":
        attributes, subfield, code_name = f'id="{tag[:4]}" occ="{tag[5:]}"', "subf", "id"
    elif len(tag) > 3:
        attributes = f'tag="{tag[:4]}"' + (f' occurrence="{tag[5:]}"' if tag[5:] else "")
    elif is_plain(field):
        name, key = ("fixfield", "id") if name in ("fixfield", "varfield") else ("controlfield", "tag")
        return f'<{prefix}{name} {key}="{tag}">{_escaped(content)}</{prefix}{name}>'
    else:
        first, second = map(_quoted, indicators(content))
        if name in ("fixfield", "varfield"):
            name, attributes, code_name = "varfield", f'id="{tag}" i1={first} i2={second}', "label"
        else:
            name, attributes = "datafield", f'tag="{tag}" ind1={first} ind2={second}'
    subfields = "".join(
        f"{inner}<{prefix}{subfield} {code_name}={_quoted(code)}>{_escaped(value)}</{prefix}{subfield}>"
        for code, value in subfields_in(content)
    )
    return f"<{prefix}{name} {attributes}>{subfields}{outer}</{prefix}{name}>"


def _in_style(field: Field, _: str, model: str) -> str:
    """With the prefix, the element names and the indentation of `model`."""
    style = _STYLE.match(model)
    return _element(field, style[2], style[1], style[3], style[4]) if style else _element(field, "datafield")


def _lines(fields: list[Field], name: str) -> str:
    return "".join([f"    {_element(field, name)}\n" for field in fields])


def _marcxml(record: Record) -> str:
    leader, fields = leader_and_fields(record)
    kind = ' type="Authority"' if leader[6] == "z" else ""
    # The schema wants the leader, then all control fields, then the others.
    fields.sort(key=is_plain, reverse=True)
    opening = f"  <record{kind}>\n    <leader>{_escaped(leader)}</leader>\n"
    return f"{opening}{_lines(fields, 'datafield')}  </record>\n"


def _picaxml(record: Record) -> str:
    return f"  <record>\n{_lines(record.fields, 'datafield')}  </record>\n"


def _ppxml(record: Record) -> str:
    return f"  <record><global>\n{_lines(record.fields, 'tag')}  </global></record>\n"


def _opening(namespace: str) -> str:
    return f'{_DECLARATION}<collection xmlns="{namespace}">\n'


_END = "</collection>\n"
MARCXML = RecordFormat(
    "marcxml", MARC, _marcxml, _in_style, _opening("http://www.loc.gov/MARC21/slim"), "", _END
)
PICAXML = RecordFormat(
    "picaxml", PICA, _picaxml, _in_style, _opening("info:srw/schema/5/picaXML-v1.0"), "", _END
)
PPXML = RecordFormat(
    "ppxml", PICA, _ppxml, _in_style, _opening("http://www.oclcpica.org/xmlns/ppxml-1.0"), "", _END
)
