"""Runs `gnd2rdf validate` on records typed in a test."""

import json

from support import run
from support.graphs import TURTLE_PREFIXES

ENGINES = ("fast", "pyshacl")
DEFAULT_SETS = "rule sets: gnd (--rules all adds format, links)\n"


def typed(*records):
    """Records whose fields are parted by " | ", as typed lines."""
    return "\n".join(record.replace(" | ", "\n") + "\n" for record in records)


def findings(*arguments, stdin=""):
    done = run("validate", *arguments, "--to", "json", "--jobs", "1", stdin=stdin)
    assert done.returncode in (0, 1), done.err
    report = json.loads(done.out)
    assert not report["damaged"], done.err
    return report["findings"]


def findings_by_record(records, dialect, *options):
    """The findings of each record, from one run. For `rdf`, a record is Turtle without its subject."""
    if dialect == "rdf":
        subjects = [f"https://example.org/{number}" for number in range(len(records))]
        turtle = "".join(f"<{iri}> {record} .\n" for iri, record in zip(subjects, records, strict=True))
        found = findings("-", *options, stdin=TURTLE_PREFIXES + turtle)
        return [[finding for finding in found if finding["iri"] == iri] for iri in subjects]
    owners = [number for number, record in enumerate(records) for _ in range(record.count(" | ") + 2)]
    grouped = [[] for _ in records]
    for finding in findings("-", "--dialect", dialect, *options, stdin=typed(*records)):
        grouped[owners[finding["position"] - 1]].append(finding)
    return grouped


def rules_of(found, *severities):
    return sorted(finding["rule"] for finding in found if not severities or finding["severity"] in severities)
