"""Reading users' files into a case."""

from .examples import EXAMPLES, load_example
from .reader import load_case, read_case

__all__ = ["EXAMPLES", "load_case", "load_example", "read_case"]
