"""The depot page's controls, first screen and tabs."""
