"""Twenty visitors edit at once on loopback, while another runs a long simulation.

They speak Streamlit's own protocol, since twenty browsers would leave no processor for the server.
"""

import asyncio
import json
import random
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from engine import load_case
from engine.files.links import decode_case, encode_case
from tests.browser.driver import Server
from tests.oracles import tank_score

from .timing import on_this_machine

VISITORS, EDITS = 20, 10
THINKING_SECONDS = (1, 5)


def open_socket(server: Any) -> connect:
    return connect(f"ws://127.0.0.1:{server.port}/_stcore/stream", max_size=None, proxy=None, ping_interval=None)


async def run_page(
    socket: ClientConnection, page: str, query: str = "", edits: tuple[str, str] | None = None
) -> dict[str, Any]:
    """One run of a page: its first figure and when that came, its grid, and the address that it wrote."""
    request = BackMsg()
    request.rerun_script.page_name, request.rerun_script.query_string = page, query
    if edits:
        request.rerun_script.widget_states.widgets.add(id=edits[0], string_value=edits[1])
    start, seen = time.perf_counter(), dict[str, Any]()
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
        if message.HasField("script_finished") and message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY:
            return seen


async def edit_tank(server: Any, number: int) -> list[float]:
    draw, times = random.Random(number), []
    async with open_socket(server) as socket:
        grid = (await run_page(socket, "grey"))["grid"]
        for _ in range(EDITS):
            await asyncio.sleep(draw.uniform(*THINKING_SECONDS))
            score = round(draw.uniform(1, 5), 6)
            edits = {"edited_rows": {"2": {"c1": str(score)}}, "added_rows": [], "deleted_rows": []}
            seen = await run_page(socket, "grey", edits=(grid, json.dumps(edits)))
            assert seen["figure"] == f"{tank_score({('U1.3', 'E1'): score}):.3f}"
            assert decode_case(seen["query"].partition("=")[2]).rows("scores")[2]["E1"] == str(score)
            times.append(seen["seconds"])
    return times


async def simulate(server: Any) -> None:
    async with open_socket(server) as socket:
        for seed in range(10):
            case = load_case("lpg-tank").with_settings(simulation="monte_carlo", samples=10**9, seed=seed)
            await run_page(socket, "jc", f"case={encode_case(case)}")


async def measure(server: Any) -> None:
    process = psutil.Process(server.process.pid)
    alone = await edit_tank(server, VISITORS)
    idle = peak = process.memory_info().rss
    simulation = asyncio.create_task(simulate(server))
    crowd = asyncio.gather(*(edit_tank(server, number) for number in range(VISITORS)))
    while not (await asyncio.wait([crowd], timeout=0.5))[0]:
        peak = max(peak, process.memory_info().rss)
    assert not simulation.done(), "the simulation must last as long as the edits"
    simulation.cancel()
    median, slow = np.quantile(crowd.result(), [0.5, 0.95]) * 1e3
    print(f"One visitor alone: {np.median(alone) * 1e3:.0f} ms to a figure, {idle / 1e6:.0f} MB")
    print(f"{VISITORS} visitors: median {median:.0f} ms, 95th percentile {slow:.0f} ms, {peak / 1e6:.0f} MB")
    assert "Traceback" not in server.log.read_text()
    print("Every figure and address was the visitor's own, and there was no error.")


if __name__ == "__main__":
    with on_this_machine(), tempfile.TemporaryDirectory() as folder, Server(Path(folder, "store.sqlite3")) as running:
        asyncio.run(asyncio.wait_for(measure(running), 600))
