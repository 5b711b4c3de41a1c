"""A row that is added to a table in vocab/ takes effect, or its subfield is counted as not mapped."""

import json
import subprocess
import sys

from gnd2rdf.model.format import FIELDS

# The tables are read when the mapping is imported, so the rows are added in a process of their own.
SCRIPT = """
import json, sys
from gnd2rdf.model.vocab import table
cells = {"group": "any", "part": "new", "pica": "Q", "marc": "Q", "on": sys.argv[1]}
cells["property"] = "" if cells["on"] == "rule" else "rdfs:comment"
table("format/subfields").append(dict.fromkeys(table("format/subfields")[0], "") | cells)

from gnd2rdf import dialects, mapping
from gnd2rdf.model.format import FIELDS, field_format
from gnd2rdf.model.records import Place, Record
fates = {}
for field in [field for field in FIELDS if field.element]:
    for column, dialect, start in (("pica", "pica", ""), ("marc", "marc", "  "), ("marc21", "marc", "  ")):
        tag = "".join(field.own_tags(column)[:1])
        if field_format(column, tag) is field and (len(tag) > 3 or "009" < tag != "LDR"):
            fields = [("150" if start else "041A", start + "\\x1faName"), (tag, start + "\\x1fQvalue")]
            record = Record(dialect, fields, Place("", 1), convention="gnd" if column == "marc" else "plain")
            description = mapping.describe(dialects.interpret(record))
            written = any(triple[1].endswith("#comment>") for triple in description.triples())
            fate = "written" if written else "counted" if description.unmapped else "lost"
            fates[f"{field.element} {tag}"] = fate
print(json.dumps(fates))
"""


def fates(on):
    return json.loads(
        subprocess.run([sys.executable, "-c", SCRIPT, on], capture_output=True, check=True).stdout
    )


def test_a_new_subfield_is_written_wherever_its_row_puts_it():
    for on in ("record", "about", "node"):
        found = fates(on)
        assert len(found) > 60
        # An attribute needs a term, and an 880 the field that it stands for.
        exceptions = {field: fate for field, fate in found.items() if fate != "written"}
        assert exceptions == dict.fromkeys(("attribute 368", "attribute 372", "otherScript 880"), "counted")


def test_a_new_subfield_that_needs_a_rule_is_counted():
    assert set(fates("rule").values()) == {"counted"}


def test_the_rows_are_complete():
    for field in FIELDS:
        for row in field.rows() if field.element else ():
            assert row.on in ("record", "about", "node", "rule", "")
            assert row.on in ("rule", "") or row.property or field.property
            assert row.on not in ("rule", "") or not row.property
