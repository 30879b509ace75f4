"""A field that is added to the job shop's entities must be given its place, or these fail."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import pytest
from hypothesis import given

from tests.solvers.checked import solved
from tests.solvers.factories import factories
from xlsched.model.job_shop import Link, Mode, Operation, Resource
from xlsched.model.job_shop.ticks import refined, scaler_for
from xlsched.solvers.job_shop.instance.features import OF_FIELDS


def test_every_optional_field_has_its_feature():
    entities = (Operation, Resource, Mode, Link)
    assert {f"{each.__name__}.{name}" for each in entities for name in each._field_defaults} == set(OF_FIELDS)


def test_a_field_that_does_not_say_whether_it_counts_ticks_is_refused():
    class Tank(NamedTuple):
        rinse: int

    with pytest.raises(TypeError, match="whether it counts ticks"):
        scaler_for(Tank)


@given(factories(["makespan", "weighted tardiness"], most=3))
def test_finer_ticks_keep_a_plan_and_its_value(problem):
    solution = solved(replace(problem, then=()))
    if plan := solution.schedule:
        finer = refined(problem, [Fraction(1, 3)])
        plan = replace(plan, starts=[3 * each for each in plan.starts], ends=[3 * each for each in plan.ends])
        assert (finer.violations(plan), finer.score(plan)) == ([], solution.objective)
