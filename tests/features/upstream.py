"""Random scenarios, inventory and supply."""

from tests.features.draft import feature


@feature
def scenarios(draft):
    chances = draft.chance.choice([(0.6, 0.4), (0.2, 0.5, 0.3)])
    draft.sheets["Scenarios"] = [
        {"ID": f"S{i + 1}", "Probability": chance, "Demand factor": draft.real(0.6, draft.peak)}
        for i, chance in enumerate(chances)
    ]
    nothing = {draft.column("Demand", name): 0 for name in draft.products}
    absent = draft.some(draft.customers, 0.2)
    draft.sheets["Scenario demand"] = [{"Scenario": "S1", "Customer": row["ID"], **nothing} for row in absent]


@feature
def inventory(draft):
    draft.settings |= {
        "Rounds per period": 10,
        "Max order interval": draft.whole(2, 4),
        "Service level": draft.real(0.8, 0.99),
    }
    for row in [draft.depots[0], *draft.some(draft.depots[1:], 0.8)]:
        row |= {"Holding cost": draft.whole(0, 10), "Order cost": draft.whole(0, 80), "Shortage cost": draft.real(0, 6)}
        row["Lead time"] = draft.chance.choice([1, (1, 2, 4), (0.5, 1, 1.5)])
    for row in draft.customers:
        row |= {draft.column("Demand sd", name): draft.real(0, 1 if name == "B" else 3) for name in draft.products}


@feature
def backups(draft):
    draft.sheets["Backups"] = [
        draft.site(f"B{i + 1}", {"Fixed cost": draft.whole(0, 60), "Capacity": draft.whole(5, 10 + draft.load / 2)})
        | {"Holding cost": draft.whole(0, 4), "Transfer cost": draft.real(0, 0.02), "Transfer emissions": 0.004}
        for i in range(draft.whole(1, 2))
    ]
    draft.settings |= draft.chance.choice([{}, {}, {"Max backups": 1}])
    for row in draft.depots:
        if "Holding cost" in row:
            row["Max shortage"] = draft.chance.choice([0, 0.2, 0.4])


@feature
def plants(draft):
    count, rows = draft.whole(1, 3), []
    for i in range(count):
        row = draft.site(f"P{i + 1}", {"Unit cost": draft.real(0, 1)})
        share = draft.real(1.05, 2) / count
        per_product = {f"Capacity: {name}": 2 + int(draft.peak * units * share) for name, units in draft.units.items()}
        rows.append(row | draft.chance.choice([{}, {"Capacity": 2 + int(draft.load * share)}, per_product]))
    draft.sheets["Plants"] = rows


@feature
def trucks(draft):
    draft.sheets["Trucks"] = [
        {"ID": f"T{i + 1}", "Capacity": draft.whole(20, 60) * (1 + 2 * i), "Fixed cost": draft.whole(0, 30) * (1 + i)}
        | {"Cost per km": draft.real(0.1, 0.5), "Cost per load-km": draft.chance.choice([0, 0.002])}
        | {"Fuel empty": draft.whole(10, 25), "Fuel full": draft.whole(25, 40), "CO2 per litre": draft.real(1, 3)}
        for i in range(draft.whole(1, 2))
    ]


@feature
def lanes(draft):
    rows, makers = [], draft.sheets["Plants"]
    for plant in makers:
        for store in draft.depots + draft.sheets.get("Backups", []):
            changes = [{"Unit cost": draft.real(0, 2)}]
            if "trucks" in draft.features:
                changes.append({"Trip cost": draft.whole(10, 90)})
            if len(makers) > 1 and plant is makers[-1] and store is not draft.depots[0]:
                changes.append({"Closed": "yes"})
            rows.append({"From": plant["ID"], "To": store["ID"], **draft.chance.choice(changes)})
    draft.sheets["Lanes"] = rows
