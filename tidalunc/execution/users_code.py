"""Pickles that carry the user's own modules, which a worker may lack or hold an older copy of."""

import sys
import sysconfig
import threading
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

_INSTALLED = {"site-packages", "dist-packages"}
_registering = threading.Lock()


def with_users_code(thing: Any) -> bytes:
    import cloudpickle  # Dask's own

    with _registering:
        before = cloudpickle.list_registry_pickle_by_value()
        modules = [at for at in _own_modules() if at.__name__ not in before]
        for module in modules:
            cloudpickle.register_pickle_by_value(module)
        try:
            return bytes(cloudpickle.dumps(thing))
        except Exception:  # they hold something, such as a lock, that only an import can give
            pass
        finally:
            for module in modules:
                cloudpickle.unregister_pickle_by_value(module)
        return bytes(cloudpickle.dumps(thing))


def _own_modules() -> Iterator[ModuleType]:
    """Those loaded from Python files that are neither installed, nor Python's, nor ours."""
    standard = Path(sysconfig.get_path("stdlib"))
    for name, module in list(sys.modules.items()):
        about = vars(module) if isinstance(module, ModuleType) else {}
        file = Path(about.get("__file__") or "")
        if file.suffix != ".py" or about["__name__"] != name or _INSTALLED & {*file.parts}:
            continue
        top = name.partition(".")[0]
        if top != "tidalunc" and not file.is_relative_to(standard):
            yield module
