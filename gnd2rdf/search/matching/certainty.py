"""Whether a candidate is a sure match, which people accept unseen, and why."""

from typing import NamedTuple

from gnd2rdf.search.hits import Hit
from gnd2rdf.search.matching.candidates import Candidate
from gnd2rdf.search.matching.names import PERSON_TYPES, NamePart, parse_name
from gnd2rdf.search.matching.pairing import Fit
from gnd2rdf.search.matching.verdicts import DATES, LIFE_DATES, Verdict

_FITS_ITS_ID = 50
"""With this score for its name, a record that has the given id is the one that was meant."""
_FACTS_ENOUGH = 2
_SHARED_BY_MANY = (
    *("gender", "geographicAreaCode", "languageCode", "gndSubjectCategory", "academicDegree"),
    *("titleOfNobility", "preferredName", "preferredNameForThePerson", "preferredNameForTheFamily"),
)
"""Facts that can speak against a person, but do not single one out."""


class Certainty(NamedTuple):
    sure: bool
    reason: str


def certainty_of(candidate: Candidate, ranked: list[Candidate], hit: Hit, has_creator: bool) -> Certainty:
    """Judge one of the ranked candidates. Only the first can be sure.

    The gravest doubt is the reason. So "name alone" says that nothing else is wrong with a match.
    """
    evidence = candidate.evidence
    if objection := evidence.objection(Verdict.CONTRADICTED, Verdict.DIFFERENT):
        return Certainty(False, objection)
    if candidate is not ranked[0]:
        return Certainty(False, "not the best match")
    rivals = [other for other in ranked[1:] if not other.contradicted]
    if evidence.same_id and candidate.comparison.score < _FITS_ITS_ID:
        return Certainty(False, "same id, other name")
    if evidence.same_id and any(other.evidence.same_id for other in rivals):
        return Certainty(False, "several records have this id")
    if evidence.same_id:
        return Certainty(True, "id")
    if not candidate.reading.name:
        is_alone = not rivals or not any(other.has_the_name for other in rivals)
        is_id = candidate.comparison.fit is Fit.SAME
        return Certainty(is_id and is_alone, "id" if is_id and is_alone else "may not be this record's id")
    if doubt := _doubt_of_name(candidate, hit) or _doubt_of_rivals(candidate, rivals):
        return Certainty(False, doubt)
    if candidate.name.type in PERSON_TYPES:
        return _of_person(candidate)
    if objection := evidence.objection(Verdict.DOUBTFUL):
        return Certainty(False, objection)
    if evidence.confirms("creator"):
        return Certainty(True, "title and creator")
    if has_creator:
        return Certainty(False, "title without its creator")
    return Certainty(True, "name and date" if evidence.telling else "only record of this name")


def _of_person(candidate: Candidate) -> Certainty:
    """The store may lack the person who is meant, so a name is never enough, however rare it is there."""
    evidence = candidate.evidence
    if evidence.confirms(*LIFE_DATES):
        return Certainty(True, "name and life dates" if evidence.same_life else "name and one life date")
    facts = set(evidence.facts(Verdict.CONFIRMED)).difference(_SHARED_BY_MANY)
    if len(facts) >= _FACTS_ENOUGH:
        return Certainty(True, "name and several facts")
    if facts:
        return Certainty(False, "name and one fact")
    if any(check.fact in DATES for check in evidence):
        return Certainty(False, "life dates not confirmed")
    return Certainty(False, evidence.objection(Verdict.DOUBTFUL) or "name alone")


def _doubt_of_name(candidate: Candidate, hit: Hit) -> str:
    evidence, comparison = candidate.evidence, candidate.comparison
    if candidate.name.type == "name":
        return "undifferentiated name"  # it stands for any number of persons
    if candidate.name.type in PERSON_TYPES and evidence.same_life and comparison.nested:
        return ""
    if comparison.fit is Fit.SIMILAR:
        return "similar name"
    if candidate.reading.doubtful:
        return "only part of the text fits"
    shortened = _shortens(candidate, hit.name)
    if candidate.name.type == "work":
        # A creator does not tell a work from its versions and parts.
        if (comparison.qualified or shortened) and not evidence.confirms(*DATES):
            return "the record has a fuller title"
    elif shortened and _is_vague(candidate) and not evidence.telling:
        return "short form of the name"
    return "" if comparison.fit is Fit.SAME or evidence.telling else "nearly the same name"


def _doubt_of_rivals(best: Candidate, rivals: list[Candidate]) -> str:
    if best.unread_namesakes:
        return "many records have this name"
    vague = _is_vague(best)
    # A rival that fits only part of the text does not speak against one that fits all of it.
    for other in (other for other in rivals if best.reading.doubtful or not other.reading.doubtful):
        is_namesake = other.has_the_name or other.comparison.fuller or vague or other.evidence.same_life
        if other.weight > best.weight or (other.weight == best.weight and is_namesake):
            return "several records fit"
    return ""


def _is_vague(candidate: Candidate) -> bool:
    """A single name, alone or with initials, may as well mean the others who bear it."""
    words = parse_name(candidate.reading.name).words
    names = sum(word.full or (word.minor and word.written.istitle()) for word in words)
    return candidate.name.type in PERSON_TYPES and names < 2


def _shortens(candidate: Candidate, preferred_name: str) -> bool:
    """Whether the match is a variant such as "Muster, A." for "Muster, Anna", or "Faust" for "Urfaust"."""
    if candidate.name.kind == "preferred":
        return False
    matched, preferred = (parse_name(text).words for text in (candidate.name.text, preferred_name))
    if candidate.name.type == "work":
        short, long = (
            "".join(word.plain for word in words if not word.minor) for words in (matched, preferred)
        )
        return short != long and short in long
    own = {word.plain for word in preferred if word.part is not NamePart.QUALIFIER}
    return any(word.initial or word.plain in own for word in matched)
