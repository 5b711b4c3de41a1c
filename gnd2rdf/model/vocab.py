"""The data that ships with the package: vocab/, shapes/ and examples/."""

from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
# A wheel holds the data folders inside the package, a checkout beside it.
DATA = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent


@cache
def table(name: str) -> list[dict[str, str]]:
    """The rows of vocab/NAME.tsv by column name. `#` opens a comment line; an absent cell is empty."""
    text = (DATA / "vocab" / f"{name}.tsv").read_text(encoding="utf-8")
    columns, *rows = (line.split("\t") for line in text.splitlines() if line and not line.startswith("#"))
    padding = [""] * len(columns)
    return [dict(zip(columns, row + padding, strict=False)) for row in rows]


@cache
def value_codes(name: str) -> dict[str, str]:
    """One of the short code lists in vocab/value-codes.tsv: what each code stands for."""
    rows = (row for row in table("value-codes") if row["list"] == name)
    return {code: row["value"] for row in rows for code in row["codes"].split()}
