"""Errors whose message is written for the user: place, cause and remedy."""


class Gnd2RdfError(Exception):
    """The work cannot be done. The command line prints the message and ends with `status`."""

    status = 2


class InputError(Gnd2RdfError):
    """An input is missing, unreadable, or holds no authority record."""


class NothingSelectedError(InputError):
    """The input holds records, but none of those that were asked for."""


class DamagedRecordError(Gnd2RdfError):
    """A record is damaged, and the caller asked to stop at the first such record."""

    status = 1


class DamagedRecordWarning(UserWarning):
    """A damaged record was skipped."""


class OutputNameWarning(UserWarning):
    """An output's suffix names another format than the one that is written."""


def unexpected(error: BaseException) -> str:
    """Describe an exception that nothing was prepared for, with the line of gnd2rdf that it came from."""
    place, trace = "", error.__traceback__
    while trace:
        module = trace.tb_frame.f_globals.get("__name__", "")
        if module.startswith("gnd2rdf."):
            place = f" in {module}, line {trace.tb_lineno}"
        trace = trace.tb_next
    detail = str(error).partition("\n")[0][:200]
    return f"an internal error ({type(error).__name__}{place}{': ' if detail else ''}{detail})"
