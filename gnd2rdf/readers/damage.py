"""How a reader says that a record, or a whole file, cannot be read."""

import re

from gnd2rdf.model.records import Damage, Place
from gnd2rdf.text.controls import spelt_out

UNIMARC = "UNIMARC"
UNKNOWN_LAYOUT = "unknown JSON layout"
"""Two kinds of damage that mean another format, where a file has nothing else."""

UNIMARC_100 = "[0-9 |#-]{8}[a-z0-9 |#?-]{0,14}?[a-z]{3}[a-z #|]?[0-9]{2}"
"""UNIMARC's 100 $a is not a name: the date of entry, then codes for status, language and character set."""

_UNIMARC_BYTES = re.compile(rb"""(?:\x1fa|\$a ?|["']a["'][>:,] ?"?)(?=19|20)""" + UNIMARC_100.encode())
_ID = rb"(\d[\dXx-]{2,11})"
# A damaged record cannot be parsed, so patterns look for its id: the GND id, else the record number.
_IDS = (
    rb"a\W{0,6}\(DE-588\)" + _ID,
    rb"(?s)007K.{0,200}?gnd(?:\W{0,3}0|\xc6\x920|.{0,120}?\W0\W{1,30}(?:value\W{1,9})?)" + _ID,
    rb"035\s+gnd/" + _ID,
    rb"003@ (?:\W|\xc6\x92)0" + _ID,
    rb"(?s)003@\".{0,160}?\W0\W{1,30}(?:value\W{1,9})?" + _ID,
    rb"PPN: " + _ID,
    rb"(?m)(?:^=?|\"|^\d{9} )001(?:\"(?:, ?(?:null|\"[ _]?\")){1,3}| +L)?\W{1,4}(?!null)(\w[\w -]{0,20}\w)",
    rb"fixfield id=\"001\">(\w[\w -]{0,20}\w)",
    rb"\A[^\x1e]*\d{9}\x1e(\w[\w -]{0,20}\w) *\x1e",
)


class Unreadable(Exception):
    """A damaged record. `kind` and `message` are those of `Damage`."""

    def __init__(self, kind: str, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.kind, self.message, self.line = kind, message, line

    def damage(self, data: bytes, place: Place, end: bytes) -> Damage:
        """The report on the record in `data`. Its bytes are kept with the separator `end` after them."""
        data = data.strip(b"\r\n ")
        data = data.removesuffix(end) + end if data else b""
        # UNIMARC has leaders and character sets of its own, which are no damage.
        is_unimarc = self.kind in ("invalid leader", "invalid encoding") and _UNIMARC_BYTES.search(data)
        error = unimarc() if is_unimarc else self
        where = Place(place.file, place.number, place.line and (self.line or place.line))
        return Damage(where, error.kind, error.message, _record_id(data[:65536]), data)


class NotRecords(Exception):
    """A file that holds no records. `lost` is true if it should have, as with a saved error page."""

    def __init__(self, message: str, *, lost: bool = False) -> None:
        super().__init__(message)
        self.lost = lost


class EmptyFile(NotRecords):
    """What a failed export leaves."""

    def __init__(self, message: str = "the file is empty") -> None:
        super().__init__(f"{message}; export the records again, or delete it", lost=True)


def cut_off() -> Unreadable:
    return Unreadable("cut off", "the record breaks off before its end; export or download it again")


def unimarc() -> Unreadable:
    return Unreadable(
        UNIMARC, "UNIMARC, whose tags mean other things than those of MARC 21; convert it to MARC 21 first"
    )


def quoted(text: object) -> str:
    """The start of `text` in quotes, safe to print in a message."""
    text = str(text)
    return f'"{spelt_out(text[:40])}{"…" * (len(text) > 40)}"'


def _record_id(data: bytes) -> str:
    for pattern in _IDS:
        if found := re.search(pattern, data):
            return found[1].decode("ascii")
    return ""
