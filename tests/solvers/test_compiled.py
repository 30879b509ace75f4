from collections import namedtuple

import numba
import numpy as np

from xlsched.solvers.calling import Shared

Times = namedtuple("Times", "starts")


def test_tuples_that_differ_only_in_their_fields_types_get_different_symbols():
    def symbol(dtype):
        return numba.typeof(Shared(Times(np.zeros(1, dtype=dtype)))).mangling_args

    assert symbol(np.int32) == symbol(np.int32)
    assert symbol(np.int32) != symbol(np.int64)
