import shutil
import subprocess
import sys

from tests.support.studies import REPOSITORY

CALLER = """
from tidalunc.compiled import kernel
from tidalunc.layer.callee import value

@kernel()
def call():
    return value()
"""
CALLEE = "from tidalunc.compiled import inner\n@inner\ndef value():\n    return {}\n"
SCRIPT = "from tidalunc.layer.caller import call; print(call(), len(call.stats.cache_hits))"


def test_a_kernel_is_cached_until_a_callee_in_another_file_changes(tmp_path):
    layer = tmp_path / "tidalunc" / "layer"
    layer.mkdir(parents=True)
    (layer.parent / "__init__.py").touch()
    shutil.copy(REPOSITORY / "tidalunc" / "compiled.py", layer.parent)
    (layer / "caller.py").write_text(CALLER)
    printed = []
    for number in (1, 1, 22):
        (layer / "callee.py").write_text(CALLEE.format(number))
        printed.append(
            subprocess.check_output([sys.executable, "-c", SCRIPT], cwd=tmp_path, text=True)
        )
    assert printed == ["1 0\n", "1 1\n", "22 0\n"]
