"""Distances on the globe."""

import hashlib

import numpy as np

from ..arrays import Floats
from ..memo import remembered

EARTH_RADIUS_KM = 6371.0088


def great_circle_km(origins: Floats, targets: Floats) -> Floats:
    """From each (lat, lon) origin to each target; NaN where a point is unknown. Read-only."""
    points = hashlib.sha256(np.concatenate([origins, targets], dtype=float).tobytes()).digest()
    return remembered(None, ("km", len(origins), points), lambda: _haversine(origins, targets))


def _haversine(origins: Floats, targets: Floats) -> Floats:
    lat1, lon1 = np.radians(origins).T[:, :, None]
    lat2, lon2 = np.radians(targets).T[:, None, :]
    haversine = (
        np.sin((lat2 - lat1) / 2) ** 2
        + np.cos(lat1) * np.cos(lat2) * np.sin((lon2 - lon1) / 2) ** 2
    )
    km = np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1))))
    km.flags.writeable = False
    return km
