"""The page's scripts and styles."""

from importlib.resources import files
from pathlib import Path

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import FileResponse

# Python would ask the Windows registry, where other programs often map .js to plain text. A
# browser then refuses to run the script.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css"}

_FILES = {path.name: path for path in (Path(__file__).parent / "static").iterdir()}
_FILES["plotly.js"] = Path(str(files("plotly") / "package_data" / "plotly.min.js"))


def static_file(request: Request) -> FileResponse:
    path = _FILES.get(request.path_params["name"])
    if path is None or path.suffix not in _MEDIA_TYPES:
        raise HTTPException(404)
    return FileResponse(path, media_type=_MEDIA_TYPES[path.suffix])
