"""Text that was encoded as UTF-8, read as Windows-1252 or Latin-1, and encoded again: `MÃ¼ller`."""

import re
import unicodedata
from collections.abc import Iterator

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import is_literal, text_of
from gnd2rdf.validation.faults import Fault

_BYTES = {chr(byte): byte for byte in range(0x80, 0x100)}
_BYTES |= {char: byte for byte in range(0x80, 0xA0) if (char := bytes([byte]).decode("cp1252", "ignore"))}
_NEXT = f"[{''.join(char for char, byte in _BYTES.items() if byte < 0xC0)}]"
_LETTER = f"(?:[Â-ß]{_NEXT}|[à-ï]{_NEXT}{{2}}|[ð-ô]{_NEXT}{{3}})"
# One garbled Latin letter, accent or dash is proof. Other scripts need two, since the end of „Fuß“ is one.
_PROOF = re.compile(f"[Â-ÅÌÍ]{_NEXT}|(?:á[¸¹º»]|â[€\x80]){_NEXT}|{_LETTER}{{2}}").search
_MAY_BE_GARBLED = re.compile(f"[Â-ô]{_NEXT}").search
_RUN = re.compile(f"{_LETTER}+")
_WORDS = re.compile(rf"(?:{_LETTER}|[^\W\d_])+").findall
_SUBFIELD_CODE = re.compile(r"\x1f.|\$[A-Za-z0-9]")


def check(description: Description) -> Iterator[Fault]:
    """One fault for each garbled word of a record, at the first field that has it."""
    texts: list[tuple[int | None, str]]
    if authority := description.authority:
        fields = enumerate(authority.record.fields)
        texts = [(index, text) for index, (_, text) in fields if not text.isascii() and _MAY_BE_GARBLED(text)]
    else:
        texts = [(None, text_of(o)) for _, _, o in description.triples() if is_literal(o) and not o.isascii()]
    seen = set()
    for index, text in texts:
        for word in _WORDS(_SUBFIELD_CODE.sub(" ", text)) if _PROOF(text) else ():
            if word not in seen and _PROOF(word) and (right := decoded(word)) != word:
                seen.add(word)
                yield Fault("encoded-twice", index, word, {"right": right})


def decoded(word: str) -> str:
    """The word as it was meant."""

    def once(run: re.Match[str]) -> str:
        try:
            return bytes(_BYTES[char] for char in run[0]).decode()
        except UnicodeDecodeError:
            return run[0]

    return unicodedata.normalize("NFC", _RUN.sub(once, word))
