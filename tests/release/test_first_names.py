"""Every other name that the first release's manual gave a table or a column is still read.

names.json holds them by table and column; under "" are the table's own.
"""

import json
from pathlib import Path

import pytest

from core.files import read_upload
from tests.files.sheets import xlsx

NAMES = json.loads(Path(__file__).with_name("names.json").read_text(encoding="utf-8"))
SOURCES, PLANTS, KIND = ["Alfa", "Beta", "Gama"], ["Huta", "Wola", "Zeta"], {"assortment": "S1"}
PLACE = {"town": ["Ełk", "Pisz", "Kolno"], "province": "podlaskie"}
PLACE |= {"lat": [53.8, 53.6, 53.4], "lon": [22.3, 21.8, 21.9]}
# For each table, the columns that are always written, and the others. One value fills its column.
TABLES = {
    "sources": (
        {"name": SOURCES, "supply": [500, 400, 300]},
        {"home_plant": "Huta", **KIND, **PLACE},
    ),
    "plants": (
        {"name": PLANTS, "demand": [450, 350, 200]},
        {"group": "G", "quota": 60, "daily_capacity": 9, "process_loss": 2.5, "start": "2024-10-01"}
        | {"min_days": 5, "max_days": 90, "direct_limit": 120, **KIND, **PLACE},
    ),
    "lanes": (
        {"from": sorted(SOURCES * 3), "to": PLANTS * 3, "km": [11, 25, 37, 48, 52, 16, 71, 83, 29]},
        {"cost": [4, 7, 9, 12, 13, 5, 17, 19, 8], "capacity": 900, **KIND},
    ),
    "tariff": ({"up_to_km": [30, 60, 900], "rate": [0.5, 0.4, 0.3]}, KIND),
    "assortments": ({"name": ["S1"], "fixed_rate": [0.35]}, {"density": 0.8}),
    "vehicles": (
        {"name": ["Duży", "Mały"], "payload_t": [25, 12]},
        {"volume_m3": 30, "cost_per_km": 5, "cost_per_trip": 100},
    ),
    "depots": (
        {"name": ["Dux", "Dor", "Dal"], "max": [800, 700, 600], "fixed_cost": [9000, 8000, 7000]},
        {"min": 10, "unit_cost": 2, "status": ["open", "closed", "open"], **PLACE},
    ),
    "legs": (
        {"leg": ["inbound", "outbound", "direct"], "rate": [0.3, 0.2, 0.4]},
        {"base": 2, "max_km": 200},
    ),
    "storage_loss": ({"from_day": [0, 10], "loss": [0.01, 0.02]}, {}),
    "current_plan": ({"from": SOURCES, "to": PLANTS, "quantity": [450, 350, 200]}, KIND),
}
# The first two were questions then too. The last was taken for a plan, and is a lane's limit.
EXCEPTIONS = [("lanes", "cost", sheet, "stawka") for sheet in ("lanes", "Arkusz2")]
EXCEPTIONS += [("current_plan", "quantity", "Arkusz2", "capacity")]


def columns_of(table, wanted):
    always, others = TABLES[table]
    count = len(next(iter(always.values())))
    more = {name: cells for name, cells in others.items() if name in wanted}
    return always | {
        n: cells if isinstance(cells, list) else [cells] * count for n, cells in more.items()
    }


def is_read(table, column, sheet, name):
    shared = {"assortment"} if column == "assortment" or table == "assortments" else set()
    tables = {side: columns_of(side, shared) for side in ("sources", "plants")}
    tables["lanes"] = columns_of("lanes", ())
    tables[table] = columns_of(table, {"lat", "lon"} if column in ("lat", "lon") else {column})
    sheets = {
        sheet if own == table else own: [
            [name.capitalize() if (own, head) == (table, column) else head for head in columns],
            *map(list, zip(*columns.values(), strict=True)),
        ]
        for own, columns in tables.items()
    }
    case = read_upload([("a.xlsx", xlsx(sheets))]).case
    return case is not None and all(
        [str(cell)[:10] if head == "start" else cell for cell in case.table(own)[head]] == cells
        for own, columns in tables.items()
        for head, cells in columns.items()
    )


@pytest.mark.slow
@pytest.mark.parametrize("table", NAMES)
def test_each_name_is_read_with_no_question(table):
    trials = [
        (table, column, sheet, name)
        for column, names in NAMES[table].items()
        for name in names.split(", ")
        for sheet in ((table, "Arkusz2") if column else (name.capitalize(),))
    ]
    unread = [trial for trial in trials if not is_read(*trial)]
    assert unread == [trial for trial in EXCEPTIONS if trial[0] == table]
