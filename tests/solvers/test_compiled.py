import os
import subprocess
import sys
from collections import namedtuple

import numba
import numpy as np

from xlsched.solvers.calling import Shared

Times = namedtuple("Times", "starts")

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


def test_tuples_that_differ_only_in_their_fields_types_get_different_symbols():
    def symbol(dtype):
        return numba.typeof(Shared(Times(np.zeros(1, dtype=dtype)))).mangling_args

    assert symbol(np.int32) == symbol(np.int32)
    assert symbol(np.int32) != symbol(np.int64)
