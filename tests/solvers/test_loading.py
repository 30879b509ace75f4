import subprocess
import sys

# Reports each library that is first imported while a solver's clock runs.
SOLVE = """
import sys, traceback
from benchmarks import instances
from xlsched import solvers
from xlsched.model.budget import Budget

class Watcher:
    def find_spec(self, name, *_):
        is_free = any(frame.name == "load" and "budget" in frame.filename for frame in traceback.extract_stack())
        if name in ("networkx", "numba", "ortools", "ortools.sat.python.cp_model"):
            print("free" if is_free else "charged", name)

sys.meta_path.insert(0, Watcher())
solvers.solve(instances.oven(30, 100, (34, 66), (1, 50), 1), Budget(0.5))
solvers.solve(instances.oven(20, 100, (1, 99), (80, 120), 1), Budget(0.5))
print(solvers.solve(instances.with_weights(3, 3, 1), Budget(5.0)).status)
"""


def test_loading_libraries_is_not_charged_to_the_limit():
    words = subprocess.run(
        [sys.executable, "-c", SOLVE], capture_output=True, text=True, check=True
    ).stdout.split()
    assert {"free", "ortools", "optimal"} <= set(words)
    assert "charged" not in words
