import pytest

from core import plan_transport
from core.planners.today import against_today
from tests.support import case_of


def test_cheap_wood_that_only_goes_to_another_plant_is_not_credited_with_its_price():
    def rows(names, *cells):
        return [dict(zip(names.split(), own, strict=True)) for own in cells]

    case = case_of(
        sources=rows(
            "name assortment supply purchase_price", ("F", "pulp", 10, 100), ("F", "saw", 10, 400)
        ),
        plants=rows(
            "name assortment demand", ("A", "pulp", 10), ("B", "pulp", 0), ("B", "saw", 10)
        ),
        lanes=rows("from to cost", ("F", "A", 5), ("F", "B", 8)),
        current_plan=rows(
            "from to assortment quantity", ("F", "B", "pulp", 10), ("F", "B", "saw", 10)
        ),
    )
    against = against_today(plan_transport(case))
    assert against.saving == pytest.approx(30)
    assert dict(against.changes[["to", "saving"]].to_numpy()) == pytest.approx({"A": 30, "B": 0})
