"""Chromium and a running `stillblock app`, for the tests and the benchmarks of the page."""

import base64
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.parse import parse_qs, urlsplit

import httpx
from playwright.sync_api import sync_playwright

FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
]
CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)


class Server:
    """It is spoken to as its page would, and keeps the regions that it sends."""

    def __init__(self, folder, *arguments):
        command = [sys.executable, "-m", "stillblock", "app", *arguments, "--no-browser"]
        self.folder = folder
        self.regions = {}
        self.view = {"news": -1, "revision": ""}
        self.process = subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True)
        self.address = self.process.stdout.readline().strip()
        parts = urlsplit(self.address)
        self.origin = f"http://{parts.netloc}"
        self.token = parse_qs(parts.query)["token"][0]
        self.client = httpx.Client(base_url=self.origin, timeout=120, trust_env=False)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()
        self.client.close()

    def post(self, **asked):
        return self.client.post("/workspace", params={"token": self.token}, json=asked)

    def ask(self, action="", **given):
        """Gives the refusal, if there is one."""
        if "content" in given:
            given["content"] = base64.b64encode(given["content"]).decode()
        known = {"revision": self.view["revision"], "seen": self.view["news"]}
        self.view = self.post(action=action, given=given, **known).raise_for_status().json()
        self.regions |= self.view["regions"]
        return self.view["refused"]

    def do(self, action="", **given):
        assert self.ask(action, **given) == ""

    def until(self, region, *words):
        deadline = time.monotonic() + 400
        while time.monotonic() < deadline and 'fault" id="outcome' not in self.regions["results"]:
            if any(word in self.regions.get(region, "") for word in words):
                return self.regions[region]
            self.do()
        raise AssertionError(f"{words} never came in: {self.regions[region]}")

    def file(self, name):
        answer = self.client.get(f"/files/{name}", params={"token": self.token})
        return answer.raise_for_status().content

    @property
    def text(self):
        return self.file("project.toml").decode()
