import pytest

from core import plan_transport
from core.analysis.trucks import truck_flows
from tests.support import case_of


def trucking(quantities, settings, km=10, **tables):
    case = case_of(
        settings,
        sources=[{"name": "S", "assortment": a, "supply": q} for a, q in quantities.items()],
        plants=[{"name": "P", "assortment": a, "demand": q} for a, q in quantities.items()],
        lanes=[{"from": "S", "to": "P", "km": km}],
        **tables,
    )
    return truck_flows(plan_transport(case))


def test_weight_or_volume_limits_a_load_and_assortments_never_share_one():
    densities = {"name": ["oak", "spruce", "ash"], "density": [1.0, 0.5, 0.5]}
    settings = {"unit": "m3", "payload_t": 20, "volume_m3": 30}
    found = trucking({"oak": 60, "spruce": 61, "ash": 1}, settings, assortments=densities)
    assert found.lanes["loads"].tolist() == [3, 3, 1]
    assert found.assumptions == ()


def test_the_empty_return_counts_in_distance_and_co2():
    found = trucking({"": 50}, {"payload_t": 25})
    assert found.total("vehicle_km") == 40
    assert found.total("co2_kg") == pytest.approx(20 * 1.07 + 20 * 0.65)


@pytest.mark.parametrize(("quantity", "vehicle", "cost"), [(5, "van", 50), (24, "lorry", 160)])
def test_each_lane_gets_its_cheapest_vehicle(quantity, vehicle, cost):
    vehicles = {
        "name": ["unpriced", "van", "lorry"],
        "payload_t": [40, 6, 24],
        "cost_per_km": [None, 2, 3],
        "cost_per_trip": [None, 10, 100],
    }
    (lane,) = trucking({"": quantity}, {}, vehicles=vehicles).lanes.to_dict("records")
    assert (lane["vehicle"], lane["vehicle_cost"]) == (vehicle, cost)


def test_a_missing_density_or_payload_is_announced():
    density, payload = trucking({"pine": 10}, {"unit": "m3"}).assumptions
    assert "pine" in density
    assert "25 t" in payload


def test_thousands_of_cubic_metres_fill_a_truck_by_their_real_volume():
    case = case_of(
        {"unit": "tys. m³", "volume_m3": 20, "payload_t": 25},
        sources=[{"name": "S", "supply": 2}],
        plants=[{"name": "P", "demand": 2}],
        lanes=[{"from": "S", "to": "P", "km": 10}],
    )
    trucking = truck_flows(plan_transport(case))
    assert (
        trucking.total("loads") == 100 and "1 m³ is taken to weigh 1 t" in trucking.assumptions[0]
    )


@pytest.mark.parametrize(
    ("unit", "quantity", "loads"), [("l", 50_000, 2), ("hl", 600, 3), ("loads", 7, 7)]
)
def test_a_litre_or_a_load_is_no_tonne(unit, quantity, loads):
    assert trucking({"": quantity}, {"unit": unit, "payload_t": 25}).total("loads") == loads


def test_a_case_counted_in_loads_has_that_many_whatever_the_vehicle():
    vehicles = {"name": ["small", "large"], "payload_t": [10, 40]}
    assert trucking({"": 7}, {"unit": "loads"}, vehicles=vehicles).total("loads") == 7
