"""Steps on a sequence of jobs or tasks, for all kernels that search one."""

from xlsched.solvers.compiled import Array, routine, step


@step
def copy(source: Array, target: Array) -> None:
    for place in range(len(source)):
        target[place] = source[place]


@routine
def exchange(order: Array, first: int, left_stop: int, right: int, stop: int) -> None:
    """The blocks from `first` to `left_stop` and from `right` to `stop` change places."""
    _reverse(order, first, left_stop)
    _reverse(order, left_stop, right)
    _reverse(order, right, stop)
    _reverse(order, first, stop)


@step
def _reverse(order: Array, first: int, stop: int) -> None:
    for offset in range((stop - first) // 2):
        order[first + offset], order[stop - 1 - offset] = order[stop - 1 - offset], order[first + offset]
