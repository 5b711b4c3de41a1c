"""How to ask the name index for the names that a query may mean."""

from collections.abc import Iterator
from itertools import pairwise

from gnd2rdf.model.name_words import Word, signed_words, signs_word
from gnd2rdf.search.matching.names import MAX_WORDS, WORDS, NamePart, NameWord, ParsedName
from gnd2rdf.search.matching.spellings import Spellings
from gnd2rdf.store.embedded.name_index import Condition, NameIndex
from gnd2rdf.store.embedded.name_index.layout import INDEXED_PREFIX

_VARIED_WORDS = 6
"""Only so many words of a long name are tried in other spellings, or left out."""


def _full_words(name: ParsedName) -> list[NameWord]:
    """The words that a name must have."""
    full = [word for word in name.words if word.full]
    if len(full) == 1:
        # In "Le, Anna" and "Anna Le" the article is the surname.
        rest = name.words if name.has_comma else name.words[1:]
        full += [word for word in rest if word.minor and word.written.istitle()][:1]
    return full or list(name.words)


def having_all(name: ParsedName) -> Condition:
    """The names that have every word of this one but its particles; an initial may be written out."""
    if not name.words:
        return Condition([(word,) for word in signs_word(name.text).split()])
    full = _full_words(name)
    initials = [word.forms for word in name.words if word.initial and word not in full]
    signed = [(word,) for word in signed_words(name.text)[:MAX_WORDS]]
    return Condition([word.forms for word in full] + signed, initials)


def having_surname(name: ParsedName, spellings: Spellings) -> Word:
    """The spellings of which a name must have one to share the surname, or one of two surnames."""
    head = [word for word in name.words if word.full and word.part is NamePart.HEAD and not word.number]
    surnames = head[:2] if name.has_comma else head[-1:]
    return tuple(form for word in surnames for form in _varied(word, spellings))


def looser(name: ParsedName, index: NameIndex, spellings: Spellings) -> Iterator[Iterator[Condition]]:
    """Yield rounds of conditions, each round looser than the one before."""
    full = [word for word in _full_words(name) if word.part is not NamePart.QUALIFIER] or _full_words(name)
    known = set(index.known_words([form for word in full for form in word.forms]))
    unknown = [at for at, word in enumerate(full) if known.isdisjoint(word.forms) and not word.number]
    # A lone surname has too many similar names, unless an initial narrows them down.
    initial = [
        word.forms + tuple(spellings.respelt(word))
        for word in name.words
        if word.initial and word not in full and len(full) == 1
    ][:1]
    for conditions in (
        _one_word_differs(name, full, unknown, index, spellings),
        _all_words_differ(full, spellings),
        _one_word_is_missing(full, unknown, spellings),
    ):
        yield (Condition(words, [*prefixes, *initial]) for words, prefixes in conditions)


def _varied(word: NameWord, spellings: Spellings) -> Word:
    return tuple(dict.fromkeys([*word.forms, *spellings.respelt(word), *spellings.mistyped(word)]))


def _beginning(word: NameWord, length: int) -> Word:
    return tuple({form[:length] for form in word.forms})


def _one_word_differs(
    name: ParsedName, full: list[NameWord], unknown: list[int], index: NameIndex, spellings: Spellings
) -> Iterator[Condition]:
    forms = [word.forms for word in full]
    if not unknown and Condition(forms, []) != having_all(name):
        yield Condition(forms)
    # A word that no name has must be the one that differs.
    suspects = unknown or range(min(len(full), _VARIED_WORDS))
    for at in suspects if len(unknown) < 2 else ():
        if others := tuple(form for form in _varied(full[at], spellings) if form not in forms[at]):
            yield Condition([*forms[:at], others, *forms[at + 1 :]])

    # "Univ. Wien"
    short = [word for word in full if f"{word.written}." in name.text and not word.number]
    if short and len(full) > 1:
        whole = [word.forms for word in full if word not in short]
        yield Condition(whole, [_beginning(word, INDEXED_PREFIX) for word in short])

    # "Hans Peter" and "Hanspeter", "De Gaulle" and "DeGaulle"
    words = name.words[: _VARIED_WORDS + 1]
    joined = {one.plain + other.plain: (one, other) for one, other in pairwise(words)}
    for word in index.known_words(joined):
        yield Condition([(word,), *(other.forms for other in full if other not in joined[word])])
    for at in unknown[:2]:
        text = full[at].plain
        cuts = [(text[:cut], text[cut:]) for cut in range(2, min(len(text) - 1, 20))]
        halves = set(index.known_words([half for cut in cuts for half in cut]))
        for head, tail in (cut for cut in cuts if halves.issuperset(cut)):
            yield Condition([*forms[:at], (head,), (tail,), *forms[at + 1 :]])


def _all_words_differ(full: list[NameWord], spellings: Spellings) -> Iterator[Condition]:
    if len(full) > 1:
        varied = [_varied(word, spellings) for word in full[:_VARIED_WORDS]]
        yield Condition(varied + [word.forms for word in full[_VARIED_WORDS:]])


def _one_word_is_missing(
    full: list[NameWord], unknown: list[int], spellings: Spellings
) -> Iterator[Condition]:
    """The record has one word as an initial, with two typing errors, or not at all."""
    kept = [(at, word) for at, word in enumerate(full) if word.plain not in WORDS["generation"]]
    forms = [_varied(word, spellings) if at in unknown[:_VARIED_WORDS] else word.forms for at, word in kept]
    if 1 < len(forms) < len(full):
        yield Condition(forms)
    for at, (_, word) in enumerate(kept[:_VARIED_WORDS]):
        others = forms[:at] + forms[at + 1 :]
        if len(others) > 1:
            yield Condition(others)
        elif not word.number:
            if others:
                similar = spellings.mistyped_twice(word, others) if kept[at][0] in unknown else ()
                yield Condition([*others, _beginning(word, 1) + similar])
            yield Condition(others, [_beginning(word, 3 if others else INDEXED_PREFIX)])
    if len(forms) > 2:
        # The surname with the first forename alone, or with its initial.
        words = [word for _, word in kept]
        surname = next((word for word in reversed(words) if word.part is NamePart.HEAD), words[0])
        forename = next((word for word in words if word.part is NamePart.AFTER_COMMA), words[0])
        yield Condition([surname.forms, forename.forms + _beginning(forename, 1)])
