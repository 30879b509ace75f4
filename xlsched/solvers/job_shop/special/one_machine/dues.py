"""Due dates as the searches for one machine read them."""

import numpy as np

from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.graph import NEVER


def due_ends(instance: Instance) -> Array:
    """By task: the last end that is on time."""
    pairs = zip(instance.on_time, instance.shortest_times)
    return np.array([due.time + time * (not due.at_finish) if due else NEVER for due, time in pairs], float)
