"""Why a problem has no feasible design, where that can be shown before any search.

Every proof is sound: a problem with a feasible design gets none. The reverse does not hold.
"""

from itertools import islice

import numpy as np

from engine.evaluation import wording
from engine.evaluation.proofs.counts import contradictory_counts
from engine.evaluation.proofs.obstacles import obstacles
from engine.evaluation.proofs.scope import due_customers, usable_depots, usable_vehicles
from engine.evaluation.proofs.totals import shortfalls
from engine.model.problem import Problem

MOST_TOLD = 8  # customers that get a sentence of their own
MOST_COUNTED = 500


def prove_infeasible(problem: Problem) -> tuple[str, ...]:
    proofs = list(contradictory_counts(problem))
    due = due_customers(problem)
    if due.any() and usable_depots(problem).any() and usable_vehicles(problem).any():
        blocked = list(islice(obstacles(problem, np.flatnonzero(due)), MOST_COUNTED))
        proofs += [f"{wording.customer(problem, index)} cannot be served: {why}" for index, why in blocked[:MOST_TOLD]]
        if rest := [index for index, _ in blocked[MOST_TOLD:]]:
            at_least = ", at least," if len(blocked) == MOST_COUNTED else ""
            proofs.append(f"{wording.customers(problem, rest)}{at_least} cannot be served either.")
        proofs += shortfalls(problem)
    return tuple(proofs)
