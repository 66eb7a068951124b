"""Serves the editor's page to this computer alone, and only to a browser that has the token."""

import logging
import secrets
import sys
from importlib.resources import files
from threading import Lock

import waitress
from flask import Flask, Response, abort, jsonify, request
from pydantic import ValidationError

from cagc.editor.gold_file import EditConflict
from cagc.editor.journal import PageTree
from cagc.editor.session import EditingSession
from cagc.support.errors import CagcError, Problem

HOST = "127.0.0.1"

_MOST_REQUEST_BYTES = 2**20
_SWITCH_SECONDS = 0.0005
_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript"}
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
        "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class EditorServer:
    """Listens on a port of this computer, or on any free one if `port` is 0."""

    def __init__(self, session: EditingSession, port: int) -> None:
        self._session, self._token = session, secrets.token_urlsafe(18)
        self._lock = Lock()  # requests come on several threads
        self._files = {file.name: file for file in (files(__package__) / "page").iterdir()}
        for name in ("trees.js", "style.css"):
            self._files[name] = files("cagc.report.web") / "templates" / name
        try:
            self._server = waitress.create_server(
                self._app(), host=HOST, port=port, max_request_body_size=_MOST_REQUEST_BYTES
            )
        except OSError as error:
            cause = f"cannot listen on port {port}: {error.strerror}"
            raise CagcError(Problem(cause, advice="give another {port}, or none")) from None
        # Browsers leave out the default port.
        self._host = f"{HOST}:{self._server.effective_port}".removesuffix(":80")
        self.address = f"http://{self._host}/{self._token}/"

    def run(self) -> None:
        """Answer requests until Ctrl-C. A save that has begun is finished first."""
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        # Otherwise each system call of a request waits 5 ms for the thread that is learning.
        sys.setswitchinterval(_SWITCH_SECONDS)
        self._server.run()

    def _app(self) -> Flask:
        app = Flask(__name__, static_folder=None)
        app.before_request(self._refuse_strangers)
        app.after_request(_with_headers)
        app.register_error_handler(CagcError, _explain)
        app.add_url_rule(f"/{self._token}/", view_func=self._file)
        app.add_url_rule(f"/{self._token}/<name>", view_func=self._file)
        app.add_url_rule(f"/{self._token}/sentences/", view_func=self._show)
        app.add_url_rule(f"/{self._token}/sentences/<sentence_id>", view_func=self._show)
        app.add_url_rule(f"/{self._token}/trees", view_func=self._record, methods=["POST"])
        return app

    def _refuse_strangers(self) -> Response | None:
        """Refuse a request without the token, or one that another site's page has made."""
        origin = f"http://{self._host}"
        token = request.path.removeprefix("/").partition("/")[0]
        if (
            request.headers.get("Host") == self._host
            and request.headers.get("Origin", origin) == origin
            and secrets.compare_digest(token.encode(), self._token.encode())
        ):
            return None
        text = "Open the whole address that `cagc review --serve` printed.\n"
        return Response(text, 403, mimetype="text/plain")

    def _file(self, name: str = "index.html") -> Response:
        if name not in self._files:
            abort(404)
        return Response(self._files[name].read_bytes(), mimetype=_TYPES[name.rpartition(".")[2]])

    def _show(self, sentence_id: str | None = None) -> Response:
        with self._lock:
            return jsonify(self._session.show(sentence_id))

    def _record(self) -> Response:
        try:
            entry = PageTree.model_validate_json(request.get_data())
        except ValidationError as error:
            raise CagcError(f"this is no tree: {error.errors()[0]['msg']}") from None
        with self._lock:
            return jsonify(self._session.record(entry))


def _with_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response


def _explain(error: Exception) -> tuple[Response, int]:
    if isinstance(error, EditConflict):
        return jsonify(error=str(error), saved=error.saved), 409
    return jsonify(error=str(error)), 422
