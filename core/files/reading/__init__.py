"""From sheets of cells to a case: finding the tables, and telling what their cells mean."""
