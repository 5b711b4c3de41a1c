"""Batches on a Dask cluster. They travel through the scheduler, so workers need no shared disk."""

import logging
import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import CancelledError
from typing import TYPE_CHECKING, Any, TypeVar

from gnd2rdf import __version__
from gnd2rdf.errors import Gnd2RdfError

if TYPE_CHECKING:
    from distributed import Client, Future

Item = TypeVar("Item")
Result = TypeVar("Result")

_CONNECT_SECONDS = 10
_WORKER_SECONDS = 60


def cluster_map(
    function: Callable[[Item], Result], items: Iterable[Item], scheduler: str
) -> Generator[Result, None, None]:
    try:
        from distributed import Client
        from distributed.comm.addressing import resolve_address
    except ImportError:
        raise Gnd2RdfError("--scheduler needs Dask; install gnd2rdf with the extra [cluster]") from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    warnings.filterwarnings("ignore", message="Sending large graph")
    try:
        resolve_address(scheduler)
        client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise Gnd2RdfError(f"{scheduler}: no Dask scheduler answers ({error}); check the address") from None
    with client:
        _await_workers(client, scheduler)
        if wrong := [
            f"{worker} has {v}" for worker, v in client.run(_version_probe()).items() if v != __version__
        ]:
            raise Gnd2RdfError(
                f"{scheduler}: every worker needs gnd2rdf {__version__}, but {'; '.join(wrong)}"
            )
        window = 3 * max(2, sum(client.nthreads().values()))
        pending: deque[Future[Result]] = deque()
        for item in items:
            # Wrapped, since Dask would search a dataclass or a list for futures and rebuild it.
            pending.append(client.submit(_Call(function, item), pure=False))
            if len(pending) >= window:
                yield _result(client, pending.popleft(), scheduler)
        while pending:
            yield _result(client, pending.popleft(), scheduler)


class _Call:
    def __init__(self, function: Callable[[Any], Any], item: Any) -> None:
        self._function, self._item = function, item

    def __call__(self) -> Any:
        return self._function(self._item)


def _version_probe() -> Callable[[], str]:
    # A local function is sent by value, so it also runs on a worker that lacks this package.
    def version() -> str:
        try:
            import gnd2rdf
        except ImportError:
            return "none"
        return gnd2rdf.__version__

    return version


def _await_workers(client: "Client", scheduler: str) -> None:
    try:
        client.wait_for_workers(1, timeout=_WORKER_SECONDS)
    except TimeoutError:
        raise Gnd2RdfError(
            f"{scheduler}: no worker for {_WORKER_SECONDS} s; start one with `dask worker`"
        ) from None


def _result(client: "Client", future: "Future[Result]", scheduler: str) -> Result:
    """Wait for a result, but not once all workers have died: Dask itself would wait for ever."""
    from distributed import KilledWorker
    from distributed.client import FutureCancelledError

    try:
        while True:
            try:
                result: Result = future.result(timeout=5)
                return result
            except TimeoutError:
                _await_workers(client, scheduler)
    except KilledWorker:
        raise Gnd2RdfError(f"{scheduler}: one batch ended several workers; give them more memory") from None
    except (CancelledError, FutureCancelledError, OSError) as error:
        raise Gnd2RdfError(f"{scheduler}: the scheduler is gone ({error}); start it and run again") from None
