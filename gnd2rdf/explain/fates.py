"""The fate of a subfield, judged by what the mapping gives without it or with another value."""

from collections import Counter, defaultdict
from typing import NamedTuple

from gnd2rdf.dialects.left_out import reason_left_out
from gnd2rdf.explain.trials import Trials
from gnd2rdf.explain.twins import find_twin
from gnd2rdf.model.authority import Unmapped
from gnd2rdf.model.name_strings import without_marks
from gnd2rdf.model.options import MappingOptions
from gnd2rdf.model.subfield_codes import code_in

MAPPED, REDUNDANT, LEFT_OUT, NOT_MAPPED = "mapped", "redundant", "left out", "not mapped"
UNEXPLAINED = "has no effect on the triples"
"""The detail of a subfield that is lost and not counted. That is a fault in gnd2rdf."""

_OF_THE_TARGET = "Describes the linked record (see --link-labels)"

_Fate = tuple[str, str]


class SubfieldFate(NamedTuple):
    code: str
    value: str
    fate: str
    detail: str


class FateFinder:
    def __init__(self, trials: Trials, unmapped: Unmapped, options: MappingOptions) -> None:
        self._trials = trials
        self._record = trials.authority.record
        self._local = options.local_subfields()
        self._reported: dict[int, Counter[str]] = defaultdict(Counter)
        for index, code in unmapped:
            self._reported[index][code] += 1
        self._needless: dict[int, list[int]] = {}
        self.lost: dict[int, set[tuple[str, str]]] = defaultdict(set)
        """For each field, the predicates and objects that went missing in a trial on a mapped subfield."""

    def verdicts(self) -> list[list[SubfieldFate]]:
        """Those of each field. Of two subfields that say the same, the one judged first is redundant."""
        indexes = range(len(self._record.fields))
        order = sorted(indexes, key=lambda index: (not self._trials.is_control_field(index), -index))
        by_field = {index: self._field(index) for index in order}
        return [by_field[index] for index in indexes]

    def _field(self, index: int) -> list[SubfieldFate]:
        subfields = self._trials.subfields(index) or [""]
        tag = self._record.fields[index][0]
        fates: dict[int, _Fate] = {}
        if "" in self._reported[index]:
            fates = dict.fromkeys(range(len(subfields)), self._whole_field(index, tag))
        for position, subfield in enumerate(subfields):
            if subfield[:1] in self._local.get(tag, ()) and subfield[1:]:
                fates[position] = MAPPED, ""
            elif not without_marks(subfield[len(code_in(subfield)) :]).strip():
                fates.setdefault(position, (LEFT_OUT, "Empty"))
        if len(fates) < len(subfields):
            self._mark_reported(index, subfields, fates)
        for position in reversed(range(len(subfields))):
            if position not in fates:
                fates[position] = self._subfield(index, position, subfields[position])
                if fates[position][0] in (REDUNDANT, LEFT_OUT):
                    self._needless.setdefault(index, []).append(position)
        return [SubfieldFate(s[:1].strip(), s[1:], *fates[position]) for position, s in enumerate(subfields)]

    def _whole_field(self, index: int, tag: str) -> _Fate:
        if reason := reason_left_out(self._record.dialect, tag):
            return LEFT_OUT, reason
        if not self._trials.subfields(index):
            return NOT_MAPPED, "The field is empty"
        return NOT_MAPPED, "The field is not understood" if self._trials.is_known(index) else "Unknown field"

    def _mark_reported(self, index: int, subfields: list[str], fates: dict[int, _Fate]) -> None:
        """The dialect and the mapping report codes. Where a field repeats one, trials show which is meant."""
        trials = self._trials
        context = trials.context(index)
        for code, count in self._reported[index].items():
            positions = [n for n, s in enumerate(subfields) if code_in(s) == code and n not in fates]
            base = trials.unchanged(context, False)
            without = {n: trials.run(context, trials.without(index, n)) for n in positions}
            reports = base.unmapped.count((index, code))
            positions.sort(key=lambda n: without[n].unmapped.count((index, code)) < reports)
            for position in positions[-count:]:
                kept = without[position].statements != base.statements
                fates[position] = NOT_MAPPED, "Not understood" + (", and kept as text" if kept else "")

    def _subfield(self, index: int, position: int, subfield: str) -> _Fate:
        trials = self._trials
        removal = trials.without(index, position)
        context = trials.context(index)
        base, without = trials.unchanged(context, False), trials.run(context, removal)
        if without.statements != base.statements:
            self.lost[index] |= base.values - without.values
            return MAPPED, ""
        changed = trials.run(context, trials.changed(index, position))
        # Other subfields would stand in for this one, but it is the one in use.
        if missing := base.values - changed.values:
            self.lost[index] |= missing
            return MAPPED, ""
        if trials.bears_on_others(index, removal):
            return MAPPED, ""
        if trials.is_link(index):
            unlinked = trials.run(context, removal, cut_links=True)
            if unlinked.statements != trials.unchanged(context, True).statements:
                return LEFT_OUT, _OF_THE_TARGET
        tag, is_control = trials.fields[index][0], trials.is_control_field(index)
        reason = reason_left_out(trials.dialect, tag, None if is_control else subfield)
        if reason and changed == base:
            return LEFT_OUT, reason
        # Another value would be written or reported, so the mapping has compared this one with something.
        # It is needed after all if that is among the subfields found needless so far.
        needless = {i: trials.without(i, *self._needless[i])[i] for i in context.read if i in self._needless}
        so_far = trials.run(context, needless).statements if needless else base.statements
        whole_field = trials.run(context, {**needless, index: None}).statements == so_far
        needless |= trials.without(index, position, *self._needless.get(index, ()))
        if not whole_field and trials.run(context, needless).statements != so_far:
            return MAPPED, ""
        if twin := find_twin(trials, index, position, whole_field, only_alike=bool(reason)):
            return REDUNDANT, twin
        if reason:
            return LEFT_OUT, reason
        return (NOT_MAPPED, UNEXPLAINED) if changed.statements == base.statements else (MAPPED, "")
