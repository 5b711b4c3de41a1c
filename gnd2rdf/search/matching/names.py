"""A name taken apart for comparing: its words, and where each stands."""

import re
import unicodedata
from collections.abc import Iterable
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from gnd2rdf.model.name_words import ARTICLES, Word, as_written, is_syllabic, words
from gnd2rdf.model.vocab import table

MAX_WORDS = 40
LOST_LETTER = "ʔ"
"""Put for the ? in "M?ller", so that the word stays whole."""
_LONGEST_NAME = 900
PERSON_TYPES = ("person", "name", "family")

WORDS = {row["kind"]: frozenset(row["words"].split()) for row in table("search-words")}
"""Titles, roles, particles and the like, by kind."""

BRACKETS = re.compile(r"(\([^()]*\)|<[^<>]*>|\[[^\[\]]*\])")
_MINOR = ARTICLES | WORDS["particle"]
_NUMBER = re.compile(r".*\d.*|[ivx]{2,}").fullmatch
_SIGN = re.compile(r"[^\w\s]")
_MINUS = re.compile(r"\b[A-Z]\w?-$|(?<!\S)-\d").search
_NO_SIGNS = frozenset("<>|¬^`´¨¯˜")


class NamePart(IntEnum):
    """Where a word stands. In a person's heading: Surname, Forename, Addition (Qualifier)."""

    HEAD = 0
    AFTER_COMMA = 1
    ADDITION = 2
    QUALIFIER = 3


class NameWord(NamedTuple):
    forms: Word
    written: str
    """With its case and accents."""
    part: NamePart
    minor: bool
    """An article or particle."""
    initial: bool
    number: bool

    @property
    def plain(self) -> str:
        return self.forms[0]

    @property
    def full(self) -> bool:
        return not (self.minor or self.initial)


class ParsedName(NamedTuple):
    text: str
    words: tuple[NameWord, ...]
    signs: str
    """Such as the ++ of C++."""

    @property
    def has_comma(self) -> bool:
        return is_inverted(self.words)


def is_inverted(words: Iterable[NameWord]) -> bool:
    """Whether a word stands after the comma, as in "Muster, Anna"."""
    return any(word.part is NamePart.AFTER_COMMA for word in words)


@lru_cache(maxsize=20_000)
def parse_name(text: str) -> ParsedName:
    text, beyond = text[:_LONGEST_NAME], text[_LONGEST_NAME:]
    found: list[NameWord] = []
    part = NamePart.HEAD
    for position, piece in enumerate(BRACKETS.split(text.replace("，", ",").replace("،", ","))):
        if position % 2:
            found += _words(piece, NamePart.QUALIFIER)
            continue
        for number, segment in enumerate(piece.split(",")):
            if number and found and part < NamePart.ADDITION:
                part = NamePart(part + 1)
            found += _words(segment, part)
    if all(word.part is NamePart.QUALIFIER for word in found):
        found = [word._replace(part=NamePart.HEAD) for word in found]
    signs = "".join(filter(_is_sign, _SIGN.findall(unicodedata.normalize("NFKC", text))))
    signs += "-" * bool(_MINUS(text))
    # What is too much to compare word by word has to be the same to the letter, as signs have.
    rest = "".join(word.plain for word in found[MAX_WORDS:]) + beyond
    return ParsedName(text, tuple(found[:MAX_WORDS]), signs + rest)


def _words(text: str, part: NamePart) -> list[NameWord]:
    return [word for written in as_written(text) for word in _word(written, part, f"{written}." in text)]


@lru_cache(maxsize=20_000)
def _word(written: str, part: NamePart, abbreviated: bool) -> list[NameWord]:
    found = []
    for forms in words(written):
        letter = len(forms[0]) == 1 and forms[0].isalpha() and not is_syllabic(forms[0])
        # "A." is an initial, and "Ős" only folds to an article.
        minor = forms[0] in _MINOR and (written.islower() or written.isascii())
        minor = minor and not (letter and (abbreviated or written.isupper()))
        found.append(NameWord(forms, written, part, minor, letter and not minor, bool(_NUMBER(forms[0]))))
    return found


def _is_sign(character: str) -> bool:
    return character in "#%*§&!" or (unicodedata.category(character)[0] == "S" and character not in _NO_SIGNS)


def accents(written: str) -> set[tuple[int, str]]:
    """The accents and special letters of a word, each with the number of letters before it."""
    found, letters = set(), 0
    for character in unicodedata.normalize("NFD", written.lower()):
        if unicodedata.combining(character) or character in "øłđðħŧßı":
            found.add((letters, character))
        letters += unicodedata.category(character) in ("Ll", "Lo")
    return found
