"""The server's addresses."""

from collections.abc import Callable
from typing import Any

from pydantic import BaseModel, ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Route

from stillblock.app import actions
from stillblock.app.static_files import static_file
from stillblock.app.views import Views
from stillblock.app.workspace import Workspace
from stillblock.project.errors import InputError
from stillblock.project.failures import explain_failure
from stillblock.project.files import LARGEST_FILE

# As JSON, a file's text grows by its escapes, and a file's bytes by a third.
_LARGEST_REQUEST = 2 * LARGEST_FILE
# The report has its scripts inline, so it gets an origin of its own.
_REPORT_HEADERS = {"content-security-policy": "sandbox allow-scripts allow-downloads allow-modals"}


class PageRequest(BaseModel):
    """An action, or with none a wait for news. `have` holds the digest of each region shown."""

    action: str = ""
    given: dict[str, Any] = {}
    tab: str = ""
    revision: str = ""
    seen: int = -1
    have: dict[str, str] = {}


async def _body(request: Request) -> bytes:
    content = bytearray()
    try:
        async for chunk in request.stream():
            content += chunk
            if len(content) > _LARGEST_REQUEST:
                raise HTTPException(413, f"The limit for a file is {LARGEST_FILE // 10**6} MB.")
    except ClientDisconnect:
        raise HTTPException(400, "The request was cut off.") from None
    return bytes(content)


def _refusal(action: Callable[[], None]) -> str:
    try:
        action()
    except InputError as error:
        return str(error)
    except ValidationError:
        raise HTTPException(400, "This action was given the wrong values.") from None
    except Exception as error:
        return explain_failure(error)
    return ""


def routes(workspace: Workspace) -> Starlette:
    views = Views(workspace)

    def answer(asked: PageRequest) -> dict[str, Any]:
        with workspace.lock:
            refused = ""
            if asked.action:
                refused = _refusal(
                    lambda: actions.do(
                        workspace, asked.action, asked.given, asked.tab, asked.revision
                    )
                )
            else:
                workspace.wait_for_news(asked.seen)
            workspace.wait_for_the_fast_model()
            return views.since(asked.have) | {"refused": refused}

    async def exchange(request: Request) -> Response:
        try:
            asked = PageRequest.model_validate_json(await _body(request))
        except ValidationError:
            raise HTTPException(400, "This is not a request from Stillblock's page.") from None
        return JSONResponse(await run_in_threadpool(answer, asked))

    def download(request: Request) -> Response:
        name = request.path_params["name"]
        with workspace.lock:
            content: str | bytes | None = None
            if workspace.draft and name == "project.toml":
                content = workspace.draft.now.text
            elif workspace.job:
                content = workspace.job.files.get(name)
        if content is None:
            raise HTTPException(404, "The last run has no such file.")
        if name == "report.html":
            return HTMLResponse(content, headers=_REPORT_HEADERS)
        kind = "application/pdf" if name.endswith(".pdf") else "application/octet-stream"
        return Response(content, headers={"content-disposition": "attachment"}, media_type=kind)

    return Starlette(
        routes=[
            Route("/", lambda request: HTMLResponse(views.shell)),
            Route("/workspace", exchange, methods=["POST"]),
            Route("/files/{name}", download),
            Route("/static/{name}", static_file),
        ]
    )
