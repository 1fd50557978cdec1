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
from stillblock.app.workspace import Desk
from stillblock.project.errors import InputError
from stillblock.project.failures import explain_failure
from stillblock.project.files import LARGEST_FILE

# As JSON, a file's text grows by its escapes, and a file's bytes by a third.
_LARGEST_REQUEST = 2 * LARGEST_FILE
# The report has its scripts inline, so it gets an origin of its own.
_REPORT = {"content-security-policy": "sandbox allow-scripts allow-downloads allow-modals"}


class Asked(BaseModel):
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


def routes(desk: Desk) -> Starlette:
    views = Views(desk)

    def answer(asked: Asked) -> dict[str, Any]:
        with desk.lock:
            refused = ""
            if asked.action:
                refused = _refusal(
                    lambda: actions.do(desk, asked.action, asked.given, asked.tab, asked.revision)
                )
            else:
                desk.wait_for_news(asked.seen)
            desk.wait_for_the_fast_model()
            return views.since(asked.have) | {"refused": refused}

    async def talk(request: Request) -> Response:
        try:
            asked = Asked.model_validate_json(await _body(request))
        except ValidationError:
            raise HTTPException(400, "This is not a request from Stillblock's page.") from None
        return JSONResponse(await run_in_threadpool(answer, asked))

    def download(request: Request) -> Response:
        name = request.path_params["name"]
        with desk.lock:
            held = desk.job.files if desk.job else {}
            content = (
                desk.draft.now.text if desk.draft and name == "project.toml" else held.get(name)
            )
        if content is None:
            raise HTTPException(404, "The last run has no such file.")
        if name == "report.html":
            return HTMLResponse(content, headers=_REPORT)
        kind = "application/pdf" if name.endswith(".pdf") else "application/octet-stream"
        return Response(content, headers={"content-disposition": "attachment"}, media_type=kind)

    return Starlette(
        routes=[
            Route("/", lambda request: HTMLResponse(views.shell)),
            Route("/desk", talk, methods=["POST"]),
            Route("/files/{name}", download),
            Route("/static/{name}", static_file),
        ]
    )
