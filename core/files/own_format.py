"""The hidden sheet that marks a workbook as ours. Its rows are (key, value) pairs."""

MARK_SHEET = "_haulplan"
VERSION_KEY = "format"
SKIP_KEY = "skip"
VERSION = 1
