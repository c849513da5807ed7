"""Work on a Dask cluster. A model travels with its data; a task that prepares one reads files."""

import os
import pickle
import uuid
import warnings
import zlib
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any
from weakref import WeakValueDictionary

from tidalunc.costs.models import kept_models
from tidalunc.errors import InputError
from tidalunc.execution.chunks import code_fingerprint
from tidalunc.execution.reads import Reads
from tidalunc.execution.users_code import (
    copy_sharing_code,
    differing_module,
    loaded_sources,
    mentions_users_code,
)

CONNECT_SECONDS = 10
WORKER_SECONDS = 60
_INTERPRETER = uuid.uuid4()


@contextmanager
def connected(scheduler: Any) -> Iterator[Any]:
    """A client for an address. A client that is given stays open."""
    if not isinstance(scheduler, str):
        yield scheduler
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask. Install tidalunc with its extra: pip install '.[cluster]'."
        ) from None
    try:
        client = Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            f"--scheduler {scheduler}: no scheduler answers ({error}). "
            "Start one with `dask scheduler`, and give the address that it prints."
        ) from None
    with client:
        yield client


class Shipped:
    """Work that the scheduler holds, and so can give again to the heirs of a lost worker."""

    def __init__(self, client: Any, work: Callable[[Any], Any], reads: Reads) -> None:
        try:
            client.wait_for_workers(1, timeout=WORKER_SECONDS)
        except TimeoutError:
            raise InputError(
                "--scheduler: it has no workers. Start some with `dask worker`."
            ) from None
        import cloudpickle  # Dask's own; it carries a cost model defined in a script

        self._client, packed, self._checks_modules = client, uuid.uuid4().bytes, False
        if set(client.run(_process, on_error="ignore").values()) == {_process()}:
            self.copy = copy_sharing_code((work, reads))
            _shipped_here[packed] = self
        else:
            pickled = cloudpickle.dumps((work, reads))
            packed, self._checks_modules = zlib.compress(pickled, 1), mentions_users_code(pickled)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            self._work = client.submit(_Parcel, packed, pure=False)

    def __call__(self, tasks: Mapping[int, Any]) -> Iterator[tuple[int, Any]]:
        from distributed import KilledWorker, as_completed

        code = code_fingerprint()
        places = {
            self._client.submit(_run, self._work, _Whole(task), code, pure=False): place
            for place, task in tasks.items()
        }
        try:
            for future in as_completed(list(places), loop=self._client.loop):
                result, sources = future.result()
                if self._checks_modules and (name := differing_module(sources)):
                    raise InputError(
                        f"--scheduler: a worker has loaded another version of your module {name}. "
                        "Copy yours to every worker, and restart them and this program."
                    )
                yield places.pop(future), result
        except (KilledWorker, CancelledError) as error:
            raise ConnectionError(f"--scheduler: the cluster lost the work ({error})") from None
        finally:
            self._client.cancel(list(places))


_shipped_here: WeakValueDictionary[bytes, Shipped] = WeakValueDictionary()


def _process() -> tuple[int, uuid.UUID]:
    return os.getpid(), _INTERPRETER


class _Whole:
    """Dask would look inside a bare list or tuple for tasks of its own, and rebuild it."""

    def __init__(self, task: Any) -> None:
        self.task = task


class _Parcel:
    """Moves between workers as bytes, and opens once on each."""

    def __init__(self, packed: bytes) -> None:
        self.packed, self._work = packed, None

    def __reduce__(self) -> tuple[Any, ...]:
        return _Parcel, (self.packed,)

    def work(self) -> Any:
        if (shipped := _shipped_here.get(self.packed)) is not None:
            return shipped.copy
        self._work = self._work or pickle.loads(zlib.decompress(self.packed))
        return self._work


def _run(parcel: _Parcel, given: _Whole, code: str) -> Any:
    if code != code_fingerprint():
        raise InputError("--scheduler: a worker has another tidalunc. Install the same on all.")
    try:
        work, reads = parcel.work()
    except ImportError as error:
        raise InputError(
            f"--scheduler: a worker lacks a module ({error}). Give it to every worker."
        ) from None
    _check_files(reads)
    loaded_sources()  # now, in case the task fails and its module is then mended
    with kept_models(reads.models):  # another client may have its own of the same name
        result = work(given.task)
    _check_files(reads)
    return result, loaded_sources()


def _check_files(reads: Reads) -> None:
    if path := reads.changed_file():
        raise InputError(
            f"--scheduler: a worker lacks {path}, or has another version of it. This command "
            "reads the study's files on every worker. Share or copy them, at the same path."
        )
