"""The models: each takes a case and settings, and gives a frozen, checked result."""
