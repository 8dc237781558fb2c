"""The parts of the page for users' own data."""
