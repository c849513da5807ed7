import ast
import subprocess
import sys

from tests.support.studies import REPOSITORY, STUDIES
from tidalunc.costs.models import BUILT_IN
from tidalunc.energy.wakes.models import WAKE_MODELS

PHYSICS = ["resource", "energy", "operations", "hydrogen", "finance"]
LAYERS = [
    *("errors", "cautions", "arrays", "batch", "compiled", "catalogues", "files", "keys"),
    *("resource", "energy", "costs", "operations", "hydrogen", "finance", "readers", "study"),
    *("model", "uncertainty", "execution", "results", "analysis", "decisions", "validation"),
    *("report", "plots", "scripting", "api", "__init__", "cli", "__main__"),
]
PACKAGE = REPOSITORY / "tidalunc"


def imported_layers(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            for alias in node.names:
                parts = f"{getattr(node, 'module', '')}.{alias.name}".strip(".").split(".")
                if parts[0] == "tidalunc":
                    yield parts[1] if len(parts) > 1 else "__init__"


def test_imports_flow_one_way():
    backwards = []
    for path in PACKAGE.rglob("*.py"):
        layer = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        allowed = LAYERS[: LAYERS.index(layer) + 1]
        if layer == "uncertainty":  # The analysers know nothing about tides.
            allowed = ["errors", "arrays", "batch", "files", "uncertainty"]
        if layer in PHYSICS:  # It takes arrays, and opens no file.
            allowed.remove("files")
        backwards += [(path.name, used) for used in imported_layers(path) if used not in allowed]
    assert backwards == []


def named_models(source, names):
    """Names that are compared with, matched or used as keys: the ways to branch on one."""
    for node in ast.walk(ast.parse(source)):
        tested = {
            ast.Compare: lambda at: [at.left, *at.comparators],
            ast.MatchValue: lambda at: [at.value],
            ast.Subscript: lambda at: [at.slice],
            ast.Dict: lambda at: filter(None, at.keys),
        }.get(type(node), lambda at: ())(node)
        for part in tested:
            words = part.elts if isinstance(part, ast.Tuple | ast.List | ast.Set) else [part]
            yield from (at.value for at in words if getattr(at, "value", None) in names)


def test_only_a_models_own_folder_and_its_table_branch_on_its_name():
    assert list(named_models('x in ("a", "b") or {"c": 1}[y] == "d"', ("a", "c", "d"))) != []
    branching = []
    for path in PACKAGE.rglob("*.py"):
        parts = path.relative_to(PACKAGE).parts
        own = {parts[1]} if parts[0] == "costs" else set()
        own |= {*WAKE_MODELS} if parts[:2] == ("energy", "wakes") else set()
        own |= {"gaussian"} if parts[0] == "keys" else set()  # a distribution's other name
        names = tuple({*BUILT_IN, *WAKE_MODELS} - own)
        branching += [(parts, name) for name in named_models(path.read_text("utf-8"), names)]
    assert branching == []


def test_an_input_error_needs_no_heavy_library():
    script = f"""
import sys
from tidalunc.cli import main
try:
    main(["run", {str(STUDIES / "punta_pezzo.toml")!r}, "--set", "farm.structure=3"])
except SystemExit as stop:
    heavy = ("arviz", "chaospy", "matplotlib", "numba", "scipy.stats", "pandas", "dask")
    print(stop.code, [name for name in heavy if name in sys.modules])
"""
    finished = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert finished.stdout == "2 []\n", finished.stderr


def test_an_evaluation_of_a_short_table_needs_no_pandas():
    script = f"""
import sys
from tidalunc.cli import main
try:
    main(["evaluate", {str(STUDIES / "punta_pezzo.toml")!r}])
except SystemExit as stop:
    print(stop.code, [name for name in ("pandas", "h5py", "scipy.stats") if name in sys.modules])
"""
    finished = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert finished.stdout.endswith("\n0 []\n"), finished.stderr
