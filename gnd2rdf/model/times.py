"""The time of a record's last change, in the one form in which versions are compared."""

from datetime import datetime
from zoneinfo import ZoneInfo

LOCAL_ZONE = ZoneInfo("Europe/Berlin")
"""The time zone of field 005."""


def local_time(text: str) -> str:
    """An ISO 8601 time as field 005 would give it: German local time. Empty if it is no time."""
    try:
        time = datetime.fromisoformat(text)
        if time.tzinfo:
            time = time.astimezone(LOCAL_ZONE).replace(tzinfo=None)
    except (ValueError, OverflowError):
        return ""
    return time.isoformat(timespec="milliseconds")
