"""A parameter's code as people type it: in any case, in another standard, or by its label."""

from functools import cache

from gnd2rdf.model.vocab import table

CODE_LISTS = {"script": "scripts", "language": "languages", "code": "name-codes"}
"""The kinds of parameter that take a code, each with its table."""


@cache
def codes_by_spelling(kind: str) -> dict[str, str]:
    """The code of the records for each spelling in lower case."""
    rows = table(CODE_LISTS[kind])
    columns = ("de", "en", "tag", "code") if kind == "language" else ("de", "en", "code")
    known = {row[column].lower(): row["code"] for column in columns for row in rows if row[column]}
    if kind == "language":
        known |= {row["terminology"]: row["code"] for row in table("language-synonyms")}
    return known


def codes_for(kind: str, value: str) -> list[str]:
    """The texts to look for. A language has several, since DNB's RDF gives a tag in place of the code."""
    code = codes_by_spelling(kind).get(value.lower())
    if kind != "language":
        return [code or (value.title() if kind == "script" else value.lower())]
    tags = [row["tag"] for row in table("languages") if row["code"] == code]
    others = [row[key] for row in table("language-synonyms") if row["code"] == code for key in row]
    return list(dict.fromkeys(filter(None, [code or value.lower(), *tags, *others])))


def is_known(kind: str, value: str) -> bool:
    """Of a language tag such as sr-Cyrl, only the language is looked up."""
    spellings = {value.lower(), value.lower().partition("-")[0] if kind == "language" else ""}
    return not spellings.isdisjoint(codes_by_spelling(kind))
