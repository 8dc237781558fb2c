"""Random cases in random layouts, as managers and students arrange them."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import linprog

WORDS = {
    "source": ["Dostawca", "Nadleśnictwo", "Supplier", "Source", "Lieferant"],
    "plant": ["Odbiorca", "Zakład", "Customer", "Destination", "Kunde"],
    "supply": ["Podaż", "Supply", "Dostępne [t]", "Capacity", "Weekly output", "Angebot"],
    "demand": ["Popyt", "Demand", "Zapotrzebowanie [t]", "Orders", "Requirement", "Bedarf"],
    "cost": ["Koszt", "Unit cost", "Koszty transportu [zł/t]", "Cost per tonne", "Freight"],
    "total": ["Razem", "Total", "SUMA", "Ogółem"],
    "plan": ["Plan przewozów", "Shipments", "Decision variables", "Rozwiązanie"],
    "title": ["Zadanie 3", "Haulage, spring 2027", "Zestawienie dla zarządu"],
}


@dataclass
class Problem:
    supply: dict
    demand: dict
    costs: dict

    def optimum(self):
        sources, plants = list(self.supply), list(self.demand)
        rows = [[i == at for i in sources for _j in plants] for at in sources]
        rows += [[j == at for _i in sources for j in plants] for at in plants]
        limits = [*self.supply.values(), *self.demand.values()]
        hauled = min(sum(self.supply.values()), sum(self.demand.values()))
        costs = [self.costs[i, j] for i in sources for j in plants]
        solved = linprog(costs, np.array(rows, float), limits, [[1] * len(costs)], [hauled])
        return solved.fun, solved.x.reshape(len(sources), len(plants)).round(6).tolist()


def word(random):
    syllables = [c + v for c in "bdghjklnprvz" for v in "aeiou"]
    return "".join(random.choices(syllables, k=random.randint(3, 4))).title()


def random_problem(random):
    sources, plants = ([word(random) for _ in range(random.randint(2, 7))] for _side in "sp")
    size = random.choice([5, 5, 50, 500])
    demand = {name: size * random.randint(10, 90) for name in plants}
    offered = sum(demand.values()) * random.choice([1, 1, 1.1, 1.3, 0.9]) / size
    cuts = sorted(random.sample(range(1, int(offered)), len(sources) - 1))
    supply = dict(zip(sources, (size * np.diff([0, *cuts, int(offered)])).tolist(), strict=True))
    cents = random.choice([1, 1, 10])
    costs = {(s, p): random.randint(4 * cents, 70 * cents) / cents for s in sources for p in plants}
    return Problem(supply, demand, costs)


def turned(rows):
    width = max(map(len, rows))
    return [[row[at] if at < len(row) else "" for row in rows] for at in range(width)]


def random_layout(random, problem, known_words):
    """Rows of cells by the name of their sheet."""
    say = {key: random.choice(some) if known_words else word(random) for key, some in WORDS.items()}
    chance = lambda share=0.5: random.random() < share  # noqa: E731
    supply, demand, costs = problem.supply, problem.demand, problem.costs

    def titled(rows, title, share):
        return [[title], *[[]] * chance(0.3), *rows] if chance(share) else rows

    def listed(side, measure, amounts):
        rows = [[say[side], say[measure]], *map(list, amounts.items())]
        rows += [[say["total"], sum(amounts.values())]] * chance(0.4)
        if chance(0.25):
            return turned(rows)
        if chance(0.25):
            numbers = ["Lp." if known_words else "", *range(1, len(amounts) + 1), ""]
            rows = [[number, *row] for number, row in zip(numbers, rows, strict=False)]
        return rows

    def matrix(figures):
        return [["", *demand], *([s, *row] for s, row in zip(supply, figures, strict=True))]

    def framed(rows):
        corner = random.choice(["", "", sum(demand.values())])
        margin, last = [say["supply"], *supply.values()], [say["demand"], *demand.values()]
        if chance(0.75):
            rows = [[*row, cell] for row, cell in zip(rows, margin, strict=True)]
            last = [*last, corner]
        else:
            rows = [[row[0], cell, *row[1:]] for row, cell in zip(rows, margin, strict=True)]
            last = [last[0], corner, *last[1:]]
        return [*rows, last] if chance(0.75) else [rows[0], last, *rows[1:]]

    turn = turned if chance(0.3) else list
    prices = matrix([[costs[s, p] for p in demand] for s in supply])
    form = random.choice(["tableau", "tableau", "matrix", "list"])
    if form == "tableau":
        tables = [titled(turn(framed(prices)), say["cost"], 0.5)]
    else:
        lanes = [[say["source"], say["plant"], say["cost"]], *([*k, v] for k, v in costs.items())]
        tables = [listed("source", "supply", supply), listed("plant", "demand", demand)]
        tables.append(lanes if form == "list" else titled(turn(prices), say["cost"], 0.7))
        random.shuffle(tables)
    if chance(0.4):
        plan = matrix(problem.optimum()[1])
        if chance():
            plan = [[*row, sum(row[1:]) if at else say["total"]] for at, row in enumerate(plan)]
            plan.append([say["total"], *map(sum, turned(plan[1:])[1:-1])])
        tables.insert(random.choice([0, len(tables)]), titled(turn(plan), say["plan"], 0.6))
    return arranged(random, tables, say["title"])


def random_worksheet(random, problem, known_words):
    """As a Solver model is set out: the quantities stand by the plan, and not by the prices."""
    say = {key: random.choice(some) if known_words else word(random) for key, some in WORDS.items()}
    chance = lambda share=0.5: random.random() < share  # noqa: E731
    supply, demand = problem.supply, problem.demand
    fill = random.choice([0, 1, "", None])
    plan = [[cell if fill is None else fill for cell in row] for row in problem.optimum()[1]]
    sums = [[sum(filter(None, line)) for line in lines] for lines in (plan, turned(plan))]
    signed, gap = chance(0.6), [""] * chance()
    prices = [["", *demand], *([s, *(problem.costs[s, p] for p in demand)] for s in supply)]
    working = [["", *demand, *gap, say["total"], *[""] * signed, say["supply"]]]
    for (name, most), row, sent in zip(supply.items(), plan, sums[0], strict=True):
        working.append([name, *row, *gap, sent, *["<="] * signed, most])
    working += [*[[]] * len(gap), [say["total"], *sums[1]], *[["", *[">="] * len(demand)]] * signed]
    working.append([say["demand"], *demand.values()])
    if chance():
        # The objective, in the free corner.
        working[-2] = [*working[-2], "", "", word(random)]
        working[-1] = [*working[-1], "", "", random.randint(0, 99999)]
    if chance(0.3):
        prices[0] += ["", "", "", "", word(random), word(random)]
    if chance(0.3):
        side = word(random)
        prices, working = (
            [[side * (at == 1), *row] for at, row in enumerate(rows)] for rows in (prices, working)
        )
    tables = [[[say["cost"]], *prices], [[say["plan"]], *working]]
    random.shuffle(tables)
    return {"Arkusz1": [[say["title"]], [], *tables[0], [], *[[]] * chance(), *tables[1]]}


def arranged(random, tables, title):
    way = random.choice(["down", "down", "across", "sheets"])
    if way == "sheets":
        sheets = tables
    elif way == "down":
        sheets = [[row for rows in tables for row in [*rows, *[[]] * random.randint(1, 3)]]]
    else:
        lines = [line for rows in tables for line in [*turned(rows), *[[]] * random.randint(1, 2)]]
        sheets = [turned(lines)]
    above = random.choice([[], [[]], [[title], []]])
    indent = [""] * random.randint(0, 2)
    return {
        f"Arkusz{n}": [indent + row for row in above + rows] for n, rows in enumerate(sheets, 1)
    }
