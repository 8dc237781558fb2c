"""The one place that calls a solver, and the independent checks of what comes back."""
