"""Who may talk to the server: its own page, at its own address, with this run's token."""

from dataclasses import dataclass
from secrets import compare_digest

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LOOPBACK = "127.0.0.1"
# Scripts and styles are the same for everyone, and say nothing of any project.
_PUBLIC = "/static/"
_HEADERS = {
    # plotly styles its figures inline.
    "content-security-policy": (
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline';"
        " img-src 'self' data: blob:; connect-src 'self'; base-uri 'none'; form-action 'none';"
        " frame-ancestors 'none'"
    ),
    "referrer-policy": "same-origin",
    "x-content-type-options": "nosniff",
    "cache-control": "no-store",
}


@dataclass(frozen=True)
class Guard:
    """There is no cookie, since a browser would send it to every port of this computer."""

    app: ASGIApp
    port: int
    token: str

    def _refusal(self, request: HTTPConnection) -> str:
        host = request.headers.get("host", "").lower()
        names = (LOOPBACK, "localhost")
        allowed_hosts = [f"{name}:{self.port}" for name in names]
        if self.port == 80:
            # A browser leaves out the default port.
            allowed_hosts += names
        if host not in allowed_hosts:
            return "Stillblock answers only at the address that it printed."
        if any(origin != f"http://{host}" for origin in request.headers.getlist("origin")):
            return "Stillblock answers only its own page."
        token = request.query_params.get("token", "")
        if request.scope["path"].startswith(_PUBLIC) or compare_digest(
            token.encode(), self.token.encode()
        ):
            return ""
        return "Open the whole address that Stillblock printed. Each run has a new token in it."

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                for name, value in _HEADERS.items():
                    MutableHeaders(scope=message).setdefault(name, value)
            await send(message)

        refusal = self._refusal(HTTPConnection(scope))
        answer = PlainTextResponse(refusal, 403) if refusal else self.app
        await answer(scope, receive, with_headers)
