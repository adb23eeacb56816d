"""The features of the model, each as a random addition to a draft workbook. See `problems.py`."""

from engine.risk.scale import DEFAULT_SCALE

FEATURES = {}


def feature(add):
    FEATURES[add.__name__] = add
    return add


class Draft:
    """Sites lie on a square of 100 km. V1 is unlimited in number and carries any customer's demand."""

    def __init__(self, chance, customers, depots, features):
        self.chance, self.features = chance, features
        self.products = ["A", "B"] if "products" in features else ["goods"]
        self.settings = {}
        self.depots = [self.site(f"D{i + 1}", {"Fixed cost": self.whole(40, 250)}) for i in range(depots)]
        self.customers = [self.site(f"C{i + 1}", self.demand()) for i in range(customers)]
        self.vehicles = [{"ID": "V1", "Capacity": self.whole(50, 70), "Fixed cost": self.whole(0, 40)}]
        self.sheets = {"Settings": self.settings, "Depots": self.depots, "Customers": self.customers}
        self.sheets["Vehicles"] = self.vehicles
        self.units = {name: sum(row[self.column("Demand", name)] for row in self.customers) for name in self.products}
        self.weights = {"A": 0.8, "B": 1.5, "goods": 0.9} if "weights" in features else dict.fromkeys(self.products, 1)
        self.peak = 1.3 if "scenarios" in features else 1
        self.load = self.peak * sum(self.weights[name] * units for name, units in self.units.items())

    def whole(self, low, high):
        return self.chance.randint(int(low), int(high))

    def real(self, low, high):
        return round(self.chance.uniform(low, high), 3)

    def some(self, rows, share=0.5):
        return [row for row in rows if self.chance.random() < share]

    def maybe_fuzzy(self, likely, spread):
        if "fuzzy" not in self.features or self.chance.random() < 0.3:
            return likely
        return (max(0, likely - self.whole(0, spread)), likely, likely + self.whole(1, spread))

    def column(self, name, product):
        return name if product == "goods" else f"{name}: {product}"

    def site(self, name, cells):
        x, y = self.whole(1, 100), self.whole(1, 100)
        if "geographic" in self.features:
            return {"ID": name, "Latitude": 45 + y / 111, "Longitude": 9 + x / 79, **cells}
        return {"ID": name, "X": x, "Y": y, **cells}

    def demand(self):
        return {
            self.column("Demand", name): self.whole(*((0, 6) if name == "B" else (3, 20))) for name in self.products
        }

    def pairs(self, share):
        ids = [row["ID"] for row in self.depots + self.customers]
        drawn = (tuple(self.chance.sample(ids, 2)) for _ in range(1 + int(share * len(ids) * min(len(ids), 20))))
        return list(dict.fromkeys(drawn))

    def matrix(self, value):
        rows = {}
        for origin, destination in self.pairs(0.4):
            rows.setdefault(origin, {})[destination] = value()
        return rows


FEATURES["geographic"] = FEATURES["products"] = lambda draft: None  # the draft begins with them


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
