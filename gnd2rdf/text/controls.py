"""Control characters in text from outside, written as escapes so that they are shown and not obeyed."""

import re

# Control characters, line separators, the marks that would turn the rest of a line around,
# and the code points that UTF-8 or XML cannot hold.
_CONTROLS = re.compile(
    "[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def visible(text: str, keep: str = "") -> str:
    """Escape the control characters but those in `keep`. The result is safe on a terminal and in XML."""
    if text.isprintable():
        return text
    return _CONTROLS.sub(lambda match: match[0] if match[0] in keep else _escaped(match[0]), text)


def xml_safe(text: str) -> str:
    """Escape only the characters that XML cannot hold, even as a reference. Markup is left as it is."""
    return text if text.isprintable() else _NOT_IN_XML.sub(lambda match: _escaped(match[0]), text)


def spelt_out(text: str) -> str:
    """Escape all that cannot be seen, a no-break space too: in a message, it may be the very fault."""
    return "".join(character if character.isprintable() else _escaped(character) for character in text)


def _escaped(character: str) -> str:
    return ascii(character)[1:-1]
