"""Poland's provinces and places, and distances between points."""
