"""The best order when the machine may wait.

Waiting trades earliness for tardiness one for one, so this is the least Tmax with no job early.
A dynamic programme tests a trial value in close to linear time, and a search finds the least.
"""

from collections.abc import Sequence
from dataclasses import replace

from xlsched.model.budget import Budget
from xlsched.model.just_in_time import JustInTime
from xlsched.solvers.just_in_time.timing import Found, held_back, without_gaps
from xlsched.solvers.orders import ranked

_NONE = -(2**80)


def best_order(problem: JustInTime, budget: Budget) -> Found:
    dated = [job for job in ranked([-time for time in problem.times]) if problem.dues[job] is not None]
    dated.sort(key=lambda job: problem.dues[job] or 0)
    # Searching among the jobs in due-date order keeps a large sheet in the processor's cache.
    times, dues = [problem.times[job] for job in dated], [problem.dues[job] or 0 for job in dated]
    by_due = replace(problem, times=times, dues=dues)
    best: Sequence[int] = range(len(dated))
    bound, cost = without_gaps(by_due, best)[1], held_back(by_due, best, 0)[1]
    # The due-date order is within one job's time of the optimum, so gallop down from it.
    stride = max(1, max(problem.times) // 16)
    # Timing the order found takes about as long as one trial.
    trial_length = 0.0
    while bound < cost and budget.remaining > 2 * trial_length:
        trial, began = max(cost - stride, (bound + cost - 1) // 2), budget.used
        stride *= 2
        budget.charge(1.5e-6 * problem.size)
        if (order := _order_within(times, dues, trial)) is None:
            bound = trial + 1
        else:
            best, cost = order, held_back(by_due, order, 0)[1]
        trial_length = budget.used - began
    undated = (job for job, due in enumerate(problem.dues) if due is None)
    return Found([*(dated[place] for place in best), *undated], bound)


def _order_within(times: list[int], dues: list[int], limit: int) -> list[int] | None:
    """An order of these jobs (sorted by due date) with none early and none more than `limit` late.

    Each job either goes last or jumps ahead of a run of jobs, which follow it without gaps. A place
    to jump to is worth keeping only while every later place has more idle time before it, so the
    places form a stack. `worst` is the greatest gapless lateness from a place to the next.
    """
    places, idles, works, worsts = [0], [0], [0], [_NONE]
    jumps, work = [], 0
    for job, (time, due) in enumerate(zip(times, dues)):
        own = work + time - due
        least, jump, worst = None, 0, own - time
        for entry in range(len(places) - 1, -1, -1):
            if worsts[entry] > worst:
                worst = worsts[entry]
            wait = due - time - works[entry]
            idle = wait if wait > idles[entry] else idles[entry]
            if idle + time + worst <= limit and (least is None or idle < least):
                least, jump = idle, places[entry]
            # Further back the job has to wait for its due date anyway, and delays more jobs.
            if wait >= idles[entry] or wait + time + worst > limit:
                break
        if least is None:
            return None
        jumps.append(jump)
        work += time
        while places and idles[-1] >= least:
            own = max(own, worsts.pop())
            del places[-1], idles[-1], works[-1]
        if places and own > worsts[-1]:
            worsts[-1] = own
        places.append(job + 1)
        idles.append(least)
        works.append(work)
        worsts.append(_NONE)
    order: list[int] = []
    last = len(times) - 1
    while last >= 0:
        order.extend(range(last - 1, jumps[last] - 1, -1))
        order.append(last)
        last = jumps[last] - 1
    return order[::-1]
