"""The words that reports put around the findings, in English and German."""

from gnd2rdf.validation.findings import SEVERITIES
from gnd2rdf.validation.tally import Group, Tally

# A pair of words is singular and plural.
_PHRASES = {
    "violation": ("violation|violations", "Verstoß|Verstöße"),
    "warning": ("warning|warnings", "Warnung|Warnungen"),
    "info": ("info|infos", "Hinweis|Hinweise"),
    "finding": ("finding|findings", "Befund|Befunde"),
    "in records": ("record|records", "Datensatz|Datensätzen"),
    "checked": ("record checked|records checked", "Datensatz geprüft|Datensätze geprüft"),
    "affected": ("record with findings|records with findings", "Datensatz mit Befund|Datensätze mit Befund"),
    "excused": (
        "more known from the baseline",
        "weiterer aus der Baseline bekannt|weitere aus der Baseline bekannt",
    ),
    "damaged": (
        "damaged record not checked|damaged records not checked",
        "beschädigter Datensatz nicht geprüft|beschädigte Datensätze nicht geprüft",
    ),
    "more": ("more; --to csv lists them all", "weiterer; --to csv nennt alle|weitere; --to csv nennt alle"),
    "kept": ("rule without findings|rules without findings", "Regel ohne Befund|Regeln ohne Befund"),
    "none": ("no findings", "keine Befunde"),
    "title": ("GND validation report", "GND-Prüfbericht"),
    "chart": ("Findings per rule", "Befunde je Regel"),
    "record": ("Record", "Datensatz"),
    "field": ("Field", "Feld"),
    "value": ("Value", "Wert"),
    "message": ("What to do", "Was zu tun ist"),
    "place": ("Place", "Stelle"),
    "source": ("Source", "Quelle"),
    "back": ("Back to the chart", "Zurück zur Übersicht"),
}


class Phrases:
    def __init__(self, lang: str) -> None:
        self._german = lang == "de"

    def word(self, key: str, count: int = 1) -> str:
        return _PHRASES[key][self._german].split("|")[0 if count == 1 else -1]

    def number(self, count: int) -> str:
        return f"{count:,}".replace(",", ".") if self._german else f"{count:,}"

    def counted(self, count: int, key: str) -> str:
        return f"{self.number(count)} {self.word(key, count)}"

    def extent(self, group: Group) -> str:
        return f"{self.counted(group.count, 'finding')} in {self.counted(group.records.count, 'in records')}"

    def rest(self, group: Group) -> str:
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
