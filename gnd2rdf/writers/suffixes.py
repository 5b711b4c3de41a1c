"""The format that an output file's name asks for."""

from collections.abc import Iterable, Mapping
from pathlib import PurePath


def format_for(name: str | None, formats: Mapping[str, Iterable[str]], default: str) -> str:
    """Choose among `formats`, each given with its suffixes, for a name such as `werk.nt.gz`."""
    for suffix in reversed(PurePath((name or "").lower()).suffixes[-2:]):
        for format_name, suffixes in formats.items():
            if suffix in suffixes:
                return format_name
    return default
