"""Checks JSON-LD contexts. A long chain of terms that define one another overflows the parser's stack."""

import json
import re
from collections.abc import Iterator

from gnd2rdf.readers import limits

_KEY = re.compile(r'"@context"\s*:\s*')
_IRI_KEYS = ("@id", "@type", "@reverse", "@index")
_DECODER = json.JSONDecoder(strict=False)


def with_sound_contexts(blocks: Iterator[bytes]) -> Iterator[bytes]:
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
            if _check(before + data):
                yield data
                waiting, size, before = [], 0, (before + data)[-40:]
            checked = size
    if waiting:
        _check(before + b"".join(waiting))
        yield b"".join(waiting)


def _check(data: bytes) -> bool:
    """Check the contexts in a piece of a document, and say whether it holds all of the last."""
    text = data.decode("latin-1")
    for key in _KEY.finditer(text):
        try:
            value = _DECODER.raw_decode(text, key.end())[0]
        except json.JSONDecodeError as error:
            # Any other error is the parser's to report.
            return error.pos < len(text) - 10 and not error.msg.startswith("Unterminated")
        except ValueError:
            return True
        for context in value if isinstance(value, list) else [value]:
            if isinstance(context, dict) and _has_long_chain(context):
                raise SyntaxError(
                    f"terms of its @context are defined by one another in a circle, or more than "
                    f"{limits.RDF_DEPTH} times over; write their IRIs out"
                )
    return True


def _has_long_chain(context: dict[str, object]) -> bool:
    needs = {}
    for term, definition in context.items():
        values = map(definition.get, _IRI_KEYS) if isinstance(definition, dict) else [definition]
        texts = [term, *(value for value in values if isinstance(value, str))]
        names = {name for text in texts if "://" not in text for name in (text, text.partition(":")[0])}
        needs[term] = names - {term}
    for _ in range(limits.RDF_DEPTH):
        needs = {term: names for term, names in needs.items() if not needs.keys().isdisjoint(names)}
    return bool(needs)
