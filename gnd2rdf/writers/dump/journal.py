"""What a dump is made from and which parts are finished, so that an interrupted run can go on."""

import hashlib
import json
import os
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from gnd2rdf import __version__, mapping
from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.pipeline.counts import RunCounts
from gnd2rdf.pipeline.runner import can_be_read_again
from gnd2rdf.pipeline.settings import Settings
from gnd2rdf.readers.io.sources import check_sources, files_in, name_of
from gnd2rdf.writers.files import open_raw

JOURNAL = "dump.json"
DESCRIPTION = "void.ttl"
_OWN_NAME = re.compile(rf"part-\d+\.\w+\.gz|{re.escape(JOURNAL)}|{re.escape(DESCRIPTION)}").fullmatch


@dataclass
class FileDigest:
    name: str
    size: int
    sha256: str

    @classmethod
    def of(cls, path: Path) -> "FileDigest":
        with path.open("rb") as file:
            return cls(
                name_of(Path(path.name)), path.stat().st_size, hashlib.file_digest(file, "sha256").hexdigest()
            )


@dataclass
class Part(FileDigest):
    records: int
    triples: int
    counts: dict[str, Any]
    """The run's counts before the batch in which this part ends. A resumed run starts from them."""


@dataclass
class Journal:
    folder: Path
    plan: dict[str, Any]
    """The versions, options and sources: everything that the bytes of the parts depend on."""
    parts: list[Part] = field(default_factory=list)

    def save(self) -> None:
        with open_raw(self.folder / JOURNAL) as file:
            content = {"plan": self.plan, "parts": [asdict(part) for part in self.parts]}
            file.write(json.dumps(content, indent=1).encode() + b"\n")


def belongs_to_dump(folder: Path, file: Path) -> bool:
    """Whether a dump in this folder writes a file of that name."""
    return bool(_OWN_NAME(file.name)) and os.path.realpath(file.parent) == os.path.realpath(folder)


def plan_for(
    sources: list[str], settings: Settings, syntax: str, size: int, leave_out: Callable[[Path], bool]
) -> dict[str, Any]:
    check_sources(sources)
    files = []
    for path in map(Path, filter(can_be_read_again, sources)):
        files += [file for file in files_in(path) if not leave_out(file)] if path.is_dir() else [path]
    selection = settings.selection
    ids = [selection.ids_file] if selection and selection.ids_file else []
    plan = {
        "software": __version__,
        "mapping": mapping.VERSION,
        "syntax": syntax,
        "split": size,
        **asdict(settings.mapping),
        **{key: getattr(settings, key) for key in ("format", "dialect", "encoding")},
        "types": sorted(selection.types) if selection else [],
        "ids": [FileDigest.of(Path(name)).sha256 for name in ids if Path(name).is_file()],
        "with_linked": bool(selection and selection.with_linked),
        "streamed": not all(map(can_be_read_again, sources + ids)),
        "sources": [
            asdict(FileDigest.of(file)) for file in files if file.is_file() and os.access(file, os.R_OK)
        ],
    }
    # It is compared with what JSON gives back, which has lists for tuples.
    return dict(json.loads(json.dumps(plan)))


def open_journal(folder: Path, plan: dict[str, Any]) -> Journal:
    """Read the journal, keeping the parts whose checksums hold. Refuse the folder of another dump."""
    journal = Journal(folder, plan)
    if (
        not (folder / JOURNAL).exists()
        and not any(folder.glob("part-*"))
        and not (folder / DESCRIPTION).exists()
    ):
        return journal
    try:
        saved = json.loads((folder / JOURNAL).read_bytes())
        obstacle = _obstacle(saved, plan)
        parts = [] if obstacle else [Part(**part) for part in saved["parts"]]
    except (OSError, ValueError, KeyError, TypeError):
        obstacle = f"a dump whose {JOURNAL} is missing or damaged"
    if obstacle:
        raise Gnd2RdfError(f"{folder}: holds {obstacle}; empty the folder or choose another")
    for part in parts:
        path = folder / part.name
        if not path.is_file() or FileDigest.of(path).sha256 != part.sha256:
            break
        journal.parts.append(part)
    return journal


def _obstacle(saved: dict[str, Any], plan: dict[str, Any]) -> str:
    """Why the saved dump cannot be resumed; empty if it can."""
    if any(saved["plan"][key] != plan[key] for key in ("software", "mapping")):
        return "a dump by another version of gnd2rdf, which this one cannot go on with"
    if plan["streamed"]:
        return "a dump already, and input from a pipe cannot be resumed"
    return "" if saved["plan"] == plan else "a dump of other input or with other options"


def saved_counts(counts: RunCounts) -> dict[str, Any]:
    return {
        **{key: getattr(counts, key) for key in ("steps", "converted", "triples", "damaged")},
        "skipped": dict(counts.skipped),
        "read_as": dict(counts.read_as),
        "not_mapped": [[*key, count] for key, count in counts.not_mapped.items()],
    }


def restore_counts(counts: RunCounts, saved: dict[str, Any]) -> None:
    for key in ("steps", "converted", "triples", "damaged"):
        setattr(counts, key, saved[key])
    counts.skipped = Counter(saved["skipped"])
    counts.read_as = Counter(saved["read_as"])
    counts.not_mapped = Counter({(dialect, tag, code): n for dialect, tag, code, n in saved["not_mapped"]})
