"""The points that no worked case decides, each worked by hand."""

import pytest

from tests.evaluation.worked import design_of, line, rules_of

BOTH, ONE = ("D1 C1 C2", "D2 C3"), ("D1 C1 C2 C3",)
STOCK = {"Holding cost": 2, "Shortage cost": 3, "Max shortage": 0.2}
BACKUPS = [{"ID": "B1", "X": 0, "Y": 10, "Fixed cost": 7}, {"ID": "B2", "X": 100, "Y": 10, "Fixed cost": 9}]
PLANT = [{"ID": "P1", "X": -10, "Y": 0}]
SCENARIOS = [{"ID": "Low", "Probability": 0.25}, {"ID": "High", "Probability": 0.75, "Demand factor": 2}]


def told(design):
    return [(fault.message, fault.relax) for fault in design.broken]


def test_depot_counts():
    assert design_of(line(Settings={"Min depots": 2, "Max depots": 2}), *BOTH).feasible
    assert told(design_of(line(Settings={"Min depots": 2}), *ONE, policies=[("D2", 1, None)])) == [
        ("The design opens 1 depot, but Min depots is 2.", "Lower Min depots by 1, to 1.")
    ]
    assert told(design_of(line(Settings={"Max depots": 1}), *BOTH)) == [
        ("The design opens 2 depots, but Max depots is 1.", "Raise Max depots by 1, to 2.")
    ]


def test_backup_counts_and_status():
    def design(settings, *policies, backups=BACKUPS):
        return design_of(line(D1=STOCK, D2=STOCK, Backups=backups, Settings=settings), *BOTH, policies=policies)

    assert rules_of(design({"Min backups": 1})) == ["min_backups"]
    assert rules_of(design({"Max backups": 1}, ("D1", 1, "B1"), ("D2", 1, "B2"))) == ["max_backups"]
    shared = design({"Max backups": 1}, ("D1", 1, "B1"), ("D2", 1, "B1"))
    assert shared.feasible and shared.cost_by_kind["sites"] == 7
    forced = [BACKUPS[0] | {"Status": "closed"}, BACKUPS[1] | {"Status": "open"}]
    idle = design({"Min backups": 1}, backups=forced)
    assert idle.feasible and idle.cost_by_kind["sites"] == 9
    assert rules_of(design({}, ("D1", 1, "B1"), backups=forced)) == ["status"]


def test_a_depot_that_is_open_by_status_costs_and_counts_without_customers():
    design = design_of(line(D2={"Status": "open", "Fixed cost": 50}, Settings={"Min depots": 2}), *ONE)
    assert design.feasible and design.open_depots == (0, 1)
    assert design.cost_by_kind == {"sites": 50, "routes": 180}
    assert design.objectives["depot_balance"] == 180


def test_a_closed_depot_a_pin_and_a_tied_vehicle():
    assert design_of(line(D2={"Status": "closed", "Name": "East"}), *BOTH).violations == (
        "The depot East (D2) is used, but its Status is closed.",
    )
    assert design_of(line(C3={"Depot": "D2"}), *ONE).violations == ("C3 is pinned to D2 but served from D1.",)
    assert rules_of(design_of(line(Van={"Depot": "D1"}), *BOTH)) == ["vehicle_depot"]


def test_a_closed_lane_carries_nothing():
    problem = line(
        Plants=[*PLANT, {"ID": "P2", "X": 5, "Y": 5, "Unit cost": 2}],
        Lanes=[{"From": "P1", "To": "D1", "Closed": "yes"}],
    )
    assert rules_of(design_of(problem, *ONE, shipments=[("P1", "D1", 15)])) == ["closed_lane"]
    assert design_of(problem, *ONE, shipments=[("P1", "D1", 0), ("P2", "D1", 15)]).feasible
    assert design_of(problem, *ONE).cost_by_kind["lanes"] == 30


def test_max_shortage():
    problem, policy = (
        line(D1=STOCK, Backups=[BACKUPS[0] | {"Transfer cost": 0.1, "Holding cost": 1}]),
        [("D1", 2, "B1")],
    )
    design = design_of(problem, *ONE, policies=policy, shipments=[("B1", "D1", 3)])
    # Holding: 2 x (2 x 12 / 2) at the depot and 1 x (2 x 3) in reserve. Shortage: 3 x (3 + 0.1 x 10).
    assert design.feasible and design.cost_by_kind == pytest.approx(
        {"sites": 7, "routes": 180, "holding": 30, "shortage": 12}
    )
    assert told(design_of(problem, *ONE, policies=policy, shipments=[("B1", "D1", 4.5)])) == [
        (
            "D1 plans a shortage of 4.5 units, but its Max shortage of 0.2 allows 3.",
            "Raise Max shortage of D1 by 0.1, to 0.3.",
        )
    ]
    assert rules_of(design_of(problem, *ONE, shipments=[("B1", "D1", 3)])) == ["shipment"]


def test_policies_need_stock_and_a_permitted_interval():
    assert rules_of(design_of(line(), *ONE, policies=[("D1", 2, None)])) == ["policy"]
    problem = line(D1=STOCK, Settings={"Max order interval": 3})
    assert [rules_of(design_of(problem, *ONE, policies=[("D1", interval, None)])) for interval in (0, 3, 4)] == [
        ["order_interval"],
        [],
        ["order_interval"],
    ]


def test_a_fuzzy_earliest_moves_up_and_a_fuzzy_latest_down():
    # C1 cannot start before 110, so C2 not before 120, which is 15 after 105.
    windows = {"C1": {"Earliest": (90, 100, 120)}, "C2": {"Latest": (100, 110, 150), "Late penalty": 2}}
    assert design_of(line(**windows, Settings={"Confidence": 0.5}), *BOTH).cost_by_kind["windows"] == pytest.approx(30)


def test_capacity_takes_the_planning_lead_time_and_cost_the_likely_one():
    # z = 1 and the customers' pooled sd is 5. Likely: sigma = 5. Planning: lead time 4, sigma = 10.
    def design(capacity):
        settings = {"Service level": 0.8413447460685429, "Confidence": 0.375}
        depot = {"Holding cost": 2, "Lead time": (0.25, 1, 9), "Capacity": capacity}
        return design_of(line(D1=depot, C1={"Demand sd": 3}, C2={"Demand sd": 4}, Settings=settings), *ONE)

    assert design(25).feasible
    assert design(25).cost_by_kind["holding"] == pytest.approx(2 * (7.5 + 5))
    assert [design(25).objectives[name] for name in ("cost_downside", "cost_upside")] == pytest.approx([20, 5])
    assert told(design(24)) == [
        ("D1 must hold a load of 25, 1 more than the Capacity of D1 (24).", "Raise Capacity of D1 by 1, to 25.")
    ]


@pytest.mark.parametrize(
    ("rounding", "km"), [("nearest", 3 + 1 + 4), ("up", 3 + 1 + 4), ("down", 2 + 1 + 3), ("none", 7)]
)
def test_halves_round_up(rounding, km):
    problem = line(
        C1={"X": 10}, C2={"X": 14}, C3={"Demand": 0}, Settings={"Road factor": 0.25, "Distance rounding": rounding}
    )
    assert design_of(problem, "D1 C1 C2").objectives["longest_route"] == km


def test_max_duration_forces_a_penalty_that_waiting_would_avoid():
    # Free of penalty, the route would last from 90 to 320. 130 minutes less are cheapest as earliness at C2.
    windows = {"C1": {"Latest": 100, "Late penalty": 2}, "C2": {"Earliest": 300, "Early penalty": 0.5}}
    assert "windows" not in design_of(line(**windows), *BOTH).cost_by_kind
    assert design_of(line(**windows, Van={"Max duration": 100}), *BOTH).cost_by_kind["windows"] == pytest.approx(65)


def test_hard_times_say_how_far_to_move_them():
    problem = line(D1={"Opens": 480, "Closes": 515}, C2={"Latest": 495})
    assert [fault.relax for fault in design_of(problem, *BOTH).broken] == [
        "Make Latest of C2 5 min later.",
        "Make Closes of D1 5 min later.",
    ]


def test_one_advice_mends_every_route_and_is_rounded_up():
    problem = line(C2={"Demand": 6.001}, Van={"Capacity": 4.5})
    design = design_of(problem, *BOTH)
    assert {fault.relax for fault in design.broken} == {"Raise Capacity of Van by 5.51, to 10.01."}
    assert [fault.share for fault in design.broken] == pytest.approx([5.501 / 4.5, 0.5 / 4.5])


def test_a_sum_of_decimals_may_fill_a_limit():
    assert design_of(
        line(C1={"Demand": 0.1}, C2={"Demand": 0.2}, C3={"Demand": 0.3}, Van={"Capacity": 0.3}), *BOTH
    ).feasible


def test_visits_under_scenarios():
    problem = line(
        Scenarios=SCENARIOS, Van={"Capacity": 30}, Scenario_demand=[{"Scenario": "Low", "Customer": "C3", "Demand": 0}]
    )
    assert design_of(problem, "Low: D1 C1 C2", "High: D1 C1 C2 C3").objectives["cost"] == 0.25 * 40 + 0.75 * 180
    for routes, message in (
        (("Low: D1 C1 C2 C3", "High: D1 C1 C2 C3"), "C3 is visited in scenario Low without any demand."),
        (("Low: D1 C1", "High: D1 C1 C2 C3"), "C2 is served, but not visited in scenario Low despite demand."),
        (("Low: D1 C1 C2 C1", "High: D1 C1 C2 C3"), "C1 is visited more than once in scenario Low."),
        (("Low: D2 C1 C2", "High: D1 C1 C2 C3"), "C1 and C2 are served from more than one depot."),
        (("Low: D1 C1 C2", "High: D1 C1 C2"), "C3 is required but not served."),
        (("Low: D1 C1 C2", "Low: D2", "High: D1 C1 C2 C3"), "Route 2 in scenario Low (Van from D2) has no stops."),
    ):
        assert design_of(problem, *routes).violations == (message,)


def test_serving_nobody_is_a_design_and_a_customer_without_demand_is_ignored():
    design = design_of(
        line(C1={"Required": "no"}, C2={"Skip cost": 8}, C3={"Demand": 0, "Skip cost": 100}, Plants=PLANT)
    )
    assert design.feasible and design.open_depots == ()
    assert {name: value for name, value in design.objectives.items() if value} == {"cost": 8}


def test_a_lane_has_one_truck_type():
    problem = line(Plants=PLANT, Trucks=[{"ID": "T", "Capacity": 10}, {"ID": "U", "Capacity": 10}])
    for shipments in ([("P1", "D1", 15)], [("P1", "D1", 10, "T"), ("P1", "D1", 5, "U")]):
        assert rules_of(design_of(problem, *ONE, shipments=shipments)) == ["truck"]
