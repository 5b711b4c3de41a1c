"""Decides whether the triples about one record are one version of it or several."""

from collections.abc import Iterable
from itertools import groupby

from gnd2rdf.model.terms import LABEL, TYPE, is_literal, term
from gnd2rdf.model.vocab import table

Run = list[tuple[bool, str, str]]
"""Neighbouring triples of one record: whether the subject is its /about node, predicate and object."""
Version = tuple[int, Run]
"""The number of the run in which a version begins, and all its triples."""

_DESCRIBED_BY = term("wdrs:describedby")
# Each version of a record has these properties once.
_IDENTITY = {_DESCRIBED_BY, term("gndo:gndIdentifier"), term("skos:notation")}
_NAMES = {term(f"gndo:preferredName{row['suffix']}") for row in table("record-types")}
_ONCE = {*_IDENTITY, *_NAMES, *map(term, ("skos:prefLabel", "gndo:preferredName"))}
# DNB's older RDF gives each link's target its preferred name.
_LABELS = {LABEL, *_NAMES}


def in_one_file(runs: Iterable[tuple[int, Run]]) -> list[Version]:
    """The versions in a file's numbered runs of a record. In doubt there is one, as RDF itself has it."""
    pieces = [(number, piece) for number, run in runs for piece in _cut(run)]
    if len(pieces) == 1:
        return pieces
    # Records that link to this one may each have brought a label for it.
    labels = [triple for _, piece in pieces if is_only_labels(piece) for triple in piece]
    versions = [(number, piece) for number, piece in pieces if not is_only_labels(piece)]
    if versions and all(_is_whole(piece) for _, piece in versions):
        versions[-1][1].extend(labels)
        return versions
    return [(pieces[0][0], [triple for _, piece in pieces for triple in piece])]


def is_only_labels(run: Run) -> bool:
    return all(predicate in _LABELS and not about and is_literal(value) for about, predicate, value in run)


def across_files(files: list[list[Version]]) -> list[Version]:
    """Join what one file has of a record to what the file before has, unless both are whole versions."""
    versions, *later_files = _without_outdated_names(files)
    stated = _stated(versions[-1][1]) if later_files else set()
    for first, *others in later_files:
        own = _stated(first[1])
        if TYPE in own & stated and len(own & stated) > 1:
            versions.append(first)
            stated = own
        else:
            versions[-1][1].extend(first[1])
            stated |= own
        if others:
            versions += others
            stated = _stated(others[-1][1])
    return versions


def _without_outdated_names(files: list[list[Version]]) -> list[list[Version]]:
    """If one file has the record with its name, what links in other files call it is no second name."""
    if len(files) > 1 and any(_is_named_record(run) for versions in files for _, run in versions):
        return [versions for versions in files if any(p not in _NAMES for _, p, _ in versions[0][1])]
    return files


def _is_named_record(run: Run) -> bool:
    stated = _stated(run)
    return TYPE in stated and bool(stated & _IDENTITY) and bool(stated & _NAMES)


def _stated(run: Run) -> set[str]:
    return {
        predicate for about, predicate, _ in run if not about and (predicate == TYPE or predicate in _ONCE)
    }


def _identity(piece: Run) -> list[str]:
    return [predicate for about, predicate, _ in piece if predicate in _IDENTITY and not about]


def _cut(run: Run) -> list[Run]:
    """Split a run into versions of its record. One starts at an rdf:type if the identity then recurs."""
    identity = _identity(run)
    if len(identity) == len(set(identity)):
        return [run]
    starts = [n for n in range(1, len(run)) if run[n][:2] == (False, TYPE) != run[n - 1][:2]]
    pieces: list[Run] = []
    stated: set[str] = set()
    for start, end in zip([0, *starts], [*starts, len(run)], strict=True):
        fragment = run[start:end]
        own = set(_identity(fragment))
        if pieces and own.isdisjoint(stated):
            pieces[-1] += fragment
            stated |= own
        else:
            pieces.append(fragment)
            stated = own
    return pieces


def _is_whole(piece: Run) -> bool:
    identity = _identity(piece)
    about_blocks = sum(about for about, _ in groupby(triple[0] for triple in piece))
    return (
        (piece[0][1] == TYPE or piece[0][1] in _IDENTITY)
        and len(identity) == len(set(identity)) > 0
        and about_blocks == (_DESCRIBED_BY in identity)
    )
