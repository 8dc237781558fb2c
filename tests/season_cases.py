"""Random seasons with any mix of features, and a plain model of them that shares nothing with ours.

A case here is a dict of tables, each a list of rows, with its settings under "settings". Every road
lane is listed with its km and cost.
"""

import math
import random
from collections import defaultdict
from itertools import product

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from tests.support import case_of

PERIODS = ["Q1", "Q2", "Q3"]
KINDS = ["oak", "pine", "spruce"]


def as_case(tables):
    filled = {name: rows for name, rows in tables.items() if rows and name != "settings"}
    return case_of(tables["settings"], **filled)


def random_season(seed, whole=False, depots=False):
    """With `whole`, it has whole-number rules too. With `depots`, it is for the depot planner."""
    draw = random.Random(seed)
    has = {
        name: draw.random() < 0.5
        for name in ["price", "take", "family", "stock", "hub", "rail", "lanes", "limit"]
    }

    def maybe(chance, low, high, given=True):
        return draw.randint(low, high) if given and draw.random() < chance else None

    periods, kinds = PERIODS[: draw.randint(1, 3)], KINDS[: draw.randint(1, 3)]
    sources, plants = (
        [f"S{n}" for n in range(draw.randint(1, 4))],
        ["P0", "P1"][: draw.randint(1, 2)],
    )
    terminals = ["T0", "T1"][: draw.randint(1, 2) * has["hub"]]
    yards = ["D0", "D1"] * depots
    families = has["family"] and len(kinds) == 3
    t = {name: [] for name in ["sources", "plants", "lanes", "stocks", "rail"]}
    for name, kind, period in product(sources, kinds, [*periods, ""]):
        if draw.random() < (0.8 if period else 0.15) or (name, period) == ("S0", "Q1"):
            supply = draw.randint(5, 60)
            row = {"name": name, "assortment": kind, "period": period, "supply": supply}
            row["purchase_price"] = maybe(1, 20, 60, has["price"])
            t["sources"].append(row | {"min_take": maybe(0.15, 1, 5, has["take"])})
    priced = draw.random() < 0.15
    for name, kind, period in product(plants, kinds + ["soft"] * families, periods):
        if draw.random() < 0.7 or (name, kind) == ("P0", "oak"):
            row = {
                "name": name,
                "assortment": kind,
                "period": period,
                "demand": draw.randint(1, 40),
            }
            row["direct_limit"] = maybe(0.5, 0, 30, depots)
            t["plants"].append(row | {"shortage_cost": maybe(0.8, 30, 120, priced)})
    plants = list(dict.fromkeys(row["name"] for row in t["plants"]))
    sources = list(dict.fromkeys(row["name"] for row in t["sources"]))
    t["assortments"] = [{"name": k, "family": "soft" * (families and k != "oak")} for k in kinds]
    t["periods"] = [
        {"name": p, "haulage_limit": maybe(0.5, 500, 4000, has["limit"])} for p in periods
    ]
    t["terminals"] = [
        {"name": name, "handling_cost": maybe(0.7, 0, 3), "capacity": maybe(0.5, 5, 60)}
        for name in terminals
    ]
    t["depots"] = [
        {"name": name, "max": draw.randint(40, 300), "fixed_cost": draw.randint(0, 300)}
        for name in yards
    ]
    hubs = terminals + yards
    for origin, target in product(sources + hubs, hubs + plants):
        if origin != target and (draw.random() < 0.85 or (origin, target) == ("S0", "P0")):
            direct = origin in sources and target in plants
            lane = {"from": origin, "to": target, "km": draw.randint(5, 50)}
            lane["cost"] = draw.randint(5, 30) if direct else draw.randint(0, 12)
            for kind in ["", draw.choice(kinds)][: draw.randint(1, 2)]:
                limits = {"capacity": maybe(0.25, 8, 40, has["lanes"])}
                limits["min_quantity"] = maybe(0.04, 1, 4, has["lanes"])
                t["lanes"].append(lane | {"assortment": kind} | limits)
        if origin != target and has["rail"] and draw.random() < 0.3:
            link = {"from": origin, "to": target, "km": 40, "cost": maybe(0.5, 1, 12)}
            t["rail"].append(
                link | {"capacity": maybe(0.4, 5, 50), "train_load": maybe(0.6, 5, 20, whole)}
            )
    for name, kind in product((plants + terminals) * has["stock"], ["", *kinds]):
        if draw.random() < 0.4:
            row = {"name": name, "assortment": kind, "opening": maybe(0.3, 1, 8, bool(kind))}
            row |= {"min": maybe(0.1, 1, 4), "max": maybe(0.8, 8, 50)}
            t["stocks"].append(row | {"holding_cost": maybe(0.7, 0, 4)})
    t["settings"] = {
        "rail_base": 2,
        "rail_rate": 0.1,
        "wait_periods": maybe(0.3, 1, 2, not depots),
        "ignore_periods": not depots and draw.random() < 0.1,
        "shortage_cost": maybe(0.15, 30, 120),
        "allow_cut_off": draw.random() < 0.3,
        "min_lot": maybe(0.5, 2, 8, whole),
        "single_source": whole and draw.random() < 0.3,
        "purchase_price_pct": maybe(0.3, 50, 150, has["price"]),
        "gap": 0,
    }
    for row in t["plants"] if draw.random() < 0.4 else ():
        row["min_delivery"] = maybe(0.5, 1, row["demand"])
    return t


class _Model:
    def __init__(self):
        self.costs, self.uppers, self.whole, self.rows = [], [], [], []

    def variable(self, cost=0, upper=math.inf, whole=False):
        self.costs.append(cost or 0)
        self.uppers.append(upper)
        self.whole.append(whole)
        return len(self.costs) - 1

    def hold(self, terms, least=None, most=None):
        """`terms` are variables, or pairs of a variable and its weight."""
        pairs = [term if isinstance(term, tuple) else (term, 1) for term in terms]
        self.rows.append(
            (pairs, -math.inf if least is None else least, math.inf if most is None else most)
        )

    def least(self, variables=None):
        """Of the cost, or of these variables' sum; None where nothing is feasible."""
        matrix, aim = np.zeros((len(self.rows), len(self.costs))), np.zeros(len(self.costs))
        for at, (pairs, _least, _most) in enumerate(self.rows):
            for variable, weight in pairs:
                matrix[at, variable] += weight
        aim[variables or []] = 1
        found = milp(
            self.costs if variables is None else aim,
            constraints=LinearConstraint(matrix, *list(zip(*self.rows, strict=True))[1:]),
            bounds=Bounds(0, self.uppers),
            integrality=self.whole,
            options={"mip_rel_gap": 0, "presolve": False},
        )
        assert found.status in (0, 2), found.message
        return found.fun


def optimum(tables):
    """The least cost, or None where no plan exists."""
    model, unpriced, priced = _season(tables)
    if tables["settings"].get("allow_cut_off"):
        short = model.least(unpriced)
    elif priced:
        short = 0
    else:
        free, lacking, _priced = _season(tables, all_open=True)
        short = free.least(lacking)
    if short is None:
        return None
    model.hold(unpriced, most=short + 1e-7)
    return model.least()


def _season(t, all_open=False):
    settings, model = defaultdict(lambda: None, t["settings"]), _Model()
    summed = settings["ignore_periods"] or bool(t["depots"])
    names = [row["name"] for row in t["periods"]]
    periods, times = ([0], len(names)) if summed else (range(len(names)), 1)
    family = {row["name"]: row["family"] for row in t["assortments"]}
    kinds, gain = list(family), defaultdict(list)

    def when(row, wait=0):
        if summed or not row["period"]:
            return periods
        return periods[names.index(row["period"]) :][: wait + 1]

    for row in t["sources"]:
        price = (row["purchase_price"] or 0) * (settings["purchase_price_pct"] or 100) / 100
        bought = {p: model.variable(price) for p in when(row, settings["wait_periods"] or 0)}
        model.hold(bought.values(), row["min_take"], row["supply"])
        for p, variable in bought.items():
            gain[row["name"], row["assortment"], p].append((variable, 1))
    unpriced, priced, usable = [], False, defaultdict(set)
    for row in t["plants"]:
        price = row["shortage_cost"] or settings["shortage_cost"]
        filled = [model.variable(price)]
        unpriced, priced = unpriced + filled * (price is None), priced or price is not None
        for kind, p in product(kinds, when(row)):
            if row["assortment"] in (kind, family[kind]):
                filled.append(model.variable())
                gain[row["name"], kind, p].append((filled[-1], -1))
                usable[row["name"]].add(kind)
        model.hold(filled, row["demand"], row["demand"])
        model.hold(filled[1:], row.get("min_delivery"))
    opening = _stocks(model, [] if summed else t["stocks"], kinds, periods, gain)
    plants = {row["name"] for row in t["plants"]}
    hauls = []
    for link in _links(t, all_open):
        for kind, p in product(kinds, periods):
            if link["to"] not in plants or kind in usable[link["to"]]:
                haul = link | {"kind": kind, "p": p, "x": model.variable(link["cost"])}
                gain[link["from"], kind, p].append((haul["x"], -1))
                gain[link["to"], kind, p].append((haul["x"], 1))
                hauls.append(haul)
    for key in {*gain, *opening}:
        model.hold(gain[key], -opening[key], -opening[key])
    if not all_open:
        _limits(model, t, hauls, periods, times, summed)
        _whole_numbers(model, t, hauls, periods, family)
    return model, unpriced, priced


def _stocks(model, rows, kinds, periods, gain):
    opening, stock = defaultdict(int), {}
    for row in sorted(rows, key=lambda row: row["assortment"]):
        own = [row["assortment"]] if row["assortment"] else kinds
        opening[row["name"], own[0], 0] += row["opening"] or 0
        for kind, p in product(own, periods):
            if (key := (row["name"], kind, p)) not in stock:
                stock[key] = model.variable()
                gain[key].append((stock[key], -1))
                if p + 1 in periods:
                    gain[row["name"], kind, p + 1].append((stock[key], 1))
            if row["holding_cost"] is not None:
                model.costs[stock[key]] = row["holding_cost"]
        for p in periods:
            model.hold([stock[row["name"], kind, p] for kind in own], row["min"], row["max"])
    return opening


def _links(t, all_open):
    if all_open:
        sources, terminals, plants = (
            {row["name"] for row in t[n]} for n in ("sources", "terminals", "plants")
        )
        pairs = product(sources | terminals, terminals | plants)
        return [{"from": a, "to": b, "cost": 0} for a, b in pairs if a != b]
    roads = [row | {"rail": False} for row in t["lanes"] if not row["assortment"]]
    rate = t["settings"]["rail_base"], t["settings"]["rail_rate"]
    return roads + [
        row | {"rail": True, "cost": row["cost"] or rate[0] + rate[1] * row["km"]}
        for row in t["rail"]
    ]


def _on(hauls, **wanted):
    return [haul for haul in hauls if all(haul[key] == value for key, value in wanted.items())]


def _limits(model, t, hauls, periods, times, summed):
    for p in periods:
        for rail, row in [(False, row) for row in t["lanes"]] + [(True, row) for row in t["rail"]]:
            own = _on(hauls, p=p, rail=rail, **{"from": row["from"], "to": row["to"]})
            own = [haul["x"] for haul in own if row.get("assortment") in (None, "", haul["kind"])]
            model.hold(
                own, *(row.get(key) and times * row[key] for key in ("min_quantity", "capacity"))
            )
        for row in t["terminals"]:
            own = [haul["x"] for haul in _on(hauls, p=p, to=row["name"])]
            model.hold(own, most=row["capacity"] and times * row["capacity"])
            for variable in own:
                model.costs[variable] += row["handling_cost"] or 0
        limits = [row["haulage_limit"] or math.inf for row in t["periods"]]
        work = [(haul["x"], haul["km"]) for haul in _on(hauls, p=p, rail=False)]
        model.hold(work, most=sum(limits) if summed else limits[p])


def _whole_numbers(model, t, hauls, periods, family):
    settings, most, in_use = t["settings"], 3000, defaultdict(list)
    plants = {row["name"] for row in t["plants"]}
    for haul in hauls if settings.get("min_lot") or settings.get("single_source") else ():
        used = model.variable(upper=1, whole=True)
        model.hold([haul["x"], (used, -most)], most=0)
        model.hold([haul["x"], (used, -(settings["min_lot"] or 0) * (not haul["rail"]))], least=0)
        if settings["single_source"] and haul["to"] in plants:
            in_use[haul["to"], haul["kind"], haul["p"]].append(used)
    for used in in_use.values():
        model.hold(used, most=1)
    for row, p in product(t["rail"], periods):
        if row["train_load"]:
            own = _on(hauls, p=p, rail=True, **{"from": row["from"], "to": row["to"]})
            model.hold(
                [*(haul["x"] for haul in own), (model.variable(whole=True), -row["train_load"])],
                0,
                0,
            )
    depots = {row["name"] for row in t["depots"]}
    for row in t["depots"]:
        opened = model.variable(row["fixed_cost"], 1, True)
        model.hold(
            [*(haul["x"] for haul in _on(hauls, to=row["name"])), (opened, -row["max"])], most=0
        )
    for plant in plants if depots else ():
        orders = [row for row in t["plants"] if row["name"] == plant]
        group = {
            k: f if any(row["assortment"] == f for row in orders) else k for k, f in family.items()
        }
        for name in set(group.values()):
            limits = [
                row["direct_limit"]
                for row in orders
                if group.get(row["assortment"], "soft") == name
            ]
            own = [
                h["x"]
                for h in _on(hauls, to=plant)
                if group[h["kind"]] == name and h["from"] not in depots
            ]
            model.hold(own, most=None if None in limits else sum(limits))
