import numpy as np
import pandas as pd

from core.case import build_case
from tests.support import AWKWARD_NAME


def awkward_case():
    """Has all that a careless format would lose."""
    sources = pd.DataFrame(
        {
            "name": ["NA", "1", AWKWARD_NAME, "Biała Podlaska"],
            "supply": [0.1 + 0.2, 1e15, 0, 1 / 3],
            "lat": [None, 52.5, None, 52.03],
            "lon": [None, 19.25, None, 23.12],
            "row": ["007", "", "nan", "=1+1"],
            "Uwagi żółte": ["a\nb", "zero\0byte", "", "1,5"],
        },
        index=pd.Index([4, 5, 9, 120], name="row"),
    )
    plants = pd.DataFrame({"name": ["Mill, east", "B"], "start": ["2014-09-26", None]})
    lanes = pd.DataFrame(
        {"from": ["NA", "NA"], "to": ["Mill, east", "B"], "km": [12.5, None]},
        index=pd.Index([2, 2], name="row"),
    )
    settings = {
        "title": "Łąka & las",
        "exclude": ["Mill, east"],
        "day_zero": "2014-09-01",
        "rate_pct": 100 / 3,
        "quota_pct.B": 90,
        "local_first": True,
        "max_depots": 3,
    }
    tables = {"sources": sources, "plants": plants, "lanes": lanes}
    return build_case(tables, settings, ["Read “1,5” as 1.5."])


def large_case(sources, plants):
    """Has a lane for every pair."""
    random = np.random.default_rng(1)
    yards, mills = [f"Yard {n}" for n in range(sources)], [f"Mill {n}" for n in range(plants)]
    lanes = {
        "from": np.repeat(yards, plants),
        "to": np.tile(mills, sources),
        "km": random.uniform(5, 700, sources * plants),
        "cost": random.uniform(5, 90, sources * plants),
    }
    tables = {
        "sources": {"name": yards, "supply": plants},
        "plants": {"name": mills, "demand": sources},
        "lanes": lanes,
    }
    return build_case({name: pd.DataFrame(columns) for name, columns in tables.items()})


def assert_same_case(opened, saved):
    assert list(opened.tables) == list(saved.tables)
    for name, table in saved.tables.items():
        pd.testing.assert_frame_equal(opened.tables[name], table, check_exact=True)
    assert dict(opened.settings) == dict(saved.settings)
    assert opened.notes == saved.notes
