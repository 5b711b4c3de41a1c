"""The default rules that are checked in code: only the source shows them, or SHACL Core cannot compute them.

They are declared in shapes/in-code.ttl.
"""

from gnd2rdf.model.description import Description
from gnd2rdf.validation.checks import counterparts, dates, encoding, identifier, names, swiss
from gnd2rdf.validation.faults import Fault
from gnd2rdf.validation.rules import RuleBook


def faults(description: Description, rules: RuleBook) -> list[Fault]:
    authority = description.authority
    found = identifier.check(description)
    found += encoding.check(description)
    if authority is None or (authority.record_type == "work" and not authority.outside_gnd):
        found += counterparts.check(description)
    if authority is None or dates.may_be_reversed(authority):
        found += dates.check(description)
    if authority:
        found += names.check(authority, rules)
        if "nl-indicators" in rules.rules and authority.record.dialect == "marc":
            found += swiss.check(authority)
    return found
