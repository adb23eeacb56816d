"""Exit statuses."""

from enum import IntEnum


class Status(IntEnum):
    DONE = 0
    INFEASIBLE = 1  # no feasible design was found, there is none, or a given one breaks a rule
    BAD_INPUT = 2
