"""The timber page's controls and tabs."""
