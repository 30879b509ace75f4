"""Names new orders after their item, and so that each keeps its name from run to run."""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence, Set
from itertools import count

from xlsched.materials.netting import NewOrder
from xlsched.materials.plant import Item
from xlsched.model.materials import FormerOrder


def names_for(
    orders: Sequence[NewOrder],
    items: Mapping[str, Item],
    former: Mapping[str, Sequence[FormerOrder]],
    taken: Set[str],
) -> list[str]:
    """`former` has, by item, the previous plan's new orders that have not begun. No `taken` name is given afresh."""
    names: dict[int, str] = {}
    places = defaultdict[str, list[int]](list)
    for number, order in enumerate(orders):
        places[order.item].append(number)
    for key, numbers in places.items():
        names |= _heirs(orders, numbers, former.get(key, ()))
        fresh = _fresh_names(items[key].name, taken)
        names |= {number: next(fresh) for number in numbers if number not in names}
    return [names[number] for number in range(len(orders))]


def _heirs(
    orders: Sequence[NewOrder], numbers: Sequence[int], former: Sequence[FormerOrder]
) -> dict[int, str]:
    """Orders of the same size first; then the others in turn."""
    by_size = defaultdict[object, deque[str]](deque)
    for order in former:
        by_size[order.started].append(order.job)
    heirs = {number: own.popleft() for number in numbers if (own := by_size[orders[number].started])}
    inherited = set(heirs.values())
    others = (order.job for order in former if order.job not in inherited)
    return heirs | dict(zip((number for number in numbers if number not in heirs), others))


def _fresh_names(item: str, taken: Set[str]) -> Iterator[str]:
    names = (f"{item} #{number}" for number in count(1))
    return (name for name in names if name not in taken)
