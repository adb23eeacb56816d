from threading import Event

import numpy as np
import pytest

from engine.evaluation.milp import Model


def knapsack():
    model = Model()
    items = model.add_columns([-10, -13, -7], upper=1, integer=True)
    model.add_rows(-np.inf, 6, [(0, items, [3, 4, 3])])
    return model


def market_split(size=50):
    """Tiny, yet beyond any branching."""
    weights, model = np.random.default_rng(1).integers(0, 100, (6, size)), Model()
    items, slack = model.add_columns(np.zeros(size), upper=1, integer=True), model.add_columns(np.ones(6))
    half, rows = weights.sum(axis=1) // 2, np.arange(6)
    model.add_rows(half, half, [(rows[:, None], items, weights), (rows, slack, 1)])
    return model, np.concatenate([np.zeros(size), half])


def test_a_program_is_solved_whole_or_relaxed_and_again_after_a_change():
    model = knapsack()
    result = model.solve()
    assert result.optimal and result.values == pytest.approx([1, 0, 1])
    assert (result.objective, result.bound) == pytest.approx((-17, -17))
    assert model.solve(relax=True).objective == pytest.approx(-10 - 13 * 3 / 4)
    assert model.duals()[0] == pytest.approx([-13 / 4])
    model.add_columns([-6], upper=1, integer=True, entries=[(0, 0, 2)])
    assert model.solve().objective == pytest.approx(-19)
    model.set_row_bounds(0, 13, np.inf)
    assert model.solve().infeasible


def test_a_model_without_columns_minds_its_rows():
    model = Model()
    assert model.solve().optimal
    model.add_rows(1, 1, [])
    assert model.solve().infeasible


def test_each_limit_ends_the_search_with_at_least_the_start():
    stop = Event()
    stop.set()
    for limit in ({"seconds": 0.05}, {"nodes": 1}, {"stop": stop}):
        model, start = market_split()
        result = model.solve(start=start, **limit)
        assert not result.optimal and not result.infeasible
        assert result.bound < result.objective <= start.sum()
