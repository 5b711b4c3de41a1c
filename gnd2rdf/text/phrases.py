"""What pages and reports say, in English and German."""

import csv
from pathlib import Path

LANGUAGES = ("en", "de")


class Phrases:
    """One language of a table with the columns `key`, `en` and `de`. `#` opens a comment line.

    A cell may hold singular and plural, as in `record|records`.
    """

    def __init__(self, table: Path, language: str) -> None:
        self.language = language
        lines = table.read_text(encoding="utf-8").splitlines()
        rows = csv.DictReader((line for line in lines if not line.startswith("#")), delimiter="\t")
        self.words = {row["key"]: row[language] for row in rows if row[language]}

    def word(self, key: str, count: int = 1) -> str:
        """The phrase, in the plural unless `count` is 1."""
        return self.words[key].split("|")[0 if count == 1 else -1]

    def number(self, count: int) -> str:
        """`1,000` or `1.000`."""
        return f"{count:,}".replace(",", ".") if self.language == "de" else f"{count:,}"

    def counted(self, count: int, key: str) -> str:
        """The number with its phrase: `1 record`, `1,000 records`."""
        return f"{self.number(count)} {self.word(key, count)}"


def counted(count: int, noun: str) -> str:
    """For a message that is only in English: `1 record`, `1,000 records`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
