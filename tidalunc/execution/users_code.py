"""The user's own code on a cluster: a script's travels, and a module's must be the same there."""

import hashlib
import io
import pickle
import sys
import sysconfig
from collections.abc import Mapping
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from types import FunctionType
from typing import Any

_INSTALLED = {"site-packages", "dist-packages"}
_NOT_THE_USERS = {"tidalunc", "__main__", "__mp_main__", "sitecustomize", "usercustomize"}
# By name: a module's spec, which a reload replaces, and its source's hash when first seen.
_seen: dict[str, tuple[Any, str | None]] = {}


def loaded_sources() -> dict[str, str]:
    """The hash of each of the user's modules. An edit after the first look is not what runs."""
    for name, module in list(sys.modules.items()):
        with suppress(TypeError):  # not a module
            spec = vars(module).get("__spec__")
            if name not in _seen or _seen[name][0] is not spec:
                _seen[name] = spec, _source_hash(name, spec)
    return {name: at for name, (_, at) in list(_seen.items()) if at and name in sys.modules}


def mentions_users_code(pickled: bytes) -> bool:
    return any(name.encode() in pickled for name in ("__main__", *loaded_sources()))


def differing_module(theirs: Mapping[str, str]) -> str | None:
    """Of those that a worker has loaded. A model may import one only when it runs."""
    ours = loaded_sources()  # not the files, which may have been edited since
    for name, digest in theirs.items():
        parent = name.rpartition(".")[0]
        with suppress(ImportError, ValueError):
            # `find_spec` would import a parent.
            spec = find_spec(name) if not parent or parent in sys.modules else None
            if (ours.get(name) or _source_hash(name, spec)) not in (None, digest):
                return name
    return None


def _source_hash(name: str, spec: Any) -> str | None:
    """None for a module that is installed, Python's, or ours."""
    origin = getattr(spec, "origin", None) or ""
    if not origin.endswith(".py") or name.partition(".")[0] in _NOT_THE_USERS:
        return None
    file = Path(origin)
    if _INSTALLED & {*file.parts} or file.is_relative_to(sysconfig.get_path("stdlib")):
        return None
    try:
        return hashlib.sha256(file.read_bytes().replace(b"\r\n", b"\n")).hexdigest()
    except OSError:
        return None


def copy_sharing_code(thing: Any) -> Any:
    """Unpickled in its own process, a script's class would keep a snapshot of its variables."""
    import cloudpickle

    code: list[Any] = []

    class Packer(cloudpickle.Pickler):
        def persistent_id(self, part: Any) -> int | None:
            if not isinstance(part, type | FunctionType):
                return None
            code.append(part)
            return len(code) - 1

    class Unpacker(pickle.Unpickler):
        def persistent_load(self, place: int) -> Any:
            return code[place]

    packed = io.BytesIO()
    Packer(packed).dump(thing)
    return Unpacker(io.BytesIO(packed.getvalue())).load()
