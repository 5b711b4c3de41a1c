"""The sentences that reports put around the findings, in English and German."""

from gnd2rdf.text.phrases import Phrases
from gnd2rdf.validation.findings import PHRASE_TABLE, SEVERITIES
from gnd2rdf.validation.tally import RuleFindings, Tally


class ReportPhrases(Phrases):
    def __init__(self, language: str) -> None:
        super().__init__(PHRASE_TABLE, language)

    def extent(self, group: RuleFindings) -> str:
        return f"{self.counted(group.count, 'finding')} in {self.counted(group.records.count, 'in records')}"

    def rest(self, group: RuleFindings) -> str:
        more = group.count - len(group.examples)
        return f"… {self.counted(more, 'more')}" if more else ""

    def caveats(self, tally: Tally) -> list[str]:
        counts = {"excused": tally.excused, "damaged": tally.damaged}
        return [self.counted(count, key) for key, count in counts.items() if count]

    def summary(self, tally: Tally) -> str:
        found = ", ".join(self.counted(tally.severities[s], s) for s in SEVERITIES if tally.severities[s])
        found = (
            f"{found} in {self.counted(tally.affected.count, 'in records')}" if found else self.word("none")
        )
        opening = f"{self.counted(tally.checked, 'checked')}: " if tally.checked else ""
        return "; ".join([opening + found, *self.caveats(tally)])
