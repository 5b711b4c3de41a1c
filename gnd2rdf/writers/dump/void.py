"""A dump in VoID and DCAT. The IRIs are relative, so the folder can be published anywhere."""

from gnd2rdf.model.terms import PREFIXES, literal
from gnd2rdf.pipeline.config import Config
from gnd2rdf.writers.dump.journal import FileDigest, Journal
from gnd2rdf.writers.syntaxes import SYNTAXES

_PREFIXES = {
    "dcat": "http://www.w3.org/ns/dcat#",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "prov": "http://www.w3.org/ns/prov#",
    "spdx": "http://spdx.org/rdf/terms#",
    "void": "http://rdfs.org/ns/void#",
    **{prefix: PREFIXES[prefix] for prefix in ("dcterms", "gndx", "xsd")},
}
_MEDIA_TYPES = "https://www.iana.org/assignments/media-types/"


def _file(file: FileDigest) -> list[str]:
    checksum = (
        f'spdx:algorithm spdx:checksumAlgorithm_sha256 ; spdx:checksumValue "{file.sha256}"^^xsd:hexBinary'
    )
    return [
        f"dcterms:title {literal(file.name)}",
        f'dcat:byteSize "{file.size}"^^xsd:nonNegativeInteger',
        f"spdx:checksum [ a spdx:Checksum ; {checksum} ]",
    ]


def _publication(config: Config) -> list[str]:
    title = literal(config.title) if config.title else '"Authority records as RDF"@en'
    lines = [f"dcterms:title {title}"]
    if config.description:
        lines.append(f"dcterms:description {literal(config.description)}")
    if config.publisher:
        lines.append(f"dcterms:publisher [ a foaf:Agent ; foaf:name {literal(config.publisher)} ]")
    return lines


def describe_dump(journal: Journal, config: Config) -> str:
    plan, parts = journal.plan, journal.parts
    sources = [FileDigest(**source) for source in plan["sources"]]
    licence = [f"dcterms:license <{config.license}>"] if config.license else []
    syntax = SYNTAXES[plan["syntax"]]
    media_type = f"dcat:mediaType <{_MEDIA_TYPES}{syntax.media_type}>"
    if "/x-" in syntax.media_type:
        media_type = f"dcterms:format {literal(syntax.media_type)}"  # IANA has no page for it
    nodes = {
        "<#dataset>": [
            "a void:Dataset, dcat:Dataset",
            *_publication(config),
            *licence,
            f"void:entities {sum(part.records for part in parts)}",
            *([f"void:triples {sum(part.triples for part in parts)}"] if syntax.is_rdf else []),
            f"gndx:mappingVersion {literal(plan['mapping'])}",
            f"gndx:profile {literal(plan['profile'])}",
            f'prov:wasAttributedTo [ a prov:SoftwareAgent ; dcterms:title "gnd2rdf {plan["software"]}" ]',
            *(f"dcterms:source <#source-{number}>" for number in range(1, len(sources) + 1)),
            *(f"void:dataDump <{part.name}>" for part in parts if syntax.is_rdf),
            *(f"dcat:distribution <#{part.name}>" for part in parts),
        ],
        **{f"<#source-{number}>": _file(source) for number, source in enumerate(sources, 1)},
        **{
            f"<#{part.name}>": [
                "a dcat:Distribution",
                f"dcat:downloadURL <{part.name}>",
                media_type,
                f"dcat:compressFormat <{_MEDIA_TYPES}application/gzip>",
                f"void:entities {part.records}",
                *([f"void:triples {part.triples}"] if syntax.is_rdf else []),
                *_file(part),
                *licence,
            ]
            for part in parts
        },
    }
    head = "".join(f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in sorted(_PREFIXES.items()))
    return head + "".join(f"\n{node} " + " ;\n    ".join(lines) + " .\n" for node, lines in nodes.items())
