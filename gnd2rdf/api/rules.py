"""The rules and their shapes, for Python."""

from collections.abc import Iterable

from gnd2rdf.api.sources import ConfigPath
from gnd2rdf.pipeline.config import load_config
from gnd2rdf.validation import Validator, shapes_turtle
from gnd2rdf.validation.rules import Rule


def rules(
    rules: Iterable[str] | None = None, *, lang: str | None = None, config: ConfigPath = None
) -> list[Rule]:
    """The default rules and those of the named sets, the gravest first."""
    given = load_config(config).validate
    sets = given.get("rules", ()) if rules is None else rules
    return list(Validator(rules=sets, lang=lang or given.get("lang", "en")).rules.values())


def shapes(rules: Iterable[str] | None = None, *, core: bool = False, config: ConfigPath = None) -> str:
    """Their SHACL shapes as Turtle. `core` leaves out the SPARQL constraints."""
    given = load_config(config)
    sets = given.validate.get("rules", ()) if rules is None else rules
    return shapes_turtle(sets, given.name_codes, core=core)
