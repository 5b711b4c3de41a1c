"""The serialisations by name, each with the module that reads it."""

DIALECTS = ("marc", "pica", "pica3", "aleph")

MODULES = {
    "marcxml": "xml_records",
    "iso2709": "iso2709",
    "marcjson": "json_records",
    "mrk": "marcmaker",
    "pica": "pica_normalised",
    "pica-binary": "pica_binary",
    "pica-plain": "pica_plain",
    "pica-import": "pica_import",
    "picaxml": "xml_records",
    "ppxml": "xml_records",
    "picajson": "json_records",
    "pica3": "typed_lines",
    "lines": "typed_lines",
    "alephseq": "aleph_sequential",
}
RDF_SYNTAXES = ("turtle", "ntriples", "nquads", "trig", "jsonld", "rdfxml")
FORMATS = (*MODULES, *RDF_SYNTAXES)

WITHOUT_LINES = ("iso2709", "pica-binary")
"""A record of these formats is known by its number alone."""
