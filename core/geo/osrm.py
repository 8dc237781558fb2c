"""A client for the table service of the OSRM server that the host names."""

import json
import os
import urllib.error
import urllib.request
from functools import lru_cache
from http.client import HTTPException

import numpy as np

from ..arrays import Floats
from ..errors import HaulplanError
from ..text import _

# OSRM's default --max-table-size is 100 points a request; a stricter server halves this.
BLOCK = 50
TIMEOUT_SECONDS = 20
# OSRM moves a point to the nearest road it knows, however far: beyond this, it is off its map.
MOST_SNAP_METRES = 10_000

Points = tuple[tuple[float, float], ...]


class RoutingError(HaulplanError):
    """The server gave no usable answer."""


class _TooBigError(RoutingError):
    pass


def server_url() -> str:
    """Only ever from the environment, so that no visitor can aim the host's requests."""
    return os.environ.get("HAULPLAN_OSRM_URL", "").strip().rstrip("/")


def road_km(origins: Floats, targets: Floats, block: int = BLOCK) -> Floats:
    """From each (lat, lon) origin to each target: infinite without a road, NaN off the map."""
    km = np.empty((len(origins), len(targets)))
    try:
        for row in range(0, len(origins), block):
            for column in range(0, len(targets), block):
                rows, columns = slice(row, row + block), slice(column, column + block)
                km[rows, columns] = _table(
                    server_url(), _key(origins[rows]), _key(targets[columns])
                )
    except _TooBigError:
        if block == 1:
            raise
        return road_km(origins, targets, block // 2)
    return km


def _key(points: Floats) -> Points:
    return tuple((lat, lon) for lat, lon in points.tolist())


@lru_cache(maxsize=2048)
def _table(server: str, origins: Points, targets: Points) -> Floats:
    points = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in origins + targets)
    positions = [str(at) for at in range(len(origins) + len(targets))]
    sources, destinations = ";".join(positions[: len(origins)]), ";".join(positions[len(origins) :])
    query = f"annotations=distance&sources={sources}&destinations={destinations}"
    try:
        url = f"{server}/table/v1/driving/{points}?{query}"
        with urllib.request.urlopen(url, timeout=TIMEOUT_SECONDS) as response:
            answer = json.load(response)
        metres = np.array(answer["distances"], float).reshape(len(origins), len(targets))
        origin_snap, target_snap = (
            np.array([point["distance"] for point in answer[side]])
            for side in ("sources", "destinations")
        )
        off_map = np.maximum.outer(origin_snap, target_snap) > MOST_SNAP_METRES
    except urllib.error.HTTPError as error:
        with error:
            kind = _TooBigError if b"TooBig" in error.read() else RoutingError
        raise kind(_("it answered with error {code}").format(code=error.code)) from error
    except (OSError, HTTPException) as error:
        raise RoutingError(_("it could not be reached")) from error
    except (ValueError, KeyError, TypeError) as error:
        raise RoutingError(_("its answer was not a table of distances")) from error
    return np.where(off_map, np.nan, np.nan_to_num(metres, nan=np.inf) / 1000)
