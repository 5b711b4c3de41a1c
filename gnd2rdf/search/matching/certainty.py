"""Whether the best candidate is a sure match, which people accept unseen."""

from gnd2rdf.search.matching.candidates import Candidate
from gnd2rdf.search.matching.names import PERSON_TYPES, NamePart, parse_name
from gnd2rdf.search.matching.pairing import Fit

_FITS_ITS_ID = 50
"""With this score for its name, a record that has the given id is the one that was meant."""


def is_sure(ranked: list[Candidate], preferred_name: str) -> bool:
    """Judge the first of the candidates, whose record has `preferred_name`."""
    best, *others = ranked
    rivals = [other for other in others if not other.contradicted]
    if best.contradicted:
        return False
    if best.evidence.same_id:
        return best.comparison.score >= _FITS_ITS_ID and not any(other.evidence.same_id for other in rivals)
    by_name = bool(best.reading.name)
    # An undifferentiated name stands for any number of persons.
    if best.unread_namesakes or (by_name and best.name.type == "name"):
        return False
    if best.doubtful:
        return False
    vague = by_name and _is_vague(best)
    fit = Fit.POSSIBLE if vague and _shortens(best, preferred_name) else Fit.SAME
    if min(fit, best.comparison.fit) < (Fit.POSSIBLE if best.evidence.telling else Fit.SAME):
        return False
    return not any(
        other.confirmed > best.confirmed
        or (other.confirmed == best.confirmed and (other.has_the_name or other.comparison.fuller or vague))
        for other in rivals
    )


def _is_vague(candidate: Candidate) -> bool:
    """A single name, alone or with initials, may as well mean the others who bear it."""
    words = parse_name(candidate.reading.name).words
    names = sum(word.full or (word.minor and word.written.istitle()) for word in words)
    return candidate.name.type in PERSON_TYPES and names < 2


def _shortens(candidate: Candidate, preferred_name: str) -> bool:
    """Whether the matched name is a variant such as "Muster, A." or "Muster" for "Muster, Anna"."""
    matched = parse_name(candidate.name.text).words
    preferred = {
        word.plain for word in parse_name(preferred_name).words if word.part is not NamePart.QUALIFIER
    }
    return candidate.name.kind != "preferred" and any(
        word.initial or word.plain in preferred for word in matched
    )
