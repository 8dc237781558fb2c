"""A report as one HTML file that opens offline and prints well."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import replace
from html import escape
from pathlib import Path

import pandas as pd
from branca.element import Figure
from plotly.offline import get_plotlyjs

from ..case import Changes
from ..charts.sankey import sankey
from ..flow.plan import Plan
from ..maps.maps import SCRIPTS, STYLES, base_map, overlay
from ..maps.scene import Scene
from ..planners import Planner
from ..planners.tables import decimals_for, sums_of
from ..text import _, date, language, number
from .content import Section, plan_section

MOST_ROWS = 300
_PRINTED_ROWS, _PRINTED_NOTES, _SHORT_TABLE = 12, 12, 20


def illustrated_section(planner: Planner, plan: Plan, changes: Changes | None = None) -> Section:
    scene, charts = planner.scene(plan), planner.charts(plan)
    if scene is None and len(plan.flows):
        charts.insert(0, sankey(plan))
    return replace(plan_section(planner, plan, changes), scene=scene, charts=charts)


def html_report(sections: Sequence[Section], most_rows: int | None = MOST_ROWS) -> bytes:
    styles = [Path(__file__).with_name("report.css").read_text(encoding="utf-8")]
    scripts = []
    if any(section.scene for section in sections):
        styles += [file.read_text(encoding="utf-8") for file in STYLES]
        scripts += [file.read_text(encoding="utf-8") for file in SCRIPTS]
    if any(section.charts for section in sections):
        scripts.append(get_plotlyjs())
    lines = [
        f'<!doctype html><html lang="{language()}"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        _tag("title", sections[0].title),
        *(f"<style>{style}</style>" for style in styles),
        *(f"<script>{script}</script>" for script in scripts),
        "</head><body>",
        *(_section(section, most_rows) for section in sections),
        _tag("footer", _("Made with Haulplan on {date}.").format(date=date(datetime.date.today()))),
        "</body></html>",
    ]
    return "\n".join(lines).encode()


def _tag(name: str, text: str, style: str = "") -> str:
    attribute = f' class="{style}"' if style else ""
    return f"<{name}{attribute}>{escape(text)}</{name}>"


def _section(section: Section, most_rows: int | None) -> str:
    figures = [f"<div>{_tag('dt', f.label)}{_tag('dd', f.text)}</div>" for f in section.figures]
    parts = [
        _tag("h1", section.title),
        _tag("p", section.headline, "headline"),
        f"<dl>{''.join(figures)}</dl>",
        *(_tag("p", warning, "warning") for warning in section.warnings),
        *(_tag("p", remark, "remark") for remark in section.remarks),
        _map(section.scene) if section.scene else "",
        *(_for_the_board(section) if section.assumptions else _everything(section, most_rows)),
    ]
    return f"<section>{''.join(parts)}</section>"


def _for_the_board(section: Section) -> Iterator[str]:
    """A few printed pages. All else is folded away below them, and is not printed."""
    tables, today = dict(section.tables), _("Against today")
    changes = _table(tables.pop(today), _PRINTED_ROWS) if today in tables else ""
    main = dict(list(tables.items())[:1])
    # Who delivers where, or where that is too long, what each place gets.
    for title in (_("Flows"), _("Totals by receiver")):
        if title in tables and len(tables[title]) <= _SHORT_TABLE:
            main[title] = tables[title]
            break
    for title, table in main.items():
        rows = _SHORT_TABLE if len(table) <= _SHORT_TABLE else _PRINTED_ROWS
        # Addresses and the user's own columns follow the figures, and would wrap every row.
        figures = [at for at, kind in enumerate(table.dtypes, 1) if kind.kind in "fiu"]
        yield _tag("h2", title) + _table(table.iloc[:, : max(figures, default=None)], rows)
    if section.against_today:
        yield _tag("h2", today) + _tag("p", " ".join(section.against_today)) + changes
    yield from _everything(replace(section, tables={}, charts=section.charts[:1]), _PRINTED_ROWS)
    yield _tag("h2", _("Assumptions"))
    notes = [_tag("p", note, "remark") for note in section.assumptions]
    yield from notes[:_PRINTED_NOTES]
    yield "<details>" + _tag("summary", _("All tables and charts (not printed)"))
    yield from notes[_PRINTED_NOTES:]
    yield from (_tag("p", note, "remark") for note in section.reading_notes)
    yield from _everything(replace(section, charts=section.charts[1:]), MOST_ROWS)
    yield "</details>"


def _everything(section: Section, most_rows: int | None) -> Iterator[str]:
    for title, table in section.tables.items():
        yield _tag("h2", title) + _table(table, most_rows or len(table))
    for figure in section.charts:
        # A folded chart cannot measure its room.
        options = {"config": {"displayModeBar": False}, "default_width": 700}
        chart = figure.update_layout(width=700).to_html(
            full_html=False, include_plotlyjs=False, **options
        )
        yield f"<figure>{chart}</figure>"


def _map(scene: Scene) -> str:
    base = base_map(scene.bounds).add_child(overlay(scene))
    page = Figure()
    page.add_child(base)
    page.render()
    frame = f'<div class="map"><div id="{base.get_name()}"></div></div>'
    return f"{frame}<script>{page.script.render()}</script>"


def _table(table: pd.DataFrame, most_rows: int) -> str:
    columns, sums = [], sums_of(table) if len(table) <= most_rows else {}
    for name, cells in table.head(most_rows).items():
        style, texts = "", list(map(str, cells))
        if cells.dtype.kind in "fiu":
            places = decimals_for(cells)
            style, texts = "number", [number(cell, places) for cell in cells]
        columns.append([_tag("th", str(name), style), *(_tag("td", t, style) for t in texts)])
        if sums:
            total = number(sums[name], decimals_for(cells)) if name in sums else ""
            columns[-1].append(_tag("th", _("Total") if len(columns) == 1 else total, style))
    head, *body = (f"<tr>{''.join(row)}</tr>" for row in zip(*columns, strict=True))
    html = f"<table><thead>{head}</thead><tbody>{''.join(body)}</tbody></table>"
    if len(table) > most_rows:
        more = _("These are the first {shown} of {all} rows; the Excel report has them all.")
        html += _tag("p", more.format(shown=most_rows, all=number(len(table))), "remark")
    return html
