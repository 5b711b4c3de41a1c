"""zlib from ISA-L, which is several times as fast, or Python's own where `isal` is not installed."""

from typing import TYPE_CHECKING

__all__ = ["FAST", "zlib"]

FAST = True
if TYPE_CHECKING:
    import zlib
else:
    try:
        from isal import isal_zlib as zlib
    except ImportError:
        import zlib

        FAST = False
