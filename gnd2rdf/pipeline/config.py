"""`gnd2rdf.toml`: who publishes the data, its local codes and fields, and how it is validated."""

import codecs
import os
import re
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.model.options import MappingOptions
from gnd2rdf.text.phrases import LANGUAGES

if TYPE_CHECKING:
    from gnd2rdf.readers.rows.columns import ColumnSettings

FILE_NAME = "gnd2rdf.toml"

_TEXTS = ("base-uri", "title", "description", "publisher", "license")
_TABLES = ("name-codes", "fields", "columns", "validate")
_VALIDATE_LISTS = ("rules", "only", "ignore", "shapes")
_VALIDATE_CHOICES = {
    "fail-on": ("violation", "warning", "info", "never"),
    "lang": LANGUAGES,
    "engine": ("fast", "pyshacl"),
}
_VALIDATE_PATHS = ("baseline", "store")
_VALIDATE_KEYS = (*_VALIDATE_LISTS, *_VALIDATE_CHOICES, *_VALIDATE_PATHS, "complete")
# Scheme, then only what an IRI allows, with one fragment at most.
_CHARACTER = r"(?:[\w\-.~!$&'()*+,;=:@/?]|%[0-9A-Fa-f]{2})"
_BASE_URI = rf"(?:https?://[\w.-]+(?::\d+)?/|(?!https?:)[A-Za-z][A-Za-z0-9+.-]*:(?!//)){_CHARACTER}*(?:#{_CHARACTER}*)?"


@dataclass(frozen=True)
class Config:
    """The keys of the file, with `_` for `-`. What the file does not say is None or empty."""

    base_uri: str | None = None
    title: str | None = None
    description: str | None = None
    publisher: str | None = None
    license: str | None = None
    name_codes: dict[str, str] = field(default_factory=dict)
    fields: dict[str, str] = field(default_factory=dict)
    validate: dict[str, Any] = field(default_factory=dict)
    """Options of `validate`. Paths among them start from the working folder."""
    path: Path | None = None
    columns: dict[str, Any] = field(default_factory=dict)
    """What each heading of a table means, and under the name of a sheet the same for that sheet."""

    def column_settings(self) -> "ColumnSettings | None":
        if not self.columns:
            return None
        from gnd2rdf.readers.rows.columns import configured

        return configured(self.columns, self.name_codes)

    def mapping(self) -> MappingOptions:
        """What the dialects and the mapping take from the file."""
        columns = self.column_settings()
        return MappingOptions(
            base_uri=self.base_uri,
            title=self.title,
            publisher=self.publisher,
            license=self.license,
            name_codes=tuple(sorted(self.name_codes.items())),
            fields=tuple(sorted((self.fields | (columns.own_fields if columns else {})).items())),
        )


def check_base_uri(uri: str, key: str = "") -> None:
    if not re.fullmatch(_BASE_URI, uri):
        raise Gnd2RdfError(
            f'{key}the base URI "{uri}" cannot start an IRI; write it like https://example.org/authority/'
        )
    if re.match(r"https?://(www\.)?d-nb\.info[:/]", uri, re.IGNORECASE):
        raise Gnd2RdfError(f"{key}only DNB gives addresses under d-nb.info; choose a base URI of your own")


def load_config(path: str | os.PathLike[str] | None = None) -> Config:
    """Read the file, or without a path the `gnd2rdf.toml` of the working folder, if there is one."""
    if path is None and not os.path.lexists(FILE_NAME):
        return Config()
    file = Path(FILE_NAME if path is None else path)
    try:
        config = _checked(_parsed(file), file)
        config.mapping()
    except Gnd2RdfError as error:
        raise Gnd2RdfError(f"{file}: {error}") from None
    return config


def _parsed(file: Path) -> dict[str, Any]:
    import tomllib

    try:
        data = file.read_bytes()
        # Notepad and PowerShell put a byte order mark first.
        wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return tomllib.loads(data.decode("utf-16" if wide else "utf-8-sig"))
    except OSError as error:
        raise Gnd2RdfError(f"cannot be read: {error.strerror}; check the path") from None
    except UnicodeDecodeError:
        raise Gnd2RdfError("is not in UTF-8; save it in that encoding") from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise Gnd2RdfError(f'is not TOML: {error}; write each line like title = "Our persons"') from None


def _checked(content: dict[str, Any], file: Path) -> Config:
    values: dict[str, Any] = {}
    for key, value in content.items():
        if key in _TEXTS:
            value = _text(key, value)
        elif key in _VALIDATE_KEYS:
            raise Gnd2RdfError(f'"{key}" is an option of validate; put it below a line [validate]')
        elif key not in _TABLES:
            raise _unknown(key, (*_TEXTS, *_TABLES))
        elif not isinstance(value, dict):
            raise Gnd2RdfError(f'"{key}" must be a table; write [{key}] on a line, and its keys below')
        elif key == "columns" and "base-uri" not in value:
            pass  # `title` may be a heading, and the values are checked with what they mean
        elif misplaced := [name for name in value if name in _TEXTS]:
            raise Gnd2RdfError(f'"{misplaced[0]}" stands below [{key}]; move it above the first table')
        elif key == "validate":
            value = {name.replace("-", "_"): _option(name, value[name], file.parent) for name in value}
        else:
            value = {name: _text(f"[{key}] {name}", value[name]) for name in value}
        values[key.replace("-", "_")] = value
    if "base_uri" in values:
        check_base_uri(values["base_uri"], "base-uri: ")
    return Config(**values, path=file)


def _option(key: str, value: object, folder: Path) -> str | bool | list[str]:
    """The value of a key in [validate]. Files are looked for beside the configuration."""
    name = f"[validate] {key}"
    if key in _VALIDATE_LISTS:
        items = [_text(name, item) for item in (value if isinstance(value, list) else [value])]
        return [str(folder / item) for item in items] if key == "shapes" else items
    if key not in _VALIDATE_KEYS:
        raise _unknown(key, _VALIDATE_KEYS, " in [validate]")
    if key == "complete":
        if not isinstance(value, bool):
            raise Gnd2RdfError(f"{name}: needs true or false, not {value!r}")
        return value
    text = _text(name, value)
    if key in _VALIDATE_PATHS:
        return str(folder / text)
    if text not in _VALIDATE_CHOICES[key]:
        raise Gnd2RdfError(f'{name}: there is no "{text}"; use {", ".join(_VALIDATE_CHOICES[key])}')
    return text


def _text(name: str, value: object) -> str:
    if not isinstance(value, str) or not value.strip():
        raise Gnd2RdfError(f"{name}: needs a text in quotes, not {value!r}")
    return value.strip()


def _unknown(key: str, known: Collection[str], where: str = "") -> Gnd2RdfError:
    from difflib import get_close_matches

    close = get_close_matches(key.lower(), known, 1)
    remedy = f'did you mean "{close[0]}"?' if close else f"use {', '.join(known)}"
    return Gnd2RdfError(f'unknown key "{key}"{where}; {remedy}')
