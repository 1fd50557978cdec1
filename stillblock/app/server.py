"""Starting and stopping the page's server."""

import os
import secrets
import socket
import sys
import webbrowser
from contextlib import closing, suppress
from pathlib import Path
from threading import Thread

import uvicorn

from stillblock.app.guard import LOOPBACK, Guard
from stillblock.app.project_store import ProjectStore
from stillblock.app.routes import routes
from stillblock.app.workspace import Workspace
from stillblock.project.errors import InputError


def serve(start: Path, port: int, browser: bool) -> None:
    """Until Ctrl-C. `start` is a project file, or the folder to work in."""
    start = start.absolute()
    project_store = ProjectStore(start if start.is_dir() else start.parent)
    draft = project_store.resumed() if start.is_dir() else project_store.opened(start.name)
    try:
        listening = socket.create_server((LOOPBACK, port))
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else error
        raise InputError(f"--port {port}: cannot be used: {cause}. Choose another.") from None
    # Otherwise an answer's body may wait some 40 ms for its header to be acknowledged.
    listening.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    # The workers inherit this, and so keep their solved ground in the project's folder too.
    with suppress(InputError):
        os.environ.setdefault(
            "STILLBLOCK_CACHE", str(project_store.private_file("ground.sqlite").parent)
        )
    with (
        listening,
        closing(Workspace(project_store, draft)) as workspace,
        suppress(KeyboardInterrupt),
    ):
        port = listening.getsockname()[1]
        token = secrets.token_urlsafe(24)
        address = f"http://{LOOPBACK}:{port}/?token={token}"
        guarded = Guard(routes(workspace), port, token)
        config = uvicorn.Config(guarded, log_level="error", lifespan="off", proxy_headers=False)
        print(address, flush=True)
        print(f"Working in {project_store.folder.path}. Press Ctrl-C to stop.", file=sys.stderr)
        if browser:
            Thread(target=webbrowser.open, args=[address], daemon=True).start()
        uvicorn.Server(config).run([listening])
