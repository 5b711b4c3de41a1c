"""The rule set `format`: what shapes/format/ cannot see of the table in vocab/format/."""

from gnd2rdf.dialects.pica_names import K10PLUS
from gnd2rdf.model.authority import Authority
from gnd2rdf.model.description import Description
from gnd2rdf.validation.faults import Fault
from gnd2rdf.validation.format.conditions import condition_faults
from gnd2rdf.validation.format.coordinates import box_faults
from gnd2rdf.validation.format.fields import coded_fields, field_faults
from gnd2rdf.validation.format.identifiers import check_digit_faults
from gnd2rdf.validation.format.relations import relation_faults


def follows_format(authority: Authority) -> bool:
    """Plain MARC 21 does not, nor do the records that K10plus keeps without a GND id."""
    return not (authority.outside_gnd or (authority.agency == K10PLUS and not authority.gnd_id))


def check(description: Description) -> list[Fault]:
    """The faults of one record."""
    authority = description.authority
    if authority is None:
        return list(check_digit_faults(description))
    if not follows_format(authority):
        return []
    fields = coded_fields(authority)
    faults = [*field_faults(authority, fields), *condition_faults(authority, fields)]
    if authority.status in ("live", "split"):
        faults += (
            *relation_faults(authority, fields),
            *box_faults(authority),
            *check_digit_faults(description),
        )
    return faults
