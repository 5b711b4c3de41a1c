"""One HTML page that needs no other file.

A chart of the findings per rule leads to the records. The filters are CSS, so they work where a CI server
forbids scripts in its artefacts. The script only remembers them, and lists the ids that they show.
"""

from base64 import b64encode
from collections.abc import Iterator
from hashlib import sha256
from pathlib import Path

from gnd2rdf.model.terms import GND
from gnd2rdf.model.vocab import table
from gnd2rdf.text.controls import visible
from gnd2rdf.validation.findings import SEVERITIES
from gnd2rdf.validation.reports.writer import ReportWriter


class HtmlReport(ReportWriter):
    most_examples = 1000

    def end(self) -> Iterator[str]:
        from jinja2 import Environment, FileSystemLoader, StrictUndefined
        from markupsafe import Markup

        from gnd2rdf.validation.format.definitions import field_name

        environment = Environment(
            loader=FileSystemLoader(Path(__file__).parent),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            # Markup, a subclass of str, is the template's own text.
            finalize=lambda value: visible(value) if type(value) is str else value,
        )
        tally = self.tally
        groups = tally.groups
        names = {row["type"]: row[tally.lang] for row in table("record-types")}
        names[""] = self.phrases.word("unknown type")
        present = {name for _, name in tally.filled.records} | {name for g in groups for name in g.by_type}
        script = Path(__file__).with_name("report.js").read_text("utf-8")
        yield from environment.get_template("report.html").generate(
            tally=tally,
            groups=groups,
            types={name: label for name, label in names.items() if name in present},
            say=self.phrases,
            severities=SEVERITIES,
            gnd=GND,
            title=lambda rule: rule.title or rule.label or rule.id,
            script=Markup(script),
            script_hash=f"sha256-{b64encode(sha256(script.encode()).digest()).decode()}",
            field_name=field_name,
        )
