"""The ways to read a query: as it stands, and as a name with titles, dates, an id or a creator around it."""

import html
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace

from gnd2rdf.model.name_words import words
from gnd2rdf.search.matching import forms
from gnd2rdf.search.matching.dates import Dates, statements
from gnd2rdf.search.matching.lifetimes import LONGEST_LIFE
from gnd2rdf.search.matching.names import BRACKETS, LOST_LETTER, MAX_WORDS, PERSON_TYPES, WORDS, parse_name
from gnd2rdf.search.matching.titles import TITLE_WORDS, is_title_or_role, without_ranks, without_titles
from gnd2rdf.store.embedded.name_index.external_ids import find_external_id

_LONGEST_QUERY = 1_000
_CREATOR_WORDS = 7
_MOST_CREATORS = 4
_GND_ID = re.compile(
    r"(?:\(DE-588\)|(?:https?://d-nb\.info/)?\bgnd(?:-ID)?[/: ])\s*(\d{1,11}(?:-?[\dX])?)\b", re.I
)
_SLASH = re.compile(r"\s/\s*|/\s")
_INITIALS = re.compile(r"(?<!\S)(?![IVX]+\b)[A-Z]{2,3}(?![^\s,])")
_OTHER_NAME = re.compile(rf"[ ,;(](?:{'|'.join(WORDS['other name'])}|née|später|Pseud|Pseudonym)\b[.:]* ")
_HAS_ADDITION = re.compile(r"[\d(\[<]|\w\.\s?\w\.\W*$").search
_MARKERS = TITLE_WORDS | WORDS["other name"]
_AFTER_CREATOR = re.compile(r"(?:[:–—]| -|\w\w\w\.)$").search
_BEFORE_CREATOR = re.compile(r"by |[(–—]|- ").match
_GENITIVE = re.compile(r"(?<=\w\w)['’]?s$").search
_LAST_WORD = re.compile(r" (?:\w\. ?\w\.?|\w+\.?)$").search
_LOST_LETTERS = re.compile(r"\ufffd|(?<=[^\W\d])\?|\?(?=\??[^\W\d])")
_NO_WORKS = (*PERSON_TYPES, "body", "conference", "place", "subject")
_EDGES = " ,;:|/–—-"


@dataclass(frozen=True, slots=True)
class QueryReading:
    name: str
    dates: Dates = field(default_factory=Dates)
    remarks: tuple[str, ...] = ()
    """Other words about the bearer, such as a profession or a place."""
    creator: str = ""
    ids: tuple[str, ...] = ()
    types: tuple[str, ...] = ()
    """The record types for which it makes sense; none stands for all."""
    guess: bool = False
    """It counts only for a record that confirms what it took out of the name."""
    doubtful: bool = False
    """It makes no sure match."""
    loose: bool = True
    """Worth the search for names that are only similar."""
    likelihood: float = 1
    """A factor for the score."""


def other_readings(text: str) -> list[QueryReading]:
    """The readings besides the literal one, the likeliest first."""
    bare = _without_additions(text)
    others = [bare] if bare.name.replace(" ", "") != text.strip(_EDGES).replace(" ", "") else []
    title, *statements_of_responsibility = _SLASH.split(text)
    work = QueryReading(title, creator="; ".join(statements_of_responsibility), types=("work",))
    if creators_in(work.creator):
        others = [*(replace(other, loose=False) for other in others), work]
    of_work = work if creators_in(work.creator) else replace(bare, types=("work",))
    heading = replace(
        bare, name=forms.with_commas(bare.name), types=bare.types or _NO_WORKS, loose=bool(bare.dates)
    )
    if " / " in text and heading.name != bare.name:
        others.append(bare := heading)
    if ";" in bare.name.strip(_EDGES):
        # Other names follow a semicolon.
        name, _, rest = bare.name.partition(";")
        others.append(
            bare := replace(bare, name=name.strip(), remarks=(*bare.remarks, rest), types=PERSON_TYPES)
        )
    rewritten = (
        replace(bare, name=without_ranks(bare.name), types=PERSON_TYPES, likelihood=0.97),
        replace(bare, name=forms.with_ordinal_behind(bare.name), types=("conference", "body"), loose=False),
    )
    others += [one for one in rewritten if one.name != bare.name]
    weaker = [one for one in _weaker_readings(text, bare) if one.name != bare.name]
    weaker += [one for one in _weaker_titles(of_work) if one.name != of_work.name]
    others += [replace(one, doubtful=True, likelihood=min(one.likelihood, 0.97)) for one in weaker]
    return [other for other in others if other.ids or parse_name(other.name).words]


def _weaker_titles(work: QueryReading) -> Iterator[QueryReading]:
    if work.creator:
        yield replace(work, name=forms.with_other_numerals(work.name), loose=False)
    works = [work]
    creator, colon, rest = work.name.partition(": ")
    if colon and not work.creator and creator.count(" ") < _CREATOR_WORDS:
        works.append(replace(work, name=rest, creator=creator, guess=True))
    for one in works:
        for number, title in enumerate(forms.without_subtitle(one.name)):
            yield replace(one, name=title, loose=False, likelihood=0.9 - 0.03 * number)


def _weaker_readings(text: str, bare: QueryReading) -> Iterator[QueryReading]:
    """Each of these drops or changes something that may matter."""
    yield replace(bare, name=_LOST_LETTERS.sub(LOST_LETTER, bare.name))
    yield replace(bare, name=_with_spaced_initials(bare.name), types=PERSON_TYPES)
    yield replace(bare, name=_without_legal_form(bare.name), types=("body",), loose=False)
    yield replace(bare, name=forms.with_other_numerals(bare.name), loose=False)
    name, comma, remark = bare.name.rpartition(",")
    if comma and sum(word.full for word in parse_name(name).words) > 1 and words(remark):
        yield replace(bare, name=name, remarks=(*bare.remarks, remark), guess=True, loose=False)
    if (cut := forms.up_to_last_aside(text)) != text:
        yield replace(
            _without_additions(cut), dates=bare.dates, types=PERSON_TYPES, loose=False, likelihood=0.8
        )
    # The record may have only the other name.
    for after in _OTHER_NAME.split(text)[1:_MOST_CREATORS]:
        other = re.split(r"[;()]|\d", after)[0].strip(_EDGES)
        if sum(word.full for word in parse_name(other).words) > 1:
            yield QueryReading(other, bare.dates, types=PERSON_TYPES, loose=False, likelihood=0.8)


def as_title_and_creator(text: str) -> Iterator[QueryReading]:
    """Guesses: each way to cut a query into a title and, before or after it, a person's name."""
    chunks = text.split()[:MAX_WORDS]
    for cut in range(1, len(chunks)):
        front, back = " ".join(chunks[:cut]), " ".join(chunks[cut:])
        cuts = [(front, back), (back, front)]
        if genitive := _GENITIVE(front):
            cuts.append((back, front[: genitive.start()]))  # "Goethes Faust"
        # Without a sign between them, the two may as well be a forename and a surname.
        doubtful = not _AFTER_CREATOR(front) and not _BEFORE_CREATOR(back)
        for title, creator in cuts:
            if creator.count(" ") < _CREATOR_WORDS:
                yield QueryReading(
                    title.strip(_EDGES),
                    creator=creator,
                    types=("work",),
                    guess=True,
                    doubtful=doubtful,
                    loose=False,
                    # "Anna Muster" means a person sooner than the work "Anna" by Muster.
                    likelihood=0.8 if doubtful else 1,
                )


def creators_in(text: str) -> list[str]:
    """The bare names in "Prof. Anna Muster (Hrsg.); Otto Beispiel (*1950)"."""
    text = text.strip(_EDGES)
    text = text[1:-1] if BRACKETS.fullmatch(text) else text
    names = re.split(r";|&| (?:und|and) (?!zu )", BRACKETS.sub(" ", text))
    return [bare for name in names[:_MOST_CREATORS] if words(bare := _without_additions(name).name)]


def repaired(text: str) -> str:
    """Undo what exports do to text: HTML's entities, and UTF-8 read as Windows-1252."""
    text = html.unescape(text[:_LONGEST_QUERY]) if ";" in text else text[:_LONGEST_QUERY]
    with suppress(UnicodeError):
        text = text.encode("cp1252").decode()
    return " ".join(text.encode(errors="replace").decode().split())


def _without_additions(text: str) -> QueryReading:
    """Take ids, brackets, dates and titles out of a name."""
    if not _HAS_ADDITION(text) and _MARKERS.isdisjoint(word.plain for word in parse_name(text).words):
        return QueryReading(text.strip(_EDGES))
    text, ids = _without_ids(text)
    pieces = BRACKETS.split(text)
    name, tail, guess = _cut_at_dates(" ".join(pieces[::2]))
    name, *other_names = _OTHER_NAME.split(name, maxsplit=1)
    dates, remarks = _read_asides([*(piece[1:-1] for piece in pieces[1::2]), tail, *other_names])
    untitled, doubtful = without_titles(name.strip(_EDGES))
    telling = tuple(remark for remark in remarks if not is_title_or_role(remark))
    reading = QueryReading(untitled, dates, telling, ids=ids, guess=guess)
    if len(left := words(untitled)) == len(words(name)) and telling == remarks:
        return reading
    # "Professor Unrat" is not the subject "Unrat", and "Dr. Faustus" need not be the person "Faustus".
    doubtful = doubtful or len(left) < 2
    return replace(reading, types=PERSON_TYPES, doubtful=doubtful, likelihood=0.97 if doubtful else 1)


def _without_ids(text: str) -> tuple[str, tuple[str, ...]]:
    ids = []
    while found := find_external_id(text):
        ids.append(f"{found[0].scheme} {found[0].number}")
        text = found[1]
    return _GND_ID.sub(" ", text), (*ids, *_GND_ID.findall(text))


def _cut_at_dates(text: str) -> tuple[str, str, bool]:
    """The name, what follows from its first date on, and whether that date may be just a number."""
    for start, _, dates, unmistakable in statements(text):
        after_sign = text[:start].rstrip().endswith((",", "|", "/", ":", ";"))
        is_century = any(span.last - span.first >= 100 for span in dates.spans)
        set_off = after_sign and (is_century or not dates.during)
        has_year = any(span.last >= 1000 for span in dates.spans)
        if start and (unmistakable or has_year or set_off):
            return (
                text[:start],
                text[start:],
                not (unmistakable or (set_off and (is_century or _is_a_life(dates)))),
            )
    return text, "", False


def _is_a_life(dates: Dates) -> bool:
    """As 725-783 is, where 1-5 and 100-110 may be the numbers of works."""
    years = [span.last for span in dates.begin + dates.end]
    return len(years) == 2 and years[0] > 100 and 15 < years[1] - years[0] <= LONGEST_LIFE


def _read_asides(asides: list[str]) -> tuple[Dates, tuple[str, ...]]:
    """The dates in the texts around a name, and what else they say."""
    found, remarks = Dates(), []
    for aside in asides:
        for start, stop, dates, unmistakable in reversed(list(statements(aside))):
            # In "(3 : 1964 : Kassel)" the 3 is no year.
            if unmistakable or not dates.during or abs(dates.during[0].last) > 99:
                found = dates.joined(found)
                aside = f"{aside[:start]} {aside[stop:]}"
        if any(not word.minor for word in parse_name(aside).words):
            remarks.append(aside)
    return found, tuple(remarks)


def _without_legal_form(name: str) -> str:
    """`Muster` for `Muster GmbH` and `Muster e. V.`."""
    found = _LAST_WORD(name)
    is_form = found and "".join(word[0] for word in words(found[0])) in WORDS["legal form"]
    return name[: found.start()].strip(_EDGES) if found and is_form else name


def _with_spaced_initials(name: str) -> str:
    """`Goethe J. W.` for `Goethe JW`."""
    return name if name.isupper() else _INITIALS.sub(lambda found: ". ".join(found[0]) + ".", name)
