"""A stand-in for OpenStreetMap's tile server, on loopback."""

import io
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from PIL import Image

from benchmarks.server import HOST

TILE_COLOUR = "#ff00ff"


class _Tiles(BaseHTTPRequestHandler):
    def do_GET(self):
        referrer = self.server.referrers[self.path] = self.headers["Referer"]
        tile = io.BytesIO()
        Image.new("RGB", (256, 256), TILE_COLOUR).save(tile, "PNG")
        # Like the real one, it refuses a request that has no referrer.
        status = 503 if self.server.is_down else 200 if referrer else 403
        self.send_response(status)
        self.send_header("Content-Type", "image/png")
        self.send_header("Access-Control-Allow-Origin", "*")
        self.end_headers()
        self.wfile.write(tile.getvalue() if status == 200 else b"")

    def log_message(self, *_):
        pass


@contextmanager
def tile_server():
    """It has the ``address`` to give the app, and the ``referrers`` by the paths that were asked for."""
    with ThreadingHTTPServer((HOST, 0), _Tiles) as server:
        server.address = f"http://{HOST}:{server.server_port}/{{z}}/{{x}}/{{y}}.png"
        server.referrers, server.is_down = {}, False
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()
