"""Random features of sites, roads and vehicles."""

from engine.risk.scale import DEFAULT_SCALE
from tests.features.draft import feature


@feature
def fuzzy(draft):
    draft.settings |= {"Confidence": draft.chance.choice([0, 0.5, 1]), "Travel time factor": (0.9, 1, 1.2)}


@feature
def weights(draft):
    rows = [{"ID": name, "Weight": draft.weights[name], "Volume": draft.real(0.5, 2)} for name in draft.products]
    draft.sheets["Products"] = rows
    draft.vehicles[0]["Volume"] = draft.whole(70, 100)


@feature
def rounding(draft):
    draft.settings |= {"Distance rounding": draft.chance.choice(["up", "nearest", "down"]), "Road factor": 1.1}


@feature
def fleet(draft):
    for name in ("V2", "V3")[: draft.whole(1, 2)]:
        row = {
            "ID": name,
            "Capacity": draft.whole(25, 110),
            "Fixed cost": draft.whole(0, 50),
            "Count": draft.whole(1, 3),
        }
        row |= {
            "Cost per km": draft.real(0.6, 1.4),
            "Speed": draft.whole(40, 80),
            "Service factor": draft.real(0.5, 1.5),
        }
        row["Depot"] = draft.chance.choice([None, draft.chance.choice(draft.depots)["ID"]])
        draft.vehicles.append(row)


@feature
def product_limits(draft):
    name = draft.chance.choice(draft.products)
    for row in draft.vehicles:
        row[f"Capacity: {name}"] = draft.whole(8, 14) if name == "B" else draft.whole(28, 50)
    for row in draft.depots[1:]:
        row[f"Capacity: {name}"] = 30 + int(draft.units[name] * draft.real(0.5, 1))


@feature
def depot_capacity(draft):
    least = max(0.5, 1.2 / max(1, len(draft.depots) - 1)) * (1.6 if "inventory" in draft.features else 1)
    for row in draft.depots:
        row["Capacity"] = 20 + int(draft.load * draft.real(least, least + 0.4))


@feature
def route_limits(draft):
    for row in draft.vehicles:
        row |= {"Max length": draft.whole(250, 330), "Max duration": draft.chance.choice([None, draft.whole(330, 420)])}


@feature
def site_costs(draft):
    for row in draft.depots:
        row["Unit cost"] = draft.real(0, 1)
    costs = {row["ID"]: {depot["ID"]: draft.whole(0, 30) for depot in draft.depots} for row in draft.customers}
    draft.sheets["Assignment costs"] = costs


@feature
def wages(draft):
    for row in draft.vehicles:
        row["Cost per hour"] = draft.whole(5, 30)
    for row in draft.customers:
        row["Service time"] = draft.maybe_fuzzy(draft.whole(0, 20), 8)


@feature
def hard_windows(draft):
    for row in draft.some(draft.customers, 0.8):
        opens = draft.whole(60, 450)
        row["Earliest"], row["Latest"] = (
            draft.maybe_fuzzy(opens, 20),
            draft.maybe_fuzzy(max(260, opens + draft.whole(50, 200)), 20),
        )
        row["Service time"] = draft.maybe_fuzzy(draft.whole(0, 20), 8)
    for row in draft.some(draft.depots, 0.7):
        row |= {"Opens": draft.whole(25, 45), "Closes": draft.whole(720, 900)}


@feature
def soft_windows(draft):
    if draft.chance.random() < 0.3:
        draft.settings["Late penalty"] = draft.real(0.1, 1)
    for row in draft.some(draft.customers, 0.7):
        if "Latest" not in row:
            opens = draft.whole(0, 400)
            row |= {"Earliest": opens, "Latest": opens + draft.whole(0, 80), "Late penalty": draft.real(0, 2)}
        row["Early penalty"] = draft.chance.choice([None, 0, draft.real(0.1, 1), draft.real(0.1, 1)])


@feature
def fuel(draft):
    for row in draft.vehicles:
        row |= {"Fuel empty": draft.whole(8, 16), "Fuel full": draft.whole(16, 30), "CO2 per litre": draft.real(2, 3)}
    for row in draft.some(draft.depots):
        row["Fixed emissions"] = draft.whole(0, 40)


@feature
def prices(draft):
    draft.settings |= {"Fuel price": draft.real(1, 2), "CO2 price": draft.real(0, 0.3)}


@feature
def optional(draft):
    for row in [draft.customers[-1], *draft.some(draft.customers, 0.3)]:
        row |= draft.chance.choice([{"Required": "no"}, {"Skip cost": draft.whole(10, 150)}])


@feature
def pins(draft):
    draft.customers[0]["Depot"] = draft.depots[0]["ID"]


@feature
def status(draft):
    draft.chance.choice(draft.depots[:2])["Status"] = "open"
    if len(draft.depots) > 2 and draft.chance.random() < 0.5:
        draft.depots[-1]["Status"] = "closed"


@feature
def depot_counts(draft):
    least = min(2, len(draft.depots), len(draft.customers))
    draft.settings |= draft.chance.choice([{"Min depots": least}, {"Max depots": max(2, len(draft.depots) - 1)}])


@feature
def matrices(draft):
    """Partial, one-way and without the triangle inequality."""
    draft.sheets["Distances"] = draft.matrix(lambda: draft.whole(5, 110))
    if draft.chance.random() < 0.5:
        draft.sheets["Times"] = draft.matrix(lambda: draft.maybe_fuzzy(draft.whole(5, 100), 15))
    if draft.chance.random() < 0.5:
        draft.sheets["Costs"] = draft.matrix(lambda: draft.whole(5, 120))


@feature
def links(draft):
    rows = []
    for origin, destination in draft.pairs(0.08):
        changes = [{"Distance": draft.whole(5, 110)}, {"Time": draft.whole(5, 100)}]
        if "D1" not in (origin, destination):
            changes += [{"Closed": "yes"}] * 2
        rows.append({"From": origin, "To": destination, **draft.chance.choice(changes)})
    draft.sheets["Links"] = rows


@feature
def risk(draft):
    for number, row in enumerate(draft.depots + draft.customers):
        row["Zone"] = ("North", "South")[number % 2]
    for row in draft.vehicles[1:]:
        row["Risk factor"] = draft.real(0.5, 1.2)
    for row in draft.some(draft.sheets.get("Links", [])):
        row["Risk"] = draft.real(0, 1)
    terms, senses = list(DEFAULT_SCALE), {"Traffic": "riskier", "Security": "safer"}
    draft.sheets["Risk criteria"] = [
        {"Criterion": name, "Higher is": sense, "Weight": draft.chance.choice(terms[2:])}
        for name, sense in senses.items()
    ]
    draft.sheets["Risk ratings"] = [
        {"From": origin, "To": destination, **{name: draft.chance.choice(terms) for name in senses}}
        for origin, destination in [("North", "South"), ("North", "North"), ("*", "*"), *draft.pairs(0.05)]
    ]
