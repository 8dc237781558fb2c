"""A column of towns under a heading that does not say so, such as “Zakład” beside a firm's name."""

import pandas as pd

from ...case.tables import FORMAT, PLACE_TABLES, TABLES
from ...text import _
from ..dialogue import yes_or_no
from .cells import Context
from .words import fold, loosely

_LOCATING = {"town", "address", "postcode", "commune", "lat"}
_MOSTLY, _FEWEST, _SAMPLED = 0.7, 3, 200


def offer_towns(tables: dict[str, pd.DataFrame], context: Context) -> None:
    """Only for a list that nothing else places, and whose own names are no towns."""
    lists = {name: tables[name] for name in PLACE_TABLES if "name" in tables.get(name, ())}
    for table, rows in lists.items():
        if "lanes" in tables or _LOCATING & {*rows}:
            continue
        defined, count = TABLES[table].names(FORMAT), rows["name"].nunique()
        for column in (str(c) for c in rows if c not in defined and c not in context.consulted):
            # A few towns among many rows are their directorates or branches.
            is_varied = rows[column].nunique() >= max(_MOSTLY * count, _FEWEST)
            if not (is_varied and _share_of_towns(rows[column]) >= _MOSTLY):
                continue
            if _share_of_towns(rows["name"].map(loosely)) >= 0.5:
                break
            text = _("Does “{column}” give the towns in which they stand?").format(column=column)
            where, key = _(TABLES[table].label), f"towns:{table}:{column}"
            if context.dialogue.ask(key, where, text, yes_or_no(), "", "yes", offer=True) == "yes":
                tables[table] = rows.rename(columns={column: "town"})
                context.consulted.add(column)
                note = _("“{heading}” was read as “{column}”, which changes the plan")
                note = note.format(heading=column, column=_(TABLES[table].column("town").label))
                context.dialogue.note(where, note, warn=key not in context.dialogue.answers)
                break


def _share_of_towns(cells: pd.Series) -> float:
    from ...geo.gazetteer import poland
    from ...geo.names import look_up

    texts = [fold(str(text)) for text in cells.unique()[:_SAMPLED]]
    worded = [text for text in texts if text[:1].isalpha()]
    return sum(bool(look_up(poland("town"), text)) for text in worded) / len(texts)
