"""The peers, each used as its manual shows. They are handed finished costs and check nothing."""

import numpy as np


def plain_cbc(supply, demand, cost):
    import pulp

    model, (m, n) = pulp.LpProblem("transport"), cost.shape
    x = [[model.add_variable(f"x_{i}_{j}", 0) for j in range(n)] for i in range(m)]
    model += pulp.LpAffineExpression(
        term
        for row, prices in zip(x, cost.tolist(), strict=True)
        for term in zip(row, prices, strict=True)
    )
    is_short = supply.sum() < demand.sum()
    for row, most in zip(x, supply.tolist(), strict=True):
        model += pulp.lpSum(row) == most if is_short else pulp.lpSum(row) <= most
    for column, need in zip(zip(*x, strict=True), demand.tolist(), strict=True):
        model += pulp.lpSum(column) <= need if is_short else pulp.lpSum(column) == need
    model.solve(pulp.PULP_CBC_CMD(msg=False))
    return pulp.value(model.objective)


def or_tools(supply, demand, cost):
    """Its time grows with the digits of the costs, so it gets no more than it needs to agree."""
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    (m, n), network = cost.shape, SimpleMinCostFlow()
    steps = 1 if (np.append(supply, demand) % 1 == 0).all() else 100
    has, needs = (np.rint(side * steps).astype(np.int64) for side in (supply, demand))
    needs, prices = np.append(needs, has.sum() - needs.sum()), _with_dummy_plant(cost).ravel()
    source, plant = np.divmod(np.arange(m * (n + 1), dtype=np.int32), n + 1)
    arcs = network.add_arcs_with_capacity_and_unit_cost(
        source,
        m + plant,
        np.minimum(has[source], needs[plant]),
        np.rint(prices * 1000).astype(np.int64),
    )
    network.set_nodes_supplies(np.arange(m + n + 1, dtype=np.int32), np.append(has, -needs))
    assert network.solve() == network.OPTIMAL
    return float(network.flows(arcs) @ prices / steps)


def pot_kernel(supply, demand, cost):
    import ot

    needs, prices = np.append(demand, supply.sum() - demand.sum()), _with_dummy_plant(cost)
    return float(ot.emd(supply, needs, prices, numItermax=10**9, log=True)[1]["cost"])


def _with_dummy_plant(cost):
    return np.column_stack([cost, np.zeros(len(cost))])


PEERS = {"plain PuLP/CBC": plain_cbc, "OR-Tools": or_tools, "POT kernel": pot_kernel}
