"""Taking academic titles, degrees, forms of address and roles out of a person's name."""

import re

from gnd2rdf.model.name_words import words
from gnd2rdf.search.matching.names import WORDS

_BEFORE = WORDS["title"] | WORDS["address"]
_BEHIND = WORDS["degree"] | WORDS["role"]
_WITHIN_TITLE = _BEFORE | WORDS["title part"] | WORDS["degree"]
TITLE_WORDS = _BEFORE | _BEHIND
"""A name without one of these has no title."""
NO_REMARKS = WORDS["title"] | WORDS["title part"] | _BEHIND | WORDS["other name"]
"""Words that say nothing about who is meant."""

_CHUNKS = re.compile(r"[^\s.]+\.?").findall


def without_titles(name: str) -> tuple[str, bool]:
    """The bare name, and whether it may now mean someone else, as "Mrs. John Smith" does without "Mrs."."""
    kept: list[str] = []
    doubtful = False
    for number, segment in enumerate(name.split(",")):
        letters = "".join(_folded(segment))
        # In "Li, Ma" and "Wood, Ed" the word after the comma is the forename.
        if number and letters in _BEHIND and (number > 1 or " " in kept[0]):
            doubtful |= number == 1 and len(letters) < 3
            continue
        chunks = _CHUNKS(segment)
        titles = _titles_among(chunks)
        doubtful |= any(_folded(chunks[at])[0] in WORDS["address"] for at in titles)
        staying = [chunk for at, chunk in enumerate(chunks) if at not in titles]
        kept.append(" ".join(staying) if titles else segment.strip())
    return ", ".join(filter(None, kept)), doubtful


def without_ranks(name: str) -> str:
    """Drop `Frh.` from `Muster, Wilhelm Frh. von`, but not the surname of `Graf, Oskar` or `Anna Graf`."""
    segments = []
    for number, segment in enumerate(name.split(",")):
        chunks = segment.split()
        ranks = [at for at, chunk in enumerate(chunks) if "".join(_folded(chunk)) in WORDS["rank"]]
        if number == 0 or (number == 1 and len(chunks) == 1):
            ranks = [at for at in ranks if at < len(chunks) - 1]
        segments.append(" ".join(chunk for at, chunk in enumerate(chunks) if at not in ranks))
    rest = ", ".join(filter(None, segments))
    return rest if len(words(name)) > len(words(rest)) > 1 else name


def is_title_or_role(remark: str) -> bool:
    """As "Hrsg." and "Dr. med." are."""
    folded = _folded(remark)
    return "".join(folded) in _BEHIND or (
        not TITLE_WORDS.isdisjoint(folded) and NO_REMARKS.issuperset(folded)
    )


def _folded(text: str) -> list[str]:
    return [word[0] for word in words(text)]


def _titles_among(chunks: list[str]) -> set[int]:
    """The positions of the titles among pieces such as "Univ.", "-Prof.", "Dr.", "med.", "Anna"."""
    found: set[int] = set()
    for at, chunk in enumerate(chunks):
        if not (parts := _folded(chunk)):
            continue
        last, abbreviated = at == len(chunks) - 1, chunk.endswith(".")
        # After "Dr.", "h. c." goes on with the title, but "H. C." begins the name.
        goes_on = at - 1 in found and (chunk.islower() or (abbreviated and len(chunk) > 2))
        is_title = (goes_on or parts[0] in _BEFORE) and _WITHIN_TITLE.issuperset(parts)
        # Without its full stop, a title at the end may be a surname, as in "Anna Herr".
        is_title = is_title and (abbreviated or not last or chunk.islower())
        is_degree = last and at > 1 and parts[0] in _BEHIND and (abbreviated or not chunk.istitle())
        if is_title or is_degree:
            found.add(at)
    return found
