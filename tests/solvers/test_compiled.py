import os
import subprocess
import sys

SCRIPT = """
import numpy as np
from xlsched.model.budget import Budget
from xlsched.solvers.compiled import compiled, draw
dice = np.zeros(1, dtype=np.int64)
print(compiled(draw, Budget(announce=lambda _: print("compiling")), dice, 6)(dice, 6))
"""


def test_a_damaged_cache_is_made_anew(tmp_path):
    def output():
        environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
        return subprocess.check_output([sys.executable, "-c", SCRIPT], env=environment, text=True).split()

    assert output() == ["compiling", "1"]
    (index,) = tmp_path.rglob("*.nbi")
    index.write_bytes(index.read_bytes()[:40])
    assert output() == ["compiling", "1"]
    assert output() == ["1"]
