"""Made-up GND entities for benchmarks, with distinct names and links that resolve.

An entity follows from its number and the seed alone, and links only to earlier ones. So a larger file
begins with the records of a smaller one. Only the first CLOSED entities have the RARE values, and only
they link to each other: a query for one of these has the same answer at every size.

With `namesakes`, the names of persons and works are skewed as real ones are. Of ten million entities,
over two thousand then bear the commonest name, and one in fifty has had another merged into it.
"""

from dataclasses import dataclass, field
from functools import lru_cache
from random import Random

CLOSED = 1000
RARE = {"language": "geo", "script": "Geor", "code": "nawi", "institution": "DE-12", "born": "1100"}

# One round of record types, near the GND's own shares: subject, place, bodies, conference, persons, works.
_TYPES = "sgbpppbpppupppbpppfu"
_SYLLABLES = [
    start + vowel + end
    for start in ("b", "d", "f", "g", "h", "k", "l", "m", "n", "r", "s", "t", "w", "sch", "br", "st")
    for vowel in ("a", "e", "i", "o", "u", "ä", "ei", "au")
    for end in ("", "n")
]
_CYRILLIC = str.maketrans("abcdefghiklmnorstuwäABDFGHKLMNRSTW", "абцдефгхиклмнорстувэАБДФГХКЛМНРСТВ")
_GEORGIAN = str.maketrans("abcdefghiklmnorstuwä", "აბცდეფგჰიკლმნორსტუვე")
_BODIES = ("Verein", "Institut", "Gesellschaft", "Museum", "Verlag", "Stiftung")
_COUNTRIES = ("XA-DE", "XA-DE", "XA-DE", "XA-AT", "XA-CH", "XA-FR", "XA-IT", "XD-US")
_ENTITY_CODES = {"p": "piz", "b": "kiz", "f": "vie", "g": "gik", "s": "saz", "u": "wit"}
_CATEGORIES = {"p": "12.2p", "b": "6.7", "f": "2.1", "g": "16.5", "s": "4.1", "u": "12.2p"}
# For each record type: the $4 code, the target's type, and the share of records with such a link.
_LINKS = {
    "p": [("berc", "s", 0.9), ("beru", "s", 0.6), ("ortg", "g", 0.5), ("affi", "b", 0.4), ("bezf", "p", 0.2)],
    "b": [("orta", "g", 0.9), ("obin", "s", 0.4), ("adue", "b", 0.3)],
    "f": [("ortv", "g", 1.0), ("vera", "b", 0.4)],
    "g": [("obpa", "g", 0.7)],
    "s": [("obal", "s", 0.9), ("vbal", "s", 0.2)],
    "u": [("aut1", "p", 1.0), ("obin", "s", 0.5)],
}
_SPREADS = 2**0.5, 3**0.5
"""The fractions of their multiples are spread evenly, and independently of each other."""
_MERGED = 50_000_000
_ABSENT = 90_000_000
_SHARE_OF_BROKEN_LINKS = 0.001


@dataclass
class Variant:
    name: str
    code: str = ""
    script: str = ""
    language: str = ""
    institution: str = ""


@dataclass
class Entity:
    number: int
    namesakes: bool
    type: str
    entity_code: str
    category: str
    country: str
    level: str
    variants: list[Variant] = field(default_factory=list)
    links: list[tuple[str, int]] = field(default_factory=list)
    """The $4 code and the target's number."""
    dates: tuple[str, str, str] | None = None
    """Start, end and $4 code."""
    note: str = ""
    source: str = ""
    former_id: str = ""


def type_of(number: int) -> str:
    return _TYPES[number % len(_TYPES)]


def first_of(type: str) -> int:
    """The number of the first entity of a type, which has the most links among the first CLOSED."""
    return _TYPES.index(type)


@lru_cache(maxsize=1 << 16)
def id_of(number: int) -> str:
    """A GND id with its check digit, which is also the record's IDN."""
    digits = str(150_000_000 + number)
    total = sum(int(digit) * weight for weight, digit in enumerate(reversed(digits), 2))
    return digits + "0123456789X"[-total % 11]


@lru_cache(maxsize=1 << 16)
def name_of(number: int, namesakes: bool = False) -> str:
    """The preferred name. Without `namesakes`, no two entities have the same."""
    type = type_of(number)
    if namesakes and type == "p":
        return person_name(_rank(number * _SPREADS[0], 6, 2_000_000), _rank(number * _SPREADS[1], 4, 20_000))
    if namesakes and type == "u" and number % 3 == 0:
        return f"{_word(_rank(number * _SPREADS[0], 5, 500_000), 3)}lieder"
    if type == "p":
        # Neighbours share a surname, and differ in their forenames.
        return f"{_word(number // 8, 3)}, {_word(number % 4096, 2)}"
    word = _word(number, 3)
    if type == "b":
        return f"{_BODIES[number % len(_BODIES)]} {word}"
    return {"f": f"Tagung {word}", "g": f"{word}heim", "s": f"{word}kunde"}.get(
        type, f"{word} und {word}s Weg"
    )


def person_name(surname: int, forename: int) -> str:
    """The name with these ranks; 0 is the commonest."""
    return f"{_word(surname, 3)}, {_word(forename, 2)}"


def _rank(position: float, flatness: int, ranks: int) -> int:
    """Zipf's law: a rank comes up in proportion to 1 / (rank + flatness)."""
    return int(flatness * (ranks / flatness) ** (position % 1)) - flatness


@lru_cache(maxsize=1 << 16)
def _word(number: int, syllables: int) -> str:
    """A word for each number below 256 to the power of `syllables`, in no alphabetical order."""
    scrambled = (number * 2_654_435_761 + 12_345) % 256**syllables
    return "".join(_SYLLABLES[scrambled >> 8 * place & 255] for place in range(syllables)).capitalize()


def entity(number: int, seed: int = 1, namesakes: bool = False) -> Entity:
    random, type = Random(seed << 32 | number), type_of(number)
    level = random.choice("1133346")
    country = random.choice(_COUNTRIES)
    made = Entity(number, namesakes, type, _ENTITY_CODES[type], _CATEGORIES[type], country, level)
    made.variants = _variants(number, name_of(number, namesakes), random)
    if namesakes and number % 50 == 7:
        made.former_id = id_of(_MERGED + number)
    for code, target_type, share in _LINKS[type]:
        if random.random() < share and (target := _target(number, target_type, random)) is not None:
            made.links.append((code, target))
    year = int(RARE["born"]) if number < CLOSED and number % 30 == 3 else random.randrange(1500, 1995)
    if type == "p" and random.random() < 0.8:
        made.dates = (str(year), str(year + random.randrange(30, 90)) if year < 1930 else "", "datl")
    elif type == "b" and random.random() < 0.5:
        made.dates = (str(year), "", "datb")
    if random.random() < 0.6 or not made.links:
        made.note = " ".join(_word(random.randrange(3000), 2) for _ in range(random.randrange(3, 14)))
    made.source = f"Lexikon {_word(random.randrange(200), 2)}, Band {random.randrange(1, 30)}"
    return made


def _variants(number: int, name: str, random: Random) -> list[Variant]:
    type = type_of(number)
    first, comma, forename = name.partition(", ")

    def other() -> str:
        return f"{first}{comma}{forename} {_word(random.randrange(4096), 2)}"

    variants = [Variant(other()) for _ in range(min(int(random.expovariate(0.4)), 40))]
    if type == "p" and random.random() < 0.4:
        variants.append(Variant(f"{first}, {forename[0]}."))
    if random.random() < 0.03 and type != "s":
        variants.append(Variant(other(), code="pseu" if type == "p" else "nafr"))
    if random.random() < 0.02:
        variants.append(Variant(name.translate(_CYRILLIC), script="Cyrl", language="rus"))
    if random.random() < 0.02:
        variants.append(Variant(other(), institution="DE-576"))
    if number < CLOSED and number % 30 == 3 and type == "p":
        georgian = name.lower().translate(_GEORGIAN)
        variants.append(Variant(georgian, script=RARE["script"], language=RARE["language"]))
        variants.append(Variant(other(), RARE["code"], institution=RARE["institution"]))
    return list({variant.name: variant for variant in variants}.values())


def _target(number: int, type: str, random: Random) -> int | None:
    """An earlier entity of this type. The earliest get the most links, as common professions do."""
    rounds = len(_TYPES)
    start = 0 if number < CLOSED else CLOSED
    if random.random() < _SHARE_OF_BROKEN_LINKS:
        return _ABSENT + number // rounds * rounds + first_of(type)
    target = start + int((number - start) * random.random() ** 3) // rounds * rounds + first_of(type)
    return target if target < number else None
