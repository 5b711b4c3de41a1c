"""What the operating system enforces on a child process, whatever the code in it does."""

import ctypes
import errno
import faulthandler
import os
import platform
import signal
import struct
import sys

_SET_PDEATHSIG, _SET_SECCOMP, _SET_NO_NEW_PRIVS = 1, 22, 38
_SECCOMP_MODE_FILTER = 2
_LOAD, _IF_EQUAL, _RETURN = 0x20, 0x15, 0x06
_ALLOW, _FAIL = 0x7FFF0000, 0x00050000
# By machine: its AUDIT_ARCH, and the number of socket(2).
_SOCKET_CALLS = {"x86_64": (0xC000003E, 41), "aarch64": (0xC00000B7, 198)}


def _prctl(option: int, first: int, second: int = 0) -> bool:
    if sys.platform != "linux":
        return False
    return not ctypes.CDLL(None).prctl(option, *map(ctypes.c_ulong, (first, second, 0, 0)))


def end_with_parent(parent: int) -> None:
    """On Linux, end when the process `parent` does, even if that is killed."""
    if sys.platform == "linux":
        _prctl(_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != parent:
            sys.exit()


def end_after(seconds: float) -> None:
    """End this process after `seconds`, even inside compiled code. Zero cancels the timer."""
    if sys.platform != "win32":
        signal.setitimer(signal.ITIMER_REAL, seconds)
    elif seconds:
        faulthandler.dump_traceback_later(seconds, exit=True)
    else:
        faulthandler.cancel_dump_traceback_later()


def limit_memory(megabytes: int) -> None:
    """Limit the memory of this process, on Linux only: other systems do not count mapped memory."""
    if sys.platform == "linux":
        import resource

        _, hard = resource.getrlimit(resource.RLIMIT_DATA)
        most = megabytes << 20 if hard == resource.RLIM_INFINITY else min(megabytes << 20, hard)
        resource.setrlimit(resource.RLIMIT_DATA, (most, most))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def forbid_sockets() -> bool:
    """Have the kernel refuse this thread and its offspring any new socket. False where it cannot."""
    if platform.machine() not in _SOCKET_CALLS:
        return False
    architecture, socket_call = _SOCKET_CALLS[platform.machine()]
    # A seccomp filter. Each step: what to do, how many steps to skip if true and if false, the operand.
    steps = [
        (_LOAD, 0, 0, 4),
        (_IF_EQUAL, 0, 3, architecture),
        (_LOAD, 0, 0, 0),
        (_IF_EQUAL, 0, 1, socket_call),
        (_RETURN, 0, 0, _FAIL | errno.EACCES),
        (_RETURN, 0, 0, _ALLOW),
    ]
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in steps))
    program = ctypes.create_string_buffer(struct.pack("HP", len(steps), ctypes.addressof(code)))
    return _prctl(_SET_NO_NEW_PRIVS, 1) and _prctl(
        _SET_SECCOMP, _SECCOMP_MODE_FILTER, ctypes.addressof(program)
    )
