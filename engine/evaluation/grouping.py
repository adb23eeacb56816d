"""Sums and extremes by group, and values kept per problem."""

import math
from collections.abc import Callable
from functools import wraps
from typing import TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from engine.model.arrays import Floats, Ints
from engine.model.problem import Problem

Value = TypeVar("Value")


def sums(groups: Ints, values: Floats, shape: tuple[int, ...]) -> Floats:
    """`groups` are flat positions in `shape`. A second axis of `values` becomes the result's last."""
    if values.ndim == 2:
        width = values.shape[1]
        return sums((groups[:, None] * width + np.arange(width)).ravel(), values.ravel(), (*shape, width))
    return np.bincount(groups, values, math.prod(shape)).astype(np.float64, copy=False).reshape(shape)


def largest(groups: Ints, values: Floats, count: int) -> Floats:
    """Of values that are not negative; 0 for an empty group."""
    result = np.zeros(count)
    np.maximum.at(result, groups, values)
    return result


def spans(groups: Ints, values: Floats, count: int) -> Floats:
    """The largest minus the smallest; 0 for an empty group."""
    top = largest(groups, values, count)
    return largest(groups, top[groups] - values, count)


def per_problem(function: Callable[[Problem], Value]) -> Callable[[Problem], Value]:
    """Keep the result for as long as the problem lives. It must not refer to the problem."""
    kept: WeakKeyDictionary[Problem, Value] = WeakKeyDictionary()

    @wraps(function)
    def cached(problem: Problem) -> Value:
        if problem not in kept:
            kept[problem] = function(problem)
        return kept[problem]

    return cached
