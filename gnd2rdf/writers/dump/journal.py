"""What a dump is made from and which parts are finished, so that an interrupted run can go on."""

import hashlib
import json
from collections import Counter
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from gnd2rdf import __version__, mapping
from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.pipeline.counts import RunCounts
from gnd2rdf.pipeline.settings import Settings
from gnd2rdf.writers.files import open_raw

JOURNAL = "dump.json"
DESCRIPTION = "void.ttl"


@dataclass
class File:
    name: str
    size: int
    sha256: str

    @classmethod
    def of(cls, path: Path) -> "File":
        with path.open("rb") as file:
            return cls(path.name, path.stat().st_size, hashlib.file_digest(file, "sha256").hexdigest())


@dataclass
class Part(File):
    records: int
    triples: int
    run_counts: dict[str, Any]
    """The account as it stood before the batch in which this part ends."""


@dataclass
class Journal:
    folder: Path
    plan: dict[str, Any]
    """All that decides the bytes of the parts."""
    parts: list[Part] = field(default_factory=list)

    def save(self) -> None:
        with open_raw(self.folder / JOURNAL) as file:
            content = {"plan": self.plan, "parts": [asdict(part) for part in self.parts]}
            file.write(json.dumps(content, indent=1).encode() + b"\n")


def plan_for(sources: list[str], settings: Settings, syntax: str, size: int) -> dict[str, Any]:
    paths = [Path(source) for source in sources]
    streamed = "-" in sources or any(
        path.exists() and not (path.is_file() or path.is_dir()) for path in paths
    )
    files = [file for path in paths for file in ([path] if path.is_file() else sorted(path.rglob("*")))]
    return {
        "software": __version__,
        "mapping": mapping.VERSION,
        "syntax": syntax,
        "split": size,
        **{key: getattr(settings, key) for key in ("profile", "base_uri", "format", "dialect", "encoding")},
        "streamed": streamed,
        "sources": [asdict(File.of(file)) for file in files if file.is_file()],
    }


def open_journal(folder: Path, plan: dict[str, Any]) -> Journal:
    """The journal of this dump with the parts that are finished and sound. Another dump is left untouched."""
    journal = Journal(folder, plan)
    if (
        not (folder / JOURNAL).exists()
        and not any(folder.glob("part-*"))
        and not (folder / DESCRIPTION).exists()
    ):
        return journal
    try:
        saved = json.loads((folder / JOURNAL).read_bytes())
        parts = [Part(**part) for part in saved["parts"]] if saved["plan"] == plan else None
    except (OSError, ValueError, KeyError, TypeError):
        parts = None
    if parts is None or plan["streamed"]:
        raise Gnd2RdfError(
            f"{folder}: holds a dump of other input or with other options; empty the folder or choose another"
        )
    for part in parts:
        path = folder / part.name
        if not path.is_file() or File.of(path).sha256 != part.sha256:
            break
        journal.parts.append(part)
    return journal


def saved_counts(run_counts: RunCounts) -> dict[str, Any]:
    return {
        **{key: getattr(run_counts, key) for key in ("steps", "converted", "triples", "damaged")},
        "skipped": dict(run_counts.skipped),
        "not_mapped": [[*key, count] for key, count in run_counts.not_mapped.items()],
    }


def restore_counts(run_counts: RunCounts, saved: dict[str, Any]) -> None:
    for key in ("steps", "converted", "triples", "damaged"):
        setattr(run_counts, key, saved[key])
    run_counts.skipped = Counter(saved["skipped"])
    run_counts.not_mapped = Counter(
        {(dialect, tag, code): n for dialect, tag, code, n in saved["not_mapped"]}
    )
