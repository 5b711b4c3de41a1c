"""Names as people write them, made from real records. Nothing here uses the code that matches them."""

import re
import unicodedata
from collections.abc import Callable
from random import Random
from typing import NamedTuple

import iuliia  # type: ignore[import-untyped]


class Person(NamedTuple):
    id: str
    surname: str
    forename: str
    prefix: str
    born: str
    died: str
    profession: str
    variants: list[str]
    """With the forename first."""

    @property
    def natural(self) -> str:
        return " ".join(filter(None, (self.forename, self.prefix, self.surname)))

    @property
    def heading(self) -> str:
        return f"{self.surname}, {self.forename} {self.prefix}".strip()


class Work(NamedTuple):
    id: str
    title: str
    creator: Person


class Typed(NamedTuple):
    text: str
    name: str = ""
    """The name within the text, forename first, if it is not the record's own."""
    dated: bool = False


def without_accents(text: str) -> str:
    letters = re.sub("[\u0300-\u036fʹʺʿʾ]", "", unicodedata.normalize("NFD", text))
    return unicodedata.normalize("NFC", letters).translate(str.maketrans("øØłŁđĐıħ", "oOlLdDih"))


def _mistyped(name: str, random: Random) -> str:
    """One letter of the longest word left out, added, replaced or swapped; the first letter too."""
    word = max(name.split(), key=len)
    at, letter = random.randrange(len(word) - 1), random.choice("abcdefghijklmnopqrstuvwxyz")
    head, tail = word[:at], word[at:]
    slips = tail[1:], letter + tail, letter + tail[1:], tail[1] + tail[0] + tail[2:]
    return name.replace(word, head + random.choice([slip for slip in slips if slip.lower() != tail.lower()]))


def _with_errors(person: Person, random: Random, *, both: bool) -> Typed | None:
    if min(max(map(len, name.split())) for name in (person.forename, person.surname)) < 4:
        return None
    typed = person._replace(surname=_mistyped(person.surname, random))
    typed = typed._replace(forename=_mistyped(person.forename, random)) if both else typed
    return Typed(random.choice([typed.natural, typed.heading]), typed.natural)


def _replaced(text: str, pairs: str) -> str:
    """Apply "a>b c>d" in one pass and in lower case; an earlier pair wins."""
    table = dict(pair.split(">") for pair in pairs.split())
    return re.sub("|".join(table), lambda found: table[found[0]], text.lower())


_CYRILLIC = (
    "šč>щ ch>х ju>ю ja>я a>а b>б v>в g>г d>д e>е ë>ё ž>ж z>з i>и j>й k>к l>л m>м n>н o>о p>п r>р s>с t>т "
    "u>у f>ф c>ц č>ч š>ш ʺ>ъ y>ы ʹ>ь '>ь ė>э"
)


def _in_cyrillic(person: Person) -> str:
    """The name, if it looks like the scholarly transliteration of a Russian one."""
    name = _replaced(person.natural, _CYRILLIC).title()
    marked = re.search("[ščžʹ]|ij\\b|ja\\b", person.natural.lower())
    return name if marked and re.fullmatch("[а-яё. -]+", name.lower()) else ""


def _respelt(person: Person, spell: Callable[[str], str]) -> Typed | None:
    name = spell(cyrillic) if (cyrillic := _in_cyrillic(person)) else ""
    differs = name and name.lower() != without_accents(person.natural).lower()
    return Typed(name, name) if differs else None


def _in_english(person: Person, random: Random) -> Typed | None:
    scheme = random.choice([iuliia.WIKIPEDIA, iuliia.BGN_PCGN, iuliia.ICAO_DOC_9303, iuliia.YANDEX_MAPS])
    return _respelt(person, scheme.translate)


def _variant(person: Person, random: Random) -> Typed | None:
    name = without_accents(random.choice(person.variants)) if person.variants else ""
    return Typed(name, name) if name else None


def _first_forename(person: Person, _: Random) -> Typed | None:
    name = person._replace(forename=person.forename.split()[0]).natural
    return Typed(name, name) if name != person.natural and "." not in name else None


def _initials(person: Person, _: Random) -> Typed:
    typed = person._replace(forename=" ".join(f"{name[0]}." for name in person.forename.split()))
    return Typed(typed.natural, typed.natural)


def _changed(person: Person, change: Callable[[str], str]) -> Typed | None:
    name = change(person.natural)
    return Typed(name, name) if name.lower() != person.natural.lower() else None


_GERMAN = (
    "ий>i ый>y ье>je ев>ew ое>oje ае>aje кс>x а>a б>b в>w г>g д>d е>e ё>jo ж>sch з>s и>i й>i к>k л>l "
    "м>m н>n о>o п>p р>r с>s т>t у>u ф>f х>ch ц>z ч>tsch ш>sch щ>schtsch ъ> ы>y ь> э>e ю>ju я>ja"
)
_FRENCH = (
    "ий>i ый>y ье>ie ое>oie ае>aie кс>x ги>gui ге>gue а>a б>b в>v г>g д>d е>e ё>io ж>j з>z и>i й>ï к>k л>l "
    "м>m н>n о>o п>p р>r с>s т>t у>ou ф>f х>kh ц>ts ч>tch ш>ch щ>chtch ъ> ы>y ь> э>e ю>iou я>ia"
)
_ARABIC = "ḫ>kh š>sh ǧ>j ġ>gh ṯ>th ḏ>dh ai>ay au>aw"


def _arabic_in_english(person: Person, _: Random) -> Typed | None:
    is_arabic = re.search("[ḫǧġṯḏʿḥṣṭ]", person.natural.lower())
    return (
        _changed(person, lambda name: without_accents(_replaced(name, _ARABIC)).title())
        if is_arabic
        else None
    )


def _one_of_two_surnames(person: Person, random: Random) -> Typed | None:
    surnames = [name for name in re.split("[- ]", person.surname) if len(name) > 3]
    name = f"{person.forename} {surnames[0]}" if len(surnames) == 2 else ""
    return Typed(name, name) if name else None


def _shortened(person: Person, _: Random) -> Typed | None:
    forename = re.sub(r"\b(\w{3}[^\Waeiou])\w{3,}", r"\1.", person.forename)
    return _changed(person, lambda _: person._replace(forename=forename).natural)


def _two_errors(person: Person, random: Random) -> Typed | None:
    if max(map(len, person.surname.split())) < 8:
        return None
    name = person._replace(surname=_mistyped(_mistyped(person.surname, random), random)).natural
    return Typed(name, name)


def _middle_initial(person: Person, random: Random) -> Typed:
    name = person._replace(forename=f"{person.forename} {random.choice('ABCEFHJLMRW')}.").natural
    return Typed(name, name)


def _all_at_once(person: Person, random: Random) -> Typed | None:
    typed = _with_errors(person, random, both=False) if person.born else None
    return typed and Typed(f"Prof. Dr. {without_accents(typed.name)}, geb. {person.born}", typed.name, True)


PersonForm = Callable[[Person, Random], Typed | None]


def _written(*patterns: str) -> PersonForm:
    """One of these patterns, among those for which the person has the facts."""

    def form(person: Person, random: Random) -> Typed | None:
        facts = person._asdict() | {"name": person.natural, "heading": person.heading}
        facts["SURNAME"] = person.surname.upper()
        usable = [text for text in patterns if all(facts[key] for key in re.findall(r"{(\w+)}", text))]
        if not usable:
            return None
        pattern = random.choice(usable)
        return Typed(pattern.format(**facts), dated="{born}" in pattern or "{died}" in pattern)

    return form


PERSON_FORMS: dict[str, PersonForm] = {
    "Heading": _written("{heading}"),
    "Forename first": _written("{name}"),
    "Surname first, no comma": _written("{surname} {forename}", "{SURNAME} {forename}"),
    "Variant name without accents": _variant,
    "First forename only": _first_forename,
    "Initials": _initials,
    "Academic titles": _written(
        "Prof. Dr. {name}", "Dr. phil. {name}", "Dr. {name}", "{heading}, Dr. med.", "{name}, PhD"
    ),
    "Life dates": _written("{heading}, {born}-{died}", "{name} ({born}–{died})", "{heading} ({born}-)"),
    "Year of birth": _written("{name} (*{born})", "{name} (geb. {born})", "{name} (b. {born})"),
    "Profession": _written("{name} ({profession})", "{name}, {profession}"),
    "A typing error in the surname": lambda person, random: _with_errors(person, random, both=False),
    "A typing error in both names": lambda person, random: _with_errors(person, random, both=True),
    "English spelling of a transliteration": _in_english,
    "Cyrillic for a transliteration": lambda person, _: _respelt(person, str),
    "German spelling of a transliteration": lambda person, _: _respelt(
        person, lambda name: _replaced(name, _GERMAN).title()
    ),
    "English spelling of an Arabic name": _arabic_in_english,
    "Letters lost to a wrong encoding": lambda person, random: _changed(
        person, lambda name: re.sub(r"[^ -~]", random.choice("?\ufffd"), name)
    ),
    "Misread by OCR": lambda person, _: _changed(
        person, lambda name: _replaced(name, "rn>m m>rn li>h ü>ii").title()
    ),
    "One of two surnames": _one_of_two_surnames,
    "Forenames cut short": _shortened,
    "Address or affiliation": _written(
        "{name} <post@example.org>", "{name} (Universität Wien)", "{name}, Berlin", "{name} et al."
    ),
    "Title, typing error and year together": _all_at_once,
    "Two typing errors in a long surname": _two_errors,
    # The matching was not tried on the following, or changed for them, before they were measured.
    "French spelling of a transliteration": lambda person, _: _respelt(
        person, lambda name: _replaced(name, _FRENCH).title()
    ),
    "Capitals, umlauts spelt out": lambda person, _: _changed(
        person, lambda name: _replaced(name, "ä>ae ö>oe ü>ue ß>ss").upper()
    ),
    "Particle before the surname": _written(
        "{prefix} {surname}, {forename}", "{prefix} {surname} {forename}"
    ),
    "Part of a file name": _written("{surname}_{forename}_{born}", "{forename}-{surname}-{born}-{died}"),
    "A middle initial that the record lacks": _middle_initial,
}

WORK_FORMS = {
    "Title / Author": ["{title} / {name}", "{title} / {heading}", "{title} / {surname}"],
    "Author: Title": ["{heading}: {title}", "{name}: {title}", "{surname} {title}"],
}
