"""A department on one server: twenty who edit at once, readers of a large case, and editors who come and go.

They speak Streamlit's own protocol, since twenty browsers would leave no processor for the server. Given the folder of
another checkout, it measures that too, in turns.
"""

import asyncio
import itertools
import json
import os
import random
import sys
import tempfile
import time
from contextlib import AsyncExitStack
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from engine import load_case
from engine.files.links import decode_case, encode_case
from engine.files.store import PATH_VARIABLE, store_case
from tests.browser.driver import ROOT, Server
from tests.oracles import tank_score

from .attached import register_with
from .timing import on_this_machine

VISITORS, EDITS = 20, 10
THINKING_SECONDS = (1, 5)
READERS, READINGS = 8, 50_000
WAVES, WAVE = 6, 50  # of editors who come, edit twice and go
_LONGEST_TIMER_SECONDS = 5


def open_socket(server: Any) -> connect:
    return connect(f"ws://127.0.0.1:{server.port}/_stcore/stream", max_size=None, proxy=None, ping_interval=None)


async def run_page(
    socket: ClientConnection, page: str, query: str = "", edits: tuple[str, str] | None = None
) -> dict[str, Any]:
    """A page, drawn to its end: its first figure and when that came, its grid, and the address that it wrote.

    A page whose what-if is late sets a timer. Like a browser, this then asks again until the what-if is drawn.
    """
    request = BackMsg()
    request.rerun_script.page_name, request.rerun_script.query_string = page, query
    if edits:
        request.rerun_script.widget_states.widgets.add(id=edits[0], string_value=edits[1])
    start, seen = time.perf_counter(), dict[str, Any]()
    timer = None
    await socket.send(request.SerializeToString())
    while True:
        message = ForwardMsg.FromString(await socket.recv(decode=False))
        element = message.delta.new_element
        assert not element.HasField("exception"), element.exception.message
        if element.HasField("metric") and "figure" not in seen:
            seen |= {"figure": element.metric.body.replace("\\", ""), "seconds": time.perf_counter() - start}
        if element.HasField("dataframe") and element.dataframe.id:
            seen.setdefault("grid", element.dataframe.id)
        if message.HasField("page_info_changed"):
            seen["query"] = message.page_info_changed.query_string
        if message.HasField("navigation"):
            request.rerun_script.page_script_hash = message.navigation.page_script_hash
        if message.HasField("auto_rerun") and message.auto_rerun.interval < _LONGEST_TIMER_SECONDS:
            timer = message.auto_rerun
        if not message.HasField("script_finished"):
            continue
        if message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN:
            timer = None  # The run that follows sets its own.
        elif timer is None:
            return seen
        else:
            await asyncio.sleep(timer.interval)
            request.rerun_script.fragment_id, request.rerun_script.is_auto_rerun = timer.fragment_id, True
            request.rerun_script.query_string = seen.get("query", query)
            await socket.send(request.SerializeToString())


async def edit_tank(
    server: Any, number: int, edits: int = EDITS, thinking: tuple[float, float] = THINKING_SECONDS
) -> list[float]:
    draw, times = random.Random(number), []
    async with open_socket(server) as socket:
        grid = (await run_page(socket, "grey"))["grid"]
        for _ in range(edits):
            await asyncio.sleep(draw.uniform(*thinking))
            score = round(draw.uniform(1, 5), 6)
            changed = {"edited_rows": {"2": {"c1": str(score)}}, "added_rows": [], "deleted_rows": []}
            seen = await run_page(socket, "grey", edits=(grid, json.dumps(changed)))
            assert seen["figure"] == f"{tank_score({('U1.3', 'E1'): score}):.3f}"
            assert decode_case(parse_qs(seen["query"])["case"][0]).rows("scores")[2]["E1"] == str(score)
            times.append(seen["seconds"])
    return times


async def simulate(server: Any) -> None:
    async with open_socket(server) as socket:
        for seed in itertools.count():
            case = load_case("lpg-tank").with_settings(simulation="monte_carlo", samples=10**9, seed=seed)
            await run_page(socket, "jc", f"case={encode_case(case)}")


def processor_seconds(server: Any) -> float:
    times = psutil.Process(server.process.pid).cpu_times()
    return float(times.user + times.system)


def megabytes(server: Any) -> float:
    return float(psutil.Process(server.process.pid).memory_info().rss / 1e6)


async def until_idle(server: Any) -> None:
    """A what-if may go on after its page has been drawn, and must be counted too."""
    before = -1.0
    while (now := processor_seconds(server)) - before > 0.02:
        before = now
        await asyncio.sleep(0.5)


async def crowd(server: Any, first: int) -> str:
    """Each visitor's number seeds their scores, so no two crowds share a cached result."""
    times = await asyncio.gather(*(edit_tank(server, first + number) for number in range(VISITORS)))
    median, slow = np.quantile(times, [0.5, 0.95]) * 1e3
    return f"{median:,.0f}; {slow:,.0f}"


async def editing(server: Any) -> dict[str, str]:
    alone = await edit_tank(server, -1, thinking=(0.5, 0.5))
    start = processor_seconds(server)
    quiet = await crowd(server, 0)
    await until_idle(server)
    spent = (processor_seconds(server) - start) / (VISITORS * (EDITS + 1))
    simulation = asyncio.create_task(simulate(server))
    busy = await crowd(server, VISITORS)
    assert not simulation.done(), f"The simulation must last as long as the edits: {simulation.exception()!r}"
    simulation.cancel()
    return {
        "One visitor, to a figure (ms)": f"{np.median(alone) * 1e3:.0f}",
        "Twenty: processor time for each edit (ms)": f"{spent * 1e3:.0f}",
        "Twenty, to a figure: median; 95th percentile (ms)": quiet,
        "The same beside a long simulation (ms)": busy,
    }


async def reading(server: Any) -> dict[str, str]:
    """The readers stay connected, so the server can free nothing of theirs."""
    query = f"view=read&stored={store_case(register_with(READINGS))}"
    spent, held = [], []
    async with AsyncExitStack() as connected:
        for _ in range(READERS + 1):
            assert "figure" in await run_page(
                await connected.enter_async_context(open_socket(server)), "register", query
            )
            await until_idle(server)
            spent.append(processor_seconds(server))
            held.append(megabytes(server))
    cost = f"{(held[-1] - held[0]) / READERS:.1f}; {(spent[-1] - spent[0]) / READERS:.2f}"
    return {f"Each further reader of {READINGS:,} readings (MB; processor seconds)": cost}


async def coming_and_going(server: Any) -> dict[str, str]:
    held = []
    for wave in range(WAVES):
        for number in range(WAVE):
            await edit_tank(server, wave * WAVE + number, edits=2, thinking=(0, 0))
        held.append(f"{megabytes(server):.0f}")
    return {f"Memory after each {WAVE} editors (MB)": ", ".join(held)}


@on_this_machine()
def main() -> None:
    roots = {"This checkout": ROOT} | {folder: Path(folder) for folder in sys.argv[1:]}
    print(f"| Work | {' | '.join(roots)} |\n|---{'|---' * len(roots)}|")
    with tempfile.TemporaryDirectory() as folder:
        store = os.environ[PATH_VARIABLE] = str(Path(folder, "store.sqlite3"))
        for measure in (editing, reading, coming_and_going):
            figures = []
            for root in roots.values():
                with Server(store, root=root) as server:
                    figures.append(asyncio.run(asyncio.wait_for(measure(server), 900)))
                    assert "Traceback" not in server.log.read_text()
            for work in figures[0]:
                print(f"| {work} | {' | '.join(each[work] for each in figures)} |", flush=True)
    print("\nEvery figure and address was the visitor's own, and there was no error.")


if __name__ == "__main__":
    main()
