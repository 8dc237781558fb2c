"""The sugar page's controls and tabs."""
