"""Checks that a name used in one place is defined in another."""

from collections.abc import Collection, Mapping

import pandas as pd

from ..errors import Problem
from ..text import _, listing
from .columns import MOST_ROWS_NAMED, first_few
from .settings import Settings
from .tables import TABLES, spelling

Tables = Mapping[str, pd.DataFrame]

NAME_COLUMNS = {
    "sources": [("sources", "name")],
    "plants": [("plants", "name")],
    "depots": [("depots", "name")],
    "terminals": [("terminals", "name")],
    "companies": [("plants", "group")],
    "assortments": [("sources", "assortment"), ("plants", "assortment"), ("assortments", "name")],
}
REFERENCES = {
    ("lanes", "from"): ("sources", "depots", "terminals"),
    ("lanes", "to"): ("plants", "depots", "terminals"),
    ("rail", "from"): ("sources", "depots", "terminals"),
    ("rail", "to"): ("plants", "depots", "terminals"),
    ("stocks", "name"): ("plants", "terminals"),
    ("stocks", "assortment"): ("assortments",),
    ("lanes", "assortment"): ("assortments",),
    ("tariff", "assortment"): ("assortments",),
    ("current_plan", "from"): ("sources", "depots"),
    ("current_plan", "to"): ("plants", "depots"),
    ("current_plan", "assortment"): ("assortments",),
    ("sources", "home_plant"): ("plants",),
}
_NAMED_SETTINGS = {
    "quota_pct": ("plants", "companies"),
    "start": ("plants",),
    "delay": ("plants",),
    "status": ("depots",),
}
_EXCLUDABLE = ("sources", "plants", "depots", "terminals", "assortments")


def _known(tables: Tables, kinds: tuple[str, ...]) -> set[str]:
    columns = [
        tables[t][column] for kind in kinds for t, column in NAME_COLUMNS[kind] if t in tables
    ]
    return {name for column in columns for name in column.unique().tolist()} - {""}


def _unknown(name: str, known: Collection[str], tables: Tables, kinds: tuple[str, ...]) -> str:
    from rapidfuzz import fuzz, process

    looked_in = dict.fromkeys(
        t for kind in kinds for t, _column in NAME_COLUMNS[kind] if t in tables
    )
    spelt = (spelling(TABLES[t]) if t in TABLES else t for t in looked_in or kinds[:1])
    cause = _("“{name}” is not a name in {tables}").format(name=name, tables=listing(spelt))
    if near := process.extractOne(name, sorted(known), scorer=fuzz.ratio, score_cutoff=60):
        cause += _("; did you mean “{name}”?").format(name=near[0])
    return cause


def check_references(tables: Tables) -> list[Problem]:
    problems = []
    for (table, column), kinds in REFERENCES.items():
        if table not in tables:
            continue
        names, known = tables[table][column], _known(tables, kinds)
        unknown = set(names.unique().tolist()) - {*known, ""}
        strangers = names[names.isin(unknown)] if unknown else names[:0]
        found = [
            Problem(_unknown(name, known, tables, kinds), table, row, column)
            for row, name in zip(strangers.index[:MOST_ROWS_NAMED], strangers, strict=False)
        ]
        problems += first_few(found, len(strangers))
    return problems


def check_named_settings(tables: Tables, settings: Settings) -> list[Problem]:
    uses: list[tuple[str, Collection[str], tuple[str, ...]]] = [
        ("exclude", settings["exclude"], _EXCLUDABLE),
        *((stem, settings.by_name(stem), kinds) for stem, kinds in _NAMED_SETTINGS.items()),
    ]
    problems = []
    for key, names, kinds in uses:
        known = _known(tables, kinds) if names else set()
        problems += [
            Problem(_unknown(name, known, tables, kinds), _("setting {key}").format(key=key))
            for name in names
            if name not in known
        ]
    return problems
