import ast
import subprocess
import sys

from tests.support.studies import REPOSITORY, STUDIES

LAYERS = [
    *(
        "errors",
        "arrays",
        "batch",
        "compiled",
        "catalogues",
        "files",
        "resource",
        "energy",
        "costs",
    ),
    *(
        "operations",
        "hydrogen",
        "finance",
        "study",
        "model",
        "uncertainty",
        "execution",
        "results",
        "analysis",
    ),
    *("decisions", "validation", "report", "plots", "api", "__init__", "cli", "__main__"),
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
        backwards += [(path.name, used) for used in imported_layers(path) if used not in allowed]
    assert backwards == []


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
