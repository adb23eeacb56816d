"""From rated pairs of sites, zones and "*" to rules that give every link a risk, without a matrix."""

from collections.abc import Callable, Sequence

import numpy as np

from engine.model.risk import ANYWHERE, RiskRules, RiskTable


def build_rules(
    table: RiskTable,
    ids: Sequence[str],
    zones: Sequence[str],
    default: float | None = None,
    key: Callable[[str], str] = str.casefold,
) -> RiskRules:
    """`ids` and `zones` are by node; `default` is the Default risk setting; names match where their `key` does."""
    tokens = {key("*"): ANYWHERE}
    roads: dict[tuple[int, int], dict[str, float]] = {}
    for rated in table.alternatives:
        first, second = sorted(tokens.setdefault(key(end), len(tokens)) for end in (rated.origin, rated.destination))
        risks = roads.setdefault((first, second), {})
        road = key(rated.road or "")
        risks[road] = max(risks.get(road, 0.0), rated.risk)  # one road rated each way round counts at its worse

    safest = {}
    for (first, second), risks in roads.items():
        safest[first * len(tokens) + second] = safest[second * len(tokens) + first] = min(risks.values())

    def token(name: str) -> int:
        return tokens.get(key(name), -1) if name and name != "*" else -1

    keys = sorted(safest)
    by_node = [(ANYWHERE, token(zone), token(site)) for site, zone in zip(ids, zones, strict=True)]
    return RiskRules(
        tokens=np.array(by_node, np.int64).reshape(-1, 3),
        token_count=len(tokens),
        keys=np.array(keys, np.int64),
        risks=np.array([safest[pair] for pair in keys], float),
        default=max(safest.values(), default=0.0) if default is None else default,
    )
