"""Figures and names as the results put them."""

import math

from engine.model.design import Design
from engine.model.problem import Problem
from gui.text import isolated, number

COST_LABELS = {
    "sites": "Sites",
    "assignment": "Assignment",
    "handling": "Handling",
    "skipped": "Skipped customers",
    "routes": "Routes",
    "windows": "Window penalties",
    "lanes": "Lanes",
    "holding": "Holding",
    "shortage": "Shortage",
    "ordering": "Ordering",
}


def clock(minutes: float) -> str:
    """As the workbook takes times: the hours run on past 24."""
    if not math.isfinite(minutes):
        return "–"
    hours, rest = divmod(abs(round(minutes)), 60)
    return f"{'-' * (round(minutes) < 0)}{hours}:{rest:02d}"


def whole_percent(share: float) -> str:
    """Never 100 % for something over its limit."""
    return f"{100 * share:.1f} %" if 1 + 1e-9 < share < 1.005 else f"{100 * share:,.0f} %"


def change(value: float, base: float, both: bool = False) -> str:
    """The signed difference in per cent, or as a figure where the base is 0; blank where there is none."""
    if math.isclose(value, base, rel_tol=1e-9, abs_tol=1e-9):
        return ""
    sign = "+" if value > base else "−"
    amount = f"{sign}{number(abs(value - base), 3)}"
    if abs(base) < 1e-9:
        return amount
    share = f"{sign}{number(100 * abs(value - base) / abs(base), 2)} %"
    return f"{amount} ({share})" if both else share


def listed(names: list[str], most: int = 6) -> str:
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(map(isolated, names[:most])) + rest


def depots_of(problem: Problem, design: Design, most: int = 6) -> str:
    return listed([problem.depots.label(depot) for depot in design.open_depots], most) or "none"


def vehicles_needed(design: Design) -> int:
    """In the busiest scenario."""
    scenarios = [route.scenario for route in design.routes]
    return max(map(scenarios.count, set(scenarios)), default=0)


def marks_of(design: Design) -> list[str]:
    """What an exact or published method says of a design."""
    proof = {True: ["proven"], False: ["unproven"], None: []}[design.proven]
    if design.proven is False and design.gap is not None:
        proof = [f"unproven, gap {number(100 * design.gap, 2)} %"]
    return proof + ["has a detour"] * design.detour


def tone_of(worsening: float) -> str:
    """The theme's colour for a difference, signed so that more is worse."""
    return "error" if worsening > 0 else "good"


def remedies(design: Design) -> list[str]:
    """Which limits to relax, and by how much. Rules that break one limit share a sentence."""
    return list(dict.fromkeys(each.relax for each in design.broken if each.relax))
