"""Visitors move sliders, each on a case of their own, on loopback: more, until the server is full.

A response is the time from sending a slider's move to receiving the whole page, map included, but
without the browser's drawing. Every move is to a new value, so none is served from a cache.
Each response must hold no error, the figures of its own case, and no name from another's.
"""

import asyncio
import random
import re
import tempfile
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import psutil
from streamlit.proto.Alert_pb2 import Alert
from websockets.asyncio.client import connect

from core.case import Case, edit_case
from core.files import load_example
from core.planners import PLANNERS, Planner
from core.store import Store
from tests.benchmarks.socket_visitor import SocketVisitor
from tests.browser.driver import running_server

VISITORS = 20
MOVES = 10
KINDS = [("sugar", "sugar-2013", "quota_pct"), ("transport", "timber-east", "demand_pct")]
# The number of visitors, and the mean pause between a response and the next move, in seconds.
ROUNDS = [(2, None), *((count, 3.0) for count in range(10, 100, 5))]
LONG_VISIT = 2000
NAME_COLUMNS = {"sources": ["name", "home_plant"], "plants": ["name"], "lanes": ["from", "to"]}


@dataclass
class Visit:
    number: int
    planner: Planner
    case: Case
    case_id: str
    slider: str


def new_visit(number, store):
    """Each case has its own rates, and its number in its title and in the name of every place."""
    planner, example, slider = KINDS[number % len(KINDS)]
    case, mark = load_example(example), f" Visitor{number:02}"
    tables = {
        name: table.assign(
            **{c: table[c].where(table[c] == "", table[c] + mark) for c in NAME_COLUMNS[name]}
        )
        for name, table in case.tables.items()
        if name in NAME_COLUMNS
    }
    case = edit_case(case, tables, {"title": mark, "rate_pct": 100 + number})
    return Visit(number, PLANNERS[planner], case, store.save_case(case, mark), slider)


async def pay(visit, url, pause):
    draw = random.Random(visit.number)
    stream = f"{url.replace('http', 'ws')}/_stcore/stream"
    async with connect(stream, max_size=None, proxy=None, open_timeout=120) as socket:
        visitor = SocketVisitor(socket, visit.planner.page, f"case={visit.case_id}")
        await visitor.open()
        moves = []
        for value in draw.sample(range(70, 100), MOVES):
            await asyncio.sleep(draw.uniform(0, 2 * pause))
            moves.append((visit, value, await visitor.move(visit.slider, value)))
        return moves


async def play(visits, url, pause):
    """Without a pause given, the visitors come one after another."""
    if pause is None:
        return [await pay(visit, url, 0) for visit in visits]
    return await asyncio.gather(*(pay(visit, url, pause) for visit in visits))


async def stay(visit, url, server):
    """The server's memory after each quarter of a long visit, in MB."""
    stream, sizes = f"{url.replace('http', 'ws')}/_stcore/stream", []
    async with connect(stream, max_size=None, proxy=None) as socket:
        visitor = SocketVisitor(socket, visit.planner.page, f"case={visit.case_id}")
        await visitor.open()
        for move in range(1, LONG_VISIT + 1):
            await visitor.move(visit.slider, 70 + move / 100)
            if move % (LONG_VISIT // 4) == 0:
                sizes.append(round(server.memory_info().rss / 1e6))
    return sizes


def solvers(server):
    """A child that has not yet become a solver shares the server's memory, and must not count."""
    return [child for child in server.children() if child.exe() != server.exe()]


async def with_peak_memory(server, work):
    task, peak = asyncio.ensure_future(work), 0
    while not task.done():
        # A solver's process may end while it is being measured.
        with suppress(psutil.NoSuchProcess):
            peak = max(peak, sum(each.memory_info().rss for each in [server, *solvers(server)]))
        await asyncio.wait([task], timeout=0.1)
    return task.result(), peak


def check(visit, value, response):
    errors = [alert for alert in response.of_kind("alert") if alert.format == Alert.ERROR]
    assert errors + response.of_kind("exception") == []
    assert set(map(int, re.findall(rb"Visitor(\d\d)", response.raw))) == {visit.number}
    figures = visit.planner.figures(visit.planner.solve(visit.case, {visit.slider: value}))
    shown = re.findall('class="value">(.*?)<', "".join(h.body for h in response.of_kind("html")))
    assert shown[: len(figures)] == [figure.text for figure in figures]
    assert response.of_kind("component_instance"), "there is no map"


def main():
    print("visitors | pause s | moves | median s | 95% s | 95% / alone    | CPU s / page | peak MB")
    with tempfile.TemporaryDirectory() as folder:
        database, alone = f"sqlite:///{folder}/store.db", None
        with running_server({"HAULPLAN_DATABASE_URL": database}) as url:
            (server,) = psutil.Process().children()
            # The first visit to each page pays for its imports.
            asyncio.run(play([new_visit(n, Store(database)) for n in range(len(KINDS))], url, None))
            for count, pause in ROUNDS:
                visits = [new_visit(number, Store(database)) for number in range(count)]
                cpu = -sum(server.cpu_times()[:4])
                paid, peak = asyncio.run(with_peak_memory(server, play(visits, url, pause)))
                cpu = (cpu + sum(server.cpu_times()[:4])) / (count * (MOVES + 1))
                moves = [move for moves in paid for move in moves]
                for move in moves:
                    check(*move)
                median, tail = np.percentile([move[-1].seconds for move in moves], [50, 95])
                alone = alone or tail
                print(
                    f"{1 if pause is None else count:8} | {pause or 0:7.0f} | {len(moves):5} | "
                    f"{median:8.2f} | {tail:5.2f} | {tail / alone:14.1f} | "
                    f"{cpu:12.2f} | {peak / 1e6:7.0f}",
                    flush=True,
                )
                if tail > 1 and count >= VISITORS:
                    break
            sizes = asyncio.run(stay(new_visit(0, Store(database)), url, server))
    print(f"MB after each {LONG_VISIT // 4} further moves: {sizes}")
    print(f"The target for {VISITORS} visitors is at most 3 times a lone visitor's 95%.")
    print("No error, and every visitor saw their own figures and names alone.")


if __name__ == "__main__":
    main()
