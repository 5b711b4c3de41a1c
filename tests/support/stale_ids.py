"""A small GND with an id of each status."""

ANNA, OLD_ANNA, OTTO = "1500000019", "1500000027", "1500000035"
DELETED, SPLIT, UNKNOWN, MISTYPED = "1500000043", "1500000051", "118540238", "1500000018"
GARDEN, GARDEN_IDN = "4019286-6", "040192865"
OLD_GARDEN, OLD_GARDEN_IDN = "4099339-5", "040993396"
# Merged into a record that the store lacks, so that the successor's IDN is not known.
LOST, LOST_IDN, ABSENT = "4053309-8", "040533093", "4065105-8"


def _record(status, number, idn, *fields):
    head = f"LDR 00000{status}z  a2200000nc 4500\n001 {idn}\n003 DE-101\n005 20240301120000.0"
    return "\n".join([head, f"035 ## $a (DE-588){number}", *fields, "\n"])


AUTHORITIES = "".join(
    [
        _record("n", ANNA, ANNA, f"035 ## $z (DE-588){OLD_ANNA}", "100 1# $a Muster, Anna \x98von\x9c"),
        _record("n", OTTO, OTTO, "100 1# $a Müller, Otto"),
        _record("d", DELETED, DELETED, "100 1# $a Niemand, Nina"),
        _record(
            *("c", SPLIT, SPLIT, "100 1# $a Muster, A."),
            *(f"682 ## $i Aufspaltung-ohne-Umlenkung $0 (DE-588){part}" for part in (ANNA, OTTO)),
        ),
        _record("n", GARDEN, GARDEN_IDN, "035 ## $z (DE-588c)4999991-6", "150 ## $a Garten $g Anlage"),
        _record(
            "x", OLD_GARDEN, OLD_GARDEN_IDN, "150 ## $a Gärten", f"682 ## $i Umlenkung $0 (DE-588){GARDEN}"
        ),
        _record("x", LOST, LOST_IDN, "150 ## $a Dichter", f"682 ## $i Umlenkung $0 (DE-588){ABSENT}"),
    ]
)
