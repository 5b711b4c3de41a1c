"""Checks JSON-LD contexts before the parser sees them.

A long chain of terms that define one another overflows its stack, and a long IRI is copied for each use.
"""

import json
import re
from collections.abc import Iterator

from gnd2rdf.readers import limits

LONGEST_IRI = 2048

# JSON allows any letter of a key to be written as an escape.
_SPELT = "".join(rf"(?:{letter}|\\u(?i:{ord(letter):04x}))" for letter in "@context")
_KEY = re.compile(rf'"{_SPELT}"\s*+(?::\s*+|\Z)')
_KEY_BYTES = len('""') + len(r"\u0040") * len("@context")
_IRI_KEYS = ("@id", "@type", "@reverse", "@index", "@language")
_DECODER = json.JSONDecoder(strict=False, parse_int=float)


class ContextCheck:
    def __init__(self) -> None:
        self.longest = 0
        """The length of the longest IRI that a context so far can put in front of a key or value."""

    def passed(self, blocks: Iterator[bytes]) -> Iterator[bytes]:
        """Pass the blocks on, each once the contexts in it are whole and checked. Raises SyntaxError."""
        waiting: list[bytes] = []
        size = checked = 0
        before = b""
        for block in blocks:
            waiting.append(block)
            size += len(block)
            # A long context is looked at again only when its text has doubled.
            if size >= 2 * checked:
                data = b"".join(waiting)
                if self._check_piece(before + data):
                    yield data
                    waiting, size, before = [], 0, (before + data)[-_KEY_BYTES:]
                checked = size
        if waiting:
            self._check_piece(before + b"".join(waiting))
            yield b"".join(waiting)

    def _check_piece(self, data: bytes) -> bool:
        """Check the contexts in a piece of a document, and say whether it holds all of the last."""
        text = data.decode(errors="replace")
        for key in _KEY.finditer(text):
            try:
                value = _DECODER.raw_decode(text, key.end())[0]
            except json.JSONDecodeError as error:
                # Any other error is the parser's to report.
                return error.pos < len(text) - 10 and not error.msg.startswith("Unterminated")
            lengths: dict[str, int] = {}
            for context in value if isinstance(value, list) else [value]:
                if isinstance(context, dict):
                    _add_lengths(context, lengths)
            self.longest = max(self.longest, max(lengths.values(), default=0))
            if self.longest > LONGEST_IRI:
                raise SyntaxError(
                    f"its @context has an IRI that is longer than the limit of {LONGEST_IRI:,} characters; "
                    "shorten it"
                )
        return True


def _add_lengths(context: dict[str, object], lengths: dict[str, int]) -> None:
    """Note how long each definition can be once it is expanded, given those of the contexts before."""
    waiting: dict[str, list[str]] = {}
    for term, definition in context.items():
        values = map(definition.get, _IRI_KEYS) if isinstance(definition, dict) else [definition]
        waiting[term] = [term, *(value for value in values if isinstance(value, str))]

    def expanded(text: str) -> int:
        if ":" in text:
            return len(text) + (0 if _is_absolute(text) else lengths.get(text.partition(":")[0], 0))
        return lengths.get(text) or len(text) + lengths.get("@vocab", 0) + lengths.get("@base", 0)

    for term in "@base", "@vocab":
        if term in waiting:
            lengths[term] = max(map(expanded, waiting.pop(term)[1:]), default=0)
    needs = {}
    for term, texts in waiting.items():
        names = {name for text in texts for name in (text, "" if _is_absolute(text) else text.split(":")[0])}
        needs[term] = names - {term, ""}
    for _ in range(limits.RDF_DEPTH):
        for term in [term for term, names in needs.items() if needs.keys().isdisjoint(names)]:
            lengths[term] = max(map(expanded, waiting[term]))
            del needs[term]
    if needs:
        raise SyntaxError(
            f"terms of its @context are defined by one another in a circle, or more than "
            f"{limits.RDF_DEPTH} times over; write their IRIs out"
        )


def _is_absolute(text: str) -> bool:
    """JSON-LD takes no prefix from a text in which `//` follows the first colon."""
    return text.partition(":")[2].startswith("//")
