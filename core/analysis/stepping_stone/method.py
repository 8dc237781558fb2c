"""Improving a plan one loop at a time."""

from collections.abc import Collection
from dataclasses import dataclass, field
from fractions import Fraction

from .tableau import Cell, Loads, Price, Tableau


@dataclass(frozen=True)
class Step:
    """A table, and the move made from it: `moved` goes onto the loop's even cells, off its odd.

    `loads` has the cells in use, some perhaps with 0. `gains` is the change per unit for each
    other cell. The last step has no loop.
    """

    loads: Loads
    total: Price
    gains: dict[Cell, Price]
    loop: tuple[Cell, ...] = ()
    gain: Price = field(default_factory=Price)
    moved: Fraction = Fraction(0)


def stepping_stones(tableau: Tableau, start: Loads) -> list[Step]:
    loads, steps = dict(start), list[Step]()

    def move(loop: tuple[Cell, ...], gains: dict[Cell, Price]) -> None:
        leaving = min(loop[1::2], key=lambda cell: (loads[cell], cell))
        moved = loads[leaving]
        steps.append(
            Step(dict(loads), _total(tableau, loads), gains, loop, _gain(tableau, loop), moved)
        )
        for corner, cell in enumerate(loop):
            loads[cell] = loads.get(cell, Fraction(0)) + (-moved if corner % 2 else moved)
        del loads[leaving]

    # A real plan may use lanes that already form loops; each is emptied the cheaper way round.
    while loop := _loop_within(loads):
        move(loop if _gain(tableau, loop) <= Price() else (*loop[1:], loop[0]), {})
    # A degenerate plan is joined up with empty cells, so that every other cell has a loop.
    for cell in sorted(tableau.prices, key=tableau.prices.__getitem__):
        if cell not in loads and not _loop_through(cell, loads):
            loads[cell] = Fraction(0)

    while True:
        gains = _gains(tableau, loads)
        better = [cell for cell, gain in gains.items() if gain < Price()]
        if not better:
            return [*steps, Step(loads, _total(tableau, loads), gains)]
        # After a step that moved nothing, Bland's rule (the first cell) rules out cycling.
        stalled = bool(steps) and not steps[-1].moved
        move(
            _loop_through(min(better) if stalled else min(better, key=gains.__getitem__), loads),
            gains,
        )


def _total(tableau: Tableau, loads: Loads) -> Price:
    total = Price()
    for cell, load in loads.items():
        total = total.plus(tableau.prices[cell], load)
    return total


def _gain(tableau: Tableau, loop: tuple[Cell, ...]) -> Price:
    return _total(tableau, {cell: Fraction((-1) ** corner) for corner, cell in enumerate(loop)})


def _gains(tableau: Tableau, used: Collection[Cell]) -> dict[Cell, Price]:
    """Every empty cell's loop sum at once, from row and column potentials."""
    row, column = {0: Price()}, dict[int, Price]()
    while len(row) + len(column) <= len(used):
        for i, j in used:
            if i in row and j not in column:
                column[j] = tableau.prices[i, j].plus(row[i], -1)
            elif j in column and i not in row:
                row[i] = tableau.prices[i, j].plus(column[j], -1)
    return {
        (i, j): price.plus(row[i], -1).plus(column[j], -1)
        for (i, j), price in tableau.prices.items()
        if (i, j) not in used
    }


def _loop_through(cell: Cell, used: Collection[Cell]) -> tuple[Cell, ...]:
    """From `cell` along its row, then by columns and rows in turn, back to its column."""
    paths: list[tuple[Cell, ...]] = [(cell,)]
    seen = {cell}
    for path in paths:
        along = (len(path) + 1) % 2
        for stone in used:
            if stone not in seen and stone[along] == path[-1][along]:
                if along == 0 and stone[1] == cell[1]:
                    return (*path, stone)
                seen.add(stone)
                paths.append((*path, stone))
    return ()


def _loop_within(loads: Loads) -> tuple[Cell, ...]:
    loop_free: list[Cell] = []
    for cell in loads:
        if loop := _loop_through(cell, loop_free):
            return loop
        loop_free.append(cell)
    return ()
