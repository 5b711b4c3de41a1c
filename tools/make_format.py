"""Write the shapes of the rule sets `format` and `links`, and the table of fields in docs/reference/rules.md.

python tools/make_format.py           writes them
python tools/make_format.py --check   fails if a file is not current
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import make_format_page as page
import make_format_shapes as shapes
import make_links_check_digits as digits
import make_links_shapes as links
from make_shapes_text import document

ROOT = Path(__file__).resolve().parents[1]
SHAPES = {
    "format/generated-conditions.ttl": (
        "Mandatory fields, and conditions between them.",
        shapes.conditions,
    ),
    "format/generated-in-code.ttl": ("Conditions that RDF does not show.", shapes.conditions_in_code),
    "format/generated-forms.ttl": ("How the values that RDF shows are written.", shapes.forms),
    "format/generated-check-digits.sparql.ttl": ("ISNI and ORCID.", digits.identifier_check_digits),
    "links/generated-check-digit.sparql.ttl": ("The check digit of the GND id.", digits.gnd_check_digit),
    "links/generated.sparql.ttl": ("The rules across records, on the whole graph.", links.across_records),
}


def files() -> Iterator[tuple[Path, str]]:
    for name, (topic, blocks) in SHAPES.items():
        yield ROOT / "shapes" / name, document(topic, blocks()).replace("make_shapes.py", "make_format.py", 1)
    path = ROOT / "docs/reference/rules.md"
    yield path, page.with_tables(path.read_text(encoding="utf-8"))


def main(check: bool) -> None:
    for path, text in files():
        if not check:
            path.write_text(text, encoding="utf-8")
        elif not path.is_file() or path.read_text(encoding="utf-8") != text:
            sys.exit(f"{path.relative_to(ROOT)} is not current; run python tools/make_format.py")


if __name__ == "__main__":
    main(check=sys.argv[1:] == ["--check"])
