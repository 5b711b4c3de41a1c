"""Each dialect's non-sort marks, rewritten as the GND's MARC has them."""

import re
import unicodedata

from gnd2rdf.model.name_strings import NON_SORT_END, NON_SORT_START

# An @ inside a word, as in a mail address, or standing alone is text.
_AT_MARK = re.compile(r"(?<![^\W_])@(?=\S)")
_BRACE_MARK = re.compile(r"(?<!\S)\{([^\s{}]+)(?![^{]*\})")
_ANGLE_MARKS = re.compile(r"<<([^<>\x1f]*)>>")


def from_pica(value: str) -> str:
    """Rewrite PICA's marks: `@` before the first word that sorts, `{` before one word that does not."""
    skipped, *rest = _AT_MARK.split(_BRACE_MARK.sub(_between_marks, value))
    if not rest:
        return skipped
    # A second @ skips nothing, but stays visible to validation.
    return f"{NON_SORT_START}{skipped}{NON_SORT_END}" + (NON_SORT_START + NON_SORT_END).join(rest)


def from_angle_brackets(content: str) -> str:
    """Rewrite the marks of Aleph and Alma: `<<The>> young king`."""
    return _ANGLE_MARKS.sub(_between_marks, content) if "<" in content else content


def _between_marks(match: re.Match[str]) -> str:
    return f"{NON_SORT_START}{match[1]}{NON_SORT_END}"


def from_count(value: str, count: int) -> str:
    """Mark the first `count` characters, as plain MARC 21 counts them: an accent is one of its own."""
    if NON_SORT_END in value or count >= len(value):
        return value
    skipped = unicodedata.normalize("NFC", unicodedata.normalize("NFD", value)[:count])
    end = len(skipped) if value.startswith(skipped) and not skipped[-1].isalnum() else count
    return f"{NON_SORT_START}{value[:end]}{NON_SORT_END}{value[end:]}"
