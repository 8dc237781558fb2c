"""Long solves and batches, through one bounded executor."""

from .executor import Executor, Job, executor

__all__ = ["Executor", "Job", "executor"]
