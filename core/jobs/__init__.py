"""Long solves and batches, through one bounded executor."""

from .executor import Executor
from .job import Job
from .shared import executor

__all__ = ["Executor", "Job", "executor"]
