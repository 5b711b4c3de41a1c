"""The format that an output file's name asks for."""

import warnings
from collections.abc import Iterable, Mapping
from pathlib import PurePath

from gnd2rdf.errors import Gnd2RdfError, OutputNameWarning

COMPRESSIONS = (".gz", ".bz2", ".xz")

_OTHER_COMPRESSIONS = (".zip", ".zst", ".7z")
# No command writes these, whatever format is asked for.
_BINARY_FORMATS = """
    .rar .lz4 .br .tar .tgz .xlsx .xlsm .xls .ods .docx .doc .odt .rtf .pdf .parquet .feather .sqlite .db .hdt
"""
# Formats that one command writes and another does not, or that are only read. `.txt` and `.dat` name none.
_TEXT_FORMATS = """
    .ttl .turtle .n3 .trig .nt .ntriples .nq .nquads .jsonld .rdf .trix .json .jsonl .ndjson .xml .srj .srx
    .csv .tsv .html .htm .md .yaml .yml .toml .sql .ids .mrc .marc .mrk .marcxml .pica .pp
"""


def format_for(name: str | None, formats: Mapping[str, Iterable[str]], default: str) -> str:
    """Choose among `formats`, each given with its suffixes, for a name such as `werk.nt.gz`.

    Any other suffix gives the default, with a warning if it names a format.
    """
    by_suffix: dict[str, str] = {}
    for format_name, own in formats.items():
        for suffix in own:
            by_suffix.setdefault(suffix, format_name)
    suffixes = _suffixes(name)
    # The format may stand before a last suffix such as `.tmp`.
    chosen = next((by_suffix[suffix] for suffix in reversed(suffixes[-2:]) if suffix in by_suffix), default)
    if suffixes and suffixes[-1] not in by_suffix and suffixes[-1] in _TEXT_FORMATS.split():
        offered = ", ".join(dict.fromkeys(first for own in formats.values() for first in list(own)[:1]))
        _warn(f"{name}: is written as {chosen}, not as {suffixes[-1]}; end the name in {offered}")
    return chosen


def refuse_unwritable(name: str | None) -> None:
    """Raise for a compression that is not offered, and warn of a spreadsheet's name or the like."""
    suffix = "".join(_suffixes(name)[-1:])
    if suffix in _OTHER_COMPRESSIONS:
        raise Gnd2RdfError(f"{name}: cannot write {suffix} files; end the name in {', '.join(COMPRESSIONS)}")
    if suffix in _BINARY_FORMATS.split():
        _warn(f"{name}: will hold text, not {suffix}; --help lists the formats that are written")


def _warn(message: str) -> None:
    warnings.warn(message, OutputNameWarning, stacklevel=3)


def _suffixes(name: str | None) -> list[str]:
    """Those of a name, without one for compression."""
    suffixes = PurePath((name or "").lower()).suffixes
    return suffixes[:-1] if suffixes and suffixes[-1] in COMPRESSIONS else suffixes
