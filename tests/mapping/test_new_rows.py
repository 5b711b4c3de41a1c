"""A row that is added to a table in vocab/ takes effect, or its subfield is counted as not mapped."""

import json
import subprocess
import sys

from gnd2rdf.model.vocab import table

# The tables are read when the mapping is imported, so the rows are added in a process of their own.
SCRIPT = """
import json, sys
from gnd2rdf.model.vocab import table
on = sys.argv[1]
rows = {row["element"]: row for row in reversed(table("fields"))}
blank = dict.fromkeys(table("subfields")[0], "")
for element in rows:
    cells = {"element": element, "part": "new", "pica": "Q", "marc": "Q", "on": on}
    table("subfields").append(blank | cells | {"property": "rdfs:comment", "value": "text"})

from gnd2rdf import dialects, mapping
from gnd2rdf.model.records import Place, Record
fates = {}
for element, row in rows.items():
    for column, dialect, start in (("pica", "pica", ""), ("marc", "marc", "  "), ("marc21", "marc", "  ")):
        for tag in [tag for tag in row[column].split()[:1] if len(tag) > 3 or "009" < tag != "LDR"]:
            fields = [("150" if start else "041A", start + "\\x1faName"), (tag, start + "\\x1fQvalue")]
            record = Record(dialect, fields, Place("", 1), convention="gnd" if column == "marc" else "plain")
            description = mapping.describe(dialects.interpret(record))
            written = any(triple[1].endswith("#comment>") for triple in description.triples())
            fate = "written" if written else "counted" if description.unmapped else "lost"
            fates[f"{element} {tag}"] = fate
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
        assert exceptions == {"attribute 368": "counted", "otherScript 880": "counted"}


def test_a_new_subfield_that_needs_a_rule_is_counted():
    assert set(fates("").values()) == {"counted"}


def test_the_rows_are_complete():
    elements = {row["element"] for row in table("fields")}
    for row in table("subfields"):
        assert row["element"] in elements
        assert row["on"] in ("record", "about", "node", "")
        assert bool(row["on"]) == bool(row["property"]) == bool(row["value"])
