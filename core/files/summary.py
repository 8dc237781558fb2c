"""What was understood of an upload, in one line."""

from ..case import TABLES, Case
from ..text import _, amount, listing, ngettext, number
from .periods import periods_as_named
from .read.mapping import Mapping


def summary(case: Case, mapping: Mapping) -> str:
    parts = [_places(case, table) for table in ("sources", "plants", "depots") if case.has(table)]
    if (count := case.table("sources")["assortment"].nunique()) > 1:
        parts.append(ngettext("{n} assortment", "{n} assortments", count).format(n=count))
    season = [_("purchase prices")] * case.has("sources", "purchase_price")
    season += [_("costs of a shortage")] * case.has("plants", "shortage_cost")
    season += [_("limits on lanes")] * case.has("lanes", "capacity")
    if (count := len(periods_as_named(case))) > 1:
        season.append(ngettext("{n} period", "{n} periods", count).format(n=count))
    season += [
        _(TABLES[name].label).lower() for name in ("stocks", "terminals", "rail") if case.has(name)
    ]
    if case.has("current_plan"):
        today = amount(case.table("current_plan")["quantity"].sum(), case.settings.unit)
        season.append(_("{amount} of today's deliveries").format(amount=today))
    parts += [", ".join(season)] * bool(season)
    return "; ".join([*parts, _pricing(case, mapping)])


def direction(case: Case) -> str:
    """A file that is read backwards gives the same totals and the same cost."""
    sources, depots, plants = (
        listing(case.table(table)["name"].unique().tolist(), 2)
        for table in ("sources", "depots", "plants")
    )
    words = _("Hauls go from {sources}, through {depots}, to {plants}.")
    if not (sources and depots):
        words = _("Hauls go from {sources} to {plants}.")
    starts = sources or depots
    return words.format(sources=starts, depots=depots, plants=plants) if starts and plants else ""


def _places(case: Case, table: str) -> str:
    rows, unit = case.table(table), case.settings.unit
    count = rows["name"].nunique()
    words = {
        "sources": ngettext("{n} source", "{n} sources", count),
        "plants": ngettext("{n} plant", "{n} plants", count),
        "depots": ngettext("{n} depot", "{n} depots", count),
    }
    totals = {
        "supply": "{amount}",
        "demand": "{amount}",
        "quota": _("a sugar quota of {amount}"),
        "daily_capacity": _("{amount} a day"),
    }
    sums = [
        text.format(amount=amount(rows[column].sum(), unit))
        for column, text in totals.items()
        if column in rows and rows[column].dtype.kind == "f" and case.has(table, column)
    ]
    return ", ".join([words[table].format(n=number(count)), *sums])


def _pricing(case: Case, mapping: Mapping) -> str:
    def sheets(table: str, *fields: str) -> str:
        marks = (part.mark(*fields) for part in mapping.parts or () if part.table == table)
        named = dict.fromkeys(mark.sheet for mark in marks if mark)
        chosen = named.keys() & mapping.answers.values()
        return listing((sheet for sheet in named if sheet in chosen or not chosen), 3)

    if case.has("legs"):
        return _("priced by the legs on sheet {sheet}").format(sheet=sheets("legs", "rate"))
    given = {
        "lanes": case.has("lanes", "cost"),
        "tariff": case.has("tariff"),
        "fixed": case.settings.fixed_rate is not None or case.has("assortments", "fixed_rate"),
    }
    pricing = case.settings.pricing or next((name for name in given if given[name]), "km")
    words = {
        "lanes": _("priced by the costs on sheet {sheet}").format(
            sheet=sheets("lanes", "cost", "rate") or sheets("lanes", "km")
        ),
        "tariff": _("priced by the tariff on sheet {sheet}").format(
            sheet=sheets("tariff", "rate", "base")
        ),
        "fixed": _("priced at a fixed rate for each km"),
        "provinces": _("priced by the province borders crossed"),
    }
    said = words.get(pricing, _("no prices for haulage, so the shortest plan is found"))
    return f"{said} ({_price_range(case)})" if pricing == "lanes" and given["lanes"] else said


def _price_range(case: Case) -> str:
    """With its unit, by which a price that was read in the wrong one shows."""
    costs, settings = case.table("lanes")["cost"], case.settings
    span = "–".join(dict.fromkeys(map(number, (costs.min(), costs.max()))))
    return f"{span} {settings.unit_of(TABLES['lanes'].column('cost'))}"
