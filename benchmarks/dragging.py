"""How soon the page redraws when a dimension is dragged, alone and while a search runs.

Each time runs from the pointer's move until the frame after the picture, the utilisations and the
response curve of the new size are all in the page.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

from tests.browsing import Server, chromium

MOVES, TARGET_MS = 60, 200
# Resolves with the time of the next move.
WATCH = """() => {
  const state = () => [
    document.querySelector("#picture .block").getAttribute("d"),
    document.querySelector("#usage table").textContent,
    document.querySelector("#response .chart").innerHTML,
  ];
  const before = state();
  window.redrawn = new Promise((done) => {
    let moved;
    document.addEventListener("pointermove", (event) => (moved = event.timeStamp), { once: true });
    const look = () => {
      const all = !document.querySelector(".earlier") && state().every((s, n) => s !== before[n]);
      if (all) setTimeout(() => done(performance.now() - moved));
      else requestAnimationFrame(look);
    };
    // Looking in every frame from the move on would take time from the server.
    document.addEventListener("shown", () => requestAnimationFrame(look), { once: true });
  });
}"""


def drag(page):
    box = page.locator('[id="handle:block.length"]').bounding_box()
    x = box["x"] + box["width"] / 2
    y = box["y"] + box["height"] / 2
    times = []
    page.mouse.move(x, y)
    page.mouse.down()
    for move in range(MOVES):
        page.evaluate(WATCH)
        page.mouse.move(x + (3 + move % 15) * (-1) ** move, y)
        times.append(page.evaluate("window.redrawn"))
    page.mouse.move(x, y)
    page.mouse.up()
    return np.array(times)


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder)) as server,
        chromium() as browser,
    ):
        server.do("start_example", name="compressor")
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        page.goto(server.address)
        page.wait_for_selector("#judged.verified", timeout=120_000)
        delays = {"alone": drag(page)}
        page.get_by_role("button", name="Trade").click()
        page.wait_for_selector("#running progress[value]", timeout=120_000)
        delays["while a search runs"] = drag(page)
        assert page.locator("#running").count(), "the search ended before the drag did"
    for name, times in delays.items():
        middle, most, worst = np.percentile(times, [50, 95, 100])
        print(f"{name:20} median {middle:.0f} ms, 95 % within {most:.0f} ms, worst {worst:.0f} ms")
    return max(np.percentile(times, 95) for times in delays.values()) > TARGET_MS


if __name__ == "__main__":
    sys.exit(int(main()))
