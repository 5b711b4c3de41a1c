"""The sentences that reports put around the findings, in English and German."""

from gnd2rdf.text.controls import visible
from gnd2rdf.text.phrases import Phrases
from gnd2rdf.validation.findings import PHRASE_TABLE, SEVERITIES
from gnd2rdf.validation.rule_sets import ALL
from gnd2rdf.validation.tally import RuleFindings, Tally


class ReportPhrases(Phrases):
    def __init__(self, language: str) -> None:
        super().__init__(PHRASE_TABLE, language)

    def extent(self, group: RuleFindings) -> str:
        return f"{self.counted(group.count, 'finding')} in {self.counted(group.records.count, 'in records')}"

    def share(self, count: int, whole: int) -> str:
        """A percentage that is 0 or 100 only if that is exact."""
        percent = round(100 * count / whole)
        text = "<1" if count and not percent else ">99" if percent == 100 and count < whole else str(percent)
        return f"{text}\N{NO-BREAK SPACE}%" if self.language == "de" else f"{text}%"

    def rest(self, count: int, listed: int) -> str:
        more = count - listed
        return f"… {self.counted(more, 'more')}" if more else ""

    def listing(self, group: RuleFindings, most: int) -> list[str]:
        """A line for each of a rule's first findings, and one for the rest."""
        lines = [finding.describe(self.language) for finding in group.examples[:most]]
        return [*lines, *filter(None, [self.rest(group.count, len(lines))])]

    def rule_sets(self, tally: Tally) -> str:
        """Which rules ran, and how to run the others."""
        names = visible(", ".join([*tally.rule_sets, *tally.own_shapes]))
        if tally.only:
            names += f" (--only {visible(','.join(tally.only))})"
        elif missing := [name for name in ALL if name not in tally.rule_sets]:
            names += f" ({self.word('all adds').format(', '.join(missing))})"
        else:
            names += " (--rules all)"
        return f"{self.word('rule sets')}: {names}"

    def caveats(self, tally: Tally) -> list[str]:
        counts = {
            "excused": tally.excused,
            "stale": tally.unused,
            "damaged": tally.damaged,
            "fixable": tally.repairable,
        }
        return [self.counted(count, key) for key, count in counts.items() if count]

    def summary(self, tally: Tally) -> str:
        counts = tally.in_checked_records
        found = ", ".join(self.counted(counts[s], s) for s in SEVERITIES if counts[s])
        found = (
            f"{found} in {self.counted(tally.affected.count, 'in records')}" if found else self.word("none")
        )
        opening = f"{self.counted(tally.checked, 'checked')}: " if tally.checked else ""
        return "; ".join([opening + found, *self.caveats(tally)])
