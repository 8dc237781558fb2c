"""The campaign page's controls, first screen and tabs."""
