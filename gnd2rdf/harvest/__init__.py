"""DNB's services: OAI-PMH to follow changes, SRU to fetch single records. Light to import."""

from gnd2rdf.errors import Gnd2RdfError

OAI_URL = "https://services.dnb.de/oai/repository"
SRU_URL = "https://services.dnb.de/sru/authorities"
DEFAULT_SET = "authorities"
RETRIES = 6
TIMEOUT = 120.0
OVERLAP_HOURS = 24.0


class HarvestError(Gnd2RdfError):
    """A service cannot be reached, or refuses a request."""
