"""Smith's backward rule: fill positions from the back with the best job whose deadline allows it."""

from xlsched.solvers.compiled import Array, step


def backward_rule(times: Array, deadlines: Array, latest_first: Array, heap: Array, order: Array) -> bool:
    """Jobs are numbered by how much they want to be last. Fills `order`; false if none is feasible.

    Optimal for total and for squared completion, in O(n log n).
    """
    size, now = len(times), 0
    for job in range(size):
        now += times[job]
    admitted = waiting = 0
    for position in range(size - 1, -1, -1):
        while admitted < size and deadlines[latest_first[admitted]] >= now:
            push(heap, waiting, latest_first[admitted])
            admitted += 1
            waiting += 1
        if waiting == 0:
            return False
        order[position] = heap[0]
        now -= times[heap[0]]
        waiting -= 1
        sink(heap, waiting, heap[waiting])
    return True


@step
def push(heap: Array, hole: int, job: int) -> None:
    while hole > 0 and heap[(hole - 1) // 2] > job:
        heap[hole] = heap[(hole - 1) // 2]
        hole = (hole - 1) // 2
    heap[hole] = job


@step
def sink(heap: Array, size: int, job: int) -> None:
    """Fill the hole at the top."""
    hole = 0
    while 2 * hole + 1 < size:
        child = 2 * hole + 1
        if child + 1 < size and heap[child + 1] < heap[child]:
            child += 1
        if heap[child] >= job:
            break
        heap[hole] = heap[child]
        hole = child
    heap[hole] = job
