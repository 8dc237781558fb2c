from core import plan_transport
from core.reports.orders import orders_file
from tests.support import case_of


def test_printed_orders_cannot_be_misread_abroad_nor_against_the_tariff():
    case = case_of(
        sources=[{"name": "Warburg", "supply": 9500}],
        plants=[{"name": "Werk", "demand": 9500}],
        lanes=[{"from": "Warburg", "to": "Werk", "km": 20.04}],
        tariff=[{"up_to_km": 20, "base": 7.5}, {"up_to_km": 40, "base": 9.2}],
    )
    printed = orders_file(".html", plan_transport(case)).decode()
    assert "9\xa0500 t in 380 truckloads, for 87\xa0400.00 PLN" in printed
    assert ">20.10<" in printed and "9,500" not in printed
