"""What the host of a server sets in its environment."""

import logging
import math
import os
from functools import cache
from pathlib import Path

from platformdirs import user_data_path


def data_folder() -> Path:
    return user_data_path("haulplan", appauthor=False)


def positive_number(variable: str, default: float) -> float:
    """A mistyped value is logged for the host and replaced: visitors could not mend it."""
    return _read(variable, os.environ.get(variable, ""), default)


@cache
def _read(variable: str, text: str, default: float) -> float:
    try:
        value = float(text or default)
    except ValueError:
        value = math.nan
    if 0 < value < math.inf:
        return value
    message = "%s must be a number above 0, not %r; %g is used instead."
    logging.getLogger("haulplan").warning(message, variable, text, default)
    return default
