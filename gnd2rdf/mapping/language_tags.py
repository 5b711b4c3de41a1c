"""The BCP 47 tag for the language and script that a field states."""

from functools import cache, lru_cache

from gnd2rdf.model.vocab import table


@cache
def _rows(name: str) -> dict[str, dict[str, str]]:
    return {row["code"]: row for row in table(name)}


@lru_cache(maxsize=4096)
def language_tag(language: str, script: str) -> str:
    """The tag for an ISO 639-2/B and an ISO 15924 code; empty if neither is valid."""
    known_script = _rows("scripts").get(script) if script else None
    known_language = _rows("languages").get(language) if language else None
    if known_language is None:
        return (known_script["tag"] or f"und-{script}") if known_script else ""
    if known_script is None or script == known_language["suppressed script"]:
        return known_language["tag"]
    return f"{known_language['tag']}-{script}"
