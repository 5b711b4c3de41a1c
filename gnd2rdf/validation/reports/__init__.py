"""Report formats. Each turns a stream of findings into a stream of text."""

from gnd2rdf.validation.reports.html import HtmlReport
from gnd2rdf.validation.reports.junit import JunitReport
from gnd2rdf.validation.reports.tables import CsvReport, IdList, JsonReport
from gnd2rdf.validation.reports.text import TextReport
from gnd2rdf.validation.reports.w3c import TurtleReport
from gnd2rdf.validation.reports.writer import ReportWriter

WRITERS: dict[str, type[ReportWriter]] = {
    "text": TextReport,
    "csv": CsvReport,
    "json": JsonReport,
    "turtle": TurtleReport,
    "html": HtmlReport,
    "junit": JunitReport,
    "ids": IdList,
}
SUFFIXES = {
    "text": [".txt"],
    "csv": [".csv"],
    "json": [".json"],
    "turtle": [".ttl"],
    "html": [".html", ".htm"],
    "junit": [".xml"],
    "ids": [".ids"],
}
