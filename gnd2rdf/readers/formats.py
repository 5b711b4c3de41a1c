"""The serialisations by name, each with the module that reads it."""

MARC_CONVENTIONS = {"marc-gnd": "gnd", "marc-plain": "plain"}
"""The dialects that also say whether MARC 21 follows the GND's rules, each with its `Record.convention`."""
DIALECTS = ("marc", *MARC_CONVENTIONS, "pica", "pica3", "aleph")

MODULES = {
    "marcxml": "xml.records",
    "iso2709": "marc.iso2709",
    "marcjson": "json.records",
    "mrk": "marc.marcmaker",
    "pica": "pica.normalised",
    "pica-binary": "pica.binary",
    "pica-plain": "pica.plain",
    "pica-import": "pica.import_format",
    "picaxml": "xml.records",
    "ppxml": "xml.records",
    "picajson": "json.records",
    "pica3": "lines.typed",
    "lines": "lines.typed",
    "alephseq": "marc.aleph_sequential",
}
RDF_SYNTAXES = ("turtle", "ntriples", "nquads", "trig", "jsonld", "rdfxml", "lobid")
TABLES = ("csv", "tsv", "xlsx", "ods")
"""Each of these names stands for any table, since the bytes tell them apart."""
FORMATS = (*MODULES, *RDF_SYNTAXES, *TABLES)

WITHOUT_LINES = ("iso2709", "pica-binary")
"""These formats have no lines, so a record is located by its number."""
