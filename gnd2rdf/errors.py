"""Errors whose message is written for the user: place, cause and remedy."""


class Gnd2RdfError(Exception):
    """The work cannot be done. The command line prints the message and ends with `status`."""

    status = 2


class InputError(Gnd2RdfError):
    """An input is missing, unreadable, or holds no authority record."""


class DamagedRecordError(Gnd2RdfError):
    """A record is damaged, and the caller asked to stop at the first such record."""

    status = 1


class DamagedRecordWarning(UserWarning):
    """A damaged record was skipped."""
