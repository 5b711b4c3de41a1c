"""Control characters in JSON and Turtle, which must read back as they were."""

from gnd2rdf.text.controls import visible


def with_unicode_escapes(line: str) -> str:
    r"""Write as `\u202E` what a terminal or an editor would obey."""
    if line.isprintable():
        return line
    return "".join(c if visible(c) == c else f"\\u{ord(c):04X}" for c in line)
