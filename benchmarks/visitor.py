"""A visitor without a browser: the client's side of Streamlit's websocket protocol, on loopback."""

import html
import json
import re
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from urllib.parse import urlencode

import requests
from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Element_pb2 import Element
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import ClientConnection, connect

from benchmarks.server import HOST, Server
from hrscore.inputs.storage.folder import load_data
from hrscore.output.share.link import encode_link
from hrscore.scenario import Scenario

#: The longest wait for anything.
PATIENCE_S = 120


class Visitor:
    """Keeps the page as a browser would, and polls when the page asks for it."""

    def __init__(self, connection: ClientConnection, query: str, address: str) -> None:
        self._connection, self._query, self._address = connection, query, address
        self._session = ""
        self._elements: dict[tuple[int, ...], Element] = {}
        self._page_hash = ""
        #: The fragment to rerun, and the seconds between its runs.
        self._poll: tuple[str, float] | None = None
        self.primary_colour = ""
        #: Every exception, fault line or error box that was ever on the page.
        self.errors: list[str] = []

    def open(self, page: str = "") -> None:
        self._page_hash = ""
        request = self._request()
        request.rerun_script.page_name = page
        self._run(request)

    def redraw(self) -> None:
        self._run(self._request())

    def slide(self, key: str, value: float) -> None:
        (slider,) = (each.slider for each in self.elements("slider") if key in each.slider.id)
        request = self._request()
        request.rerun_script.widget_states.widgets.add(id=slider.id).double_array_value.data.append(value)
        self._run(request)

    def load_maps(self) -> int:
        """Fetch deck.gl as a browser does once it meets a map, and give the bytes that came."""
        sent = (each.bidi_component for each in self.elements("bidi_component"))
        scene = next(json.loads(each.bytes) for each in sent if each.component_name == "hrscore_map")
        with requests.Session() as http:
            http.trust_env = False
            response = http.get(f"{self._address}/{scene['bundle']}", stream=True, timeout=PATIENCE_S)
            response.raise_for_status()
            return len(response.raw.read())

    def upload(self, name: str, text: str, button: str) -> None:
        """Put a file in the page's uploader, and press the button that it brings up."""
        asking = BackMsg()
        asking.file_urls_request.session_id = self._session
        asking.file_urls_request.file_names.append(name)
        self._connection.send(asking.SerializeToString())
        while not (reply := self._receive(PATIENCE_S)).HasField("file_urls_response"):
            self._take(reply)
        (urls,) = reply.file_urls_response.file_urls
        with requests.Session() as http:
            http.trust_env = False
            token = http.get(f"{self._address}/_stcore/health").cookies["_streamlit_xsrf"]
            files, headers = {name: (name, text)}, {"X-Xsrftoken": str(token)}
            http.put(self._address + urls.upload_url, files=files, headers=headers).raise_for_status()

        request, (uploader,) = self._request(), self.elements("file_uploader")
        widgets = request.rerun_script.widget_states.widgets
        chosen = widgets.add(id=uploader.file_uploader.id).file_uploader_state_value.uploaded_file_info
        chosen.add(name=name, size=len(text), file_id=urls.file_id, file_urls=urls)
        self._run(request)
        (pressed,) = (each.button for each in self.elements("button") if each.button.label == button)
        widgets.add(id=pressed.id, trigger_value=True)
        self._run(request)

    def wait_until(self, condition: Callable[[], object]) -> None:
        deadline = time.monotonic() + PATIENCE_S
        while not condition():
            if self._poll is None or time.monotonic() > deadline:
                raise TimeoutError(f"The page stays at: {self.text('hrs-caption')} {self.errors}")
            request = self._request()
            request.rerun_script.fragment_id, interval_s = self._poll
            request.rerun_script.is_auto_rerun = True
            time.sleep(interval_s)
            self._run(request)

    def elements(self, kind: str) -> list[Element]:
        return [each for _, each in sorted(self._elements.items()) if each.WhichOneof("type") == kind]

    def markup(self, css_class: str) -> list[str]:
        return [each.html.body for each in self.elements("html") if f'class="{css_class}' in each.html.body]

    def text(self, css_class: str) -> str:
        return html.unescape(re.sub(r"<[^>]*>", " ", " ".join(self.markup(css_class))))

    def station_counts(self) -> list[int]:
        """The first figure of each year's card on the plan page."""
        found = re.findall(r"<dl>.*?<dd[^>]*>([\d,]+)", "".join(self.markup("hrs-card")))
        return [int(figure.replace(",", "")) for figure in found]

    def is_settled(self) -> bool:
        return any('data-busy="0"' in bar for bar in self.markup("hrs-progress"))

    def _request(self) -> BackMsg:
        request = BackMsg()
        request.rerun_script.query_string = self._query
        request.rerun_script.page_script_hash = self._page_hash
        return request

    def _run(self, request: BackMsg) -> None:
        self._connection.send(request.SerializeToString())
        deadline = time.monotonic() + PATIENCE_S
        while True:
            reply = self._receive(deadline - time.monotonic())
            if not reply.HasField("script_finished"):
                self._take(reply)
            elif reply.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                return

    def _receive(self, within_s: float) -> ForwardMsg:
        return ForwardMsg.FromString(self._connection.recv(within_s, decode=False))

    def _take(self, reply: ForwardMsg) -> None:
        if reply.HasField("new_session") and not reply.metadata.run.fragment_ids:
            self._elements, self._poll = {}, None
            self._session = reply.new_session.initialize.session_id
            self.primary_colour = reply.new_session.custom_theme.primary_color
        elif reply.HasField("navigation"):
            self._page_hash = reply.navigation.page_script_hash
        elif reply.HasField("page_info_changed"):
            self._query = reply.page_info_changed.query_string
        elif reply.HasField("auto_rerun"):
            self._poll = reply.auto_rerun.fragment_id, reply.auto_rerun.interval
        elif reply.HasField("page_not_found"):
            self.errors.append(f"no page {reply.page_not_found.page_name}")
        elif reply.delta.HasField("new_element"):
            element = self._elements[tuple(reply.metadata.delta_path)] = reply.delta.new_element
            if element.HasField("exception") or element.alert.format == Alert.ERROR:
                self.errors.append(element.exception.message or element.alert.body)


@contextmanager
def visit(server: Server, scenario: Scenario | None = None, page: str = "") -> Iterator[Visitor]:
    """A new session that has opened the scenario's link."""
    query = urlencode({"lang": "en", **(encode_link(scenario, load_data()) if scenario else {})})
    with connect(
        f"ws://{HOST}:{server.port}/_stcore/stream",
        proxy=None,
        max_size=None,
        ping_interval=None,
        open_timeout=PATIENCE_S,
    ) as connection:
        visitor = Visitor(connection, query, f"http://{HOST}:{server.port}")
        visitor.open(page)
        yield visitor
