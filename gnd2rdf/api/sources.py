"""What the functions of the Python API share: their sources, settings and warnings."""

import os
import warnings
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING, Any, BinaryIO, cast

from gnd2rdf import readers
from gnd2rdf.api.overwriting import refuse_stores
from gnd2rdf.errors import DamagedRecordError, DamagedRecordWarning, InputError
from gnd2rdf.model.records import Damage, Place, Record
from gnd2rdf.pipeline import runner
from gnd2rdf.pipeline.config import load_config
from gnd2rdf.pipeline.counts import RunCounts
from gnd2rdf.pipeline.settings import Settings

if TYPE_CHECKING:
    import pymarc

    File = str | os.PathLike[str] | BinaryIO
    Source = File | Iterable[File] | pymarc.Record | Iterable[pymarc.Record | None]

ConfigPath = str | os.PathLike[str] | None


def settings_for(config: ConfigPath, **options: Any) -> Settings:
    """Settings from a function's keywords, and from the configuration where they are None."""
    settings = Settings(**options, config=load_config(config))
    if warning := settings.warning():
        warnings.warn(warning, UserWarning, stacklevel=3)
    return settings


def as_sources(source: "Source", dialect: str | None = None) -> list[runner.Source]:
    # A pymarc record is iterable too, over its fields.
    alone = _is_file(source) or hasattr(source, "leader")
    if not alone and (isinstance(source, bytes | bytearray) or not isinstance(source, Iterable)):
        raise InputError(
            f"{type(source).__name__} is no source; give a path, a binary file (io.BytesIO for bytes) "
            "or pymarc records"
        )
    rest = iter([source] if alone else cast("Iterable[object]", source))
    # Only the first item is looked at, since a MARCReader may hold millions.
    for first in rest:
        if not _is_file(first):
            return [runner.RecordsInMemory(_records(chain([first], rest), source, dialect))]
        files = cast("list[readers.Source]", [first, *rest])
        if not all(map(_is_file, files)):
            raise InputError(
                "the sources are partly files and partly not; give either files or pymarc records"
            )
        refuse_stores(files, "open it with gnd2rdf.open_store")
        return [*files]
    raise InputError("the records given: no authority record; give at least one file or record")


def _is_file(source: object) -> bool:
    return isinstance(source, str | os.PathLike) or hasattr(source, "read")


def _records(items: Iterator[Any], reader: object, dialect: str | None) -> Iterator[Record | Damage]:
    for number, item in enumerate(items, 1):
        place = Place("pymarc", number)
        if item is None:
            # This is how a MARCReader says that it could not read a record.
            cause = getattr(reader, "current_exception", None)
            detail = f" ({str(cause) or type(cause).__name__})" if cause else ""
            message = f"pymarc could not read the record{detail}; give gnd2rdf the file itself to learn more"
            yield Damage(place, "unreadable by pymarc", message)
        elif not hasattr(item, "leader"):
            raise InputError(f"{place}: {type(item).__name__} is no pymarc record; give records or files")
        else:
            try:
                yield readers.from_pymarc(item, place, dialect)
            except DamagedRecordError as error:
                yield Damage(place, "not MARC 21", str(error).removeprefix(f"{place}: "))


def counts_that_warn() -> RunCounts:
    """Counts that issue a warning for each damaged record and notice, since a library does not print."""
    return RunCounts(
        on_damage=lambda damage: warnings.warn(str(damage), DamagedRecordWarning, stacklevel=2),
        on_notice=lambda notice: warnings.warn(str(notice), UserWarning, stacklevel=2),
    )
