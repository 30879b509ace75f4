"""A problem that is written in any layout, amid anything, comes back as it was; or there is a message."""

import random

import pytest
from hypothesis import settings

from tests.reader import writers
from tests.reader.reading import Read

BOOKS = settings.default.max_examples // 2


@pytest.mark.parametrize("layout", writers.LAYOUTS, ids=lambda layout: layout.__name__)
def test_a_random_problem_comes_back(layout):
    refused = 0
    for seed in range(BOOKS):
        rng = random.Random(f"{layout.__name__} {seed}")
        shop = writers.random_shop(rng, is_flow=layout is writers.time_columns, has_dues=rng.random() < 0.5)
        read = Read(writers.book_of(rng, layout(rng, shop)))
        if any("may be machines" in row.question for row in read.questions):
            read = read.answering("Time")
        if not any(sheet.problem for sheet in read.book.sheets):
            assert read.said("error")
            refused += 1
            continue
        routes = {
            job: " ".join(f"{machine}:{time}" for machine, time in own) for job, own in shop.routes.items()
        }
        for each in (read, read.with_its_columns()):
            assert (each.routes, each.dues, each.sheet.ignored) == (routes, shop.dues, []), (
                seed,
                read.sheets,
            )
    # A reader that refused everything would pass the rest.
    assert refused <= BOOKS // 20
