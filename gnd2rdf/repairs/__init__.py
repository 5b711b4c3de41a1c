"""The repair of each rule that has one. A repair proposes a patch; `trial` keeps it if validation agrees."""

from collections.abc import Callable
from typing import NamedTuple

from gnd2rdf.repairs import dates, links, names, repeats
from gnd2rdf.repairs.faulty import Faulty, Patch


class Repair(NamedTuple):
    patch: Callable[[Faulty], Patch | None]
    """None where the fault has no single right answer."""
    en: str
    de: str


_KEEP_ONE = Repair(
    repeats.keep_one, "keeps one of two that are the same", "behält von zwei gleichen Angaben eine"
)

# Where one field has several faults, the first repair of this list goes first.
REPAIRS = {
    "field-identical": _KEEP_ONE,
    "field-repeated": _KEEP_ONE,
    "heading-repeated": _KEEP_ONE,
    "field-link-repeated": _KEEP_ONE,
    "name-code-repeated": _KEEP_ONE,
    "subfield-repeated": _KEEP_ONE,
    "subfield-repeat-disputed": _KEEP_ONE,
    "subfield-not-repeatable": _KEEP_ONE,
    "nl-subfield-repeated": _KEEP_ONE,
    "code-case": Repair(names.proper_case, "writes the code in its proper case", "schreibt den Code richtig"),
    "script-subfield-order": Repair(
        names.script_order, "puts $T, $U and $L in this order", "ordnet $T, $U und $L in dieser Reihenfolge"
    ),
    "qualifiers-consecutive": Repair(
        names.one_qualifier, "joins them with comma and blank", "verbindet sie mit Komma und Leerzeichen"
    ),
    "date-span": Repair(
        names.bare_hyphen, "writes a bare hyphen", "setzt einen Bindestrich ohne Leerzeichen"
    ),
    "oeb-alternative-outdated": Repair(
        names.without_oeb_remark,
        "deletes the remark and keeps the title",
        "löscht die Bemerkung und behält den Titel",
    ),
    "invisible-character": Repair(
        names.without_invisible,
        "deletes it; a no-break space becomes a blank",
        "löscht es; ein geschütztes Leerzeichen wird ein einfaches",
    ),
    "double-blank": Repair(names.single_blanks, "keeps one blank", "behält ein Leerzeichen"),
    "date-form": Repair(
        dates.in_form,
        "fills up day and month, splits a span, and marks a vague date as such",
        "füllt Tag und Monat auf, teilt eine Zeitspanne und kennzeichnet eine ungefähre Angabe",
    ),
    "date-impossible": Repair(
        dates.in_form, "writes XX for a day or month 00", "schreibt XX für Tag oder Monat 00"
    ),
    "date-precision": Repair(
        dates.unknown_day,
        "writes XX.XX. before a year that stands beside an exact date",
        "setzt XX.XX. vor ein Jahr, das neben einem exakten Datum steht",
    ),
    "life-years-missing": Repair(
        dates.add_life_years, "adds the years of the exact dates", "ergänzt die Jahre der exakten Daten"
    ),
    "link-redirected": Repair(
        links.to_successor, "with --store, links the successor", "verknüpft mit --store den Nachfolger"
    ),
}
