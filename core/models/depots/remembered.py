"""The example's plan from an earlier solve, so that its page opens at once.

`python -m core.models.depots.remembered` solves the example and writes the file anew.
"""

import json
from dataclasses import replace
from typing import Any

import numpy as np

from ...case import Case, Changes, setting_text
from ...errors import SolverError
from ...paths import DATA
from .hauls import Loads
from .network import build_depot_network
from .plan import DepotPlan, Layout, checked_plan
from .solve import plan_depots

FILE = DATA / "remembered" / "pitwood-depots.json"


def remembered_plan(case: Case, changes: Changes | None = None) -> DepotPlan | None:
    """None unless the file is about this very case and settings, and its plan passes the check."""
    try:
        kept = json.loads(FILE.read_text(encoding="utf-8"))
        if kept["key"] != _key(case, changes):
            return None
        loads = {leg: _loads(*columns) for leg, columns in kept["loads"].items()}
        layout = Layout(np.array(kept["open"], bool), loads, kept["bound"], kept["engine"])
        plan = checked_plan(build_depot_network(case, case.resolve(changes)), layout)
        return replace(plan, seconds=kept["seconds"], remembered=True)
    except (OSError, ValueError, LookupError, SolverError):
        return None


def remember(case: Case) -> None:
    plan = plan_depots(case)
    layout = plan.layout
    kept = {
        "key": _key(case, None),
        "engine": plan.engine,
        "seconds": round(plan.seconds, 2),
        "bound": layout.bound,
        "open": layout.is_open.astype(int).tolist(),
        "loads": {leg: [part.tolist() for part in loads] for leg, loads in layout.loads.items()},
    }
    FILE.parent.mkdir(exist_ok=True)
    FILE.write_text(json.dumps(kept, separators=(",", ":")) + "\n", encoding="utf-8")


def _loads(kind: list[int], origin: list[int], target: list[int], quantity: list[float]) -> Loads:
    lanes = np.array([kind, origin, target], np.intp)
    return Loads(lanes[0], lanes[1], lanes[2], np.array(quantity, float))


def _key(case: Case, changes: Changes | None) -> dict[str, Any]:
    settings = {key: setting_text(value) for key, value in case.resolve(changes).items()}
    return {"case": case.fingerprint, "settings": settings}


if __name__ == "__main__":
    from ...files import load_example

    remember(load_example(FILE.stem))
