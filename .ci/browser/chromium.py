"""A loopback server for a folder, and a headless Chromium that is driven through a pipe."""

import base64
import contextlib
import fcntl
import functools
import http.server
import json
import os
import select
import shutil
import subprocess
import tempfile
import threading

PATIENCE = 120  # Seconds to wait for the browser's next message.

FLAGS = """--headless --remote-debugging-pipe --use-angle=swiftshader --enable-unsafe-swiftshader
    --no-first-run --disable-quic --disable-background-networking --disable-component-update
    --disable-sync --no-proxy-server""".split() + ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]


class PlainHost(http.server.SimpleHTTPRequestHandler):
    """As plain as hosts come: it does not know the type of a `.wasm` file."""

    extensions_map = {".wasm": "application/octet-stream"}

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def serve(folder):
    """Gives the folder's address."""
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(PlainHost, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"


@contextlib.contextmanager
def browser():
    """Gives a `Page` of 800 by 600 in a new profile."""
    program = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    assert program, "chromium is not on PATH; install it, or name it in CHROMIUM"
    (its_input, commands), (answers, its_output) = os.pipe(), os.pipe()

    def connect():
        # Chromium reads descriptor 3 and writes 4. Either may be in use here, so go by way of others.
        for number, spare in enumerate([fcntl.fcntl(end, fcntl.F_DUPFD_CLOEXEC, 10) for end in (its_input, its_output)], 3):
            os.dup2(spare, number)

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile, tempfile.TemporaryFile("w+") as log:
        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        command = [program, *FLAGS, *as_root, f"--user-data-dir={profile}", "about:blank"]
        process = subprocess.Popen(command, preexec_fn=connect, close_fds=False, stdout=log, stderr=log)
        os.close(its_input)
        os.close(its_output)
        try:
            yield Page(commands, answers)
        except EOFError:
            log.seek(0)
            print(log.read())
            raise
        finally:
            process.terminate()
            process.wait()


class Page:
    def __init__(self, commands, answers):
        self.commands, self.answers = os.fdopen(commands, "wb"), answers
        self.unread, self.last_id, self.session = b"", 0, {}
        self.console = []  # Pairs of a level and a text.
        self.loads = 0
        target = self.send("Target.createTarget", url="about:blank")
        self.session = self.send("Target.attachToTarget", flatten=True, **target)
        self.send("Runtime.enable")
        self.send("Page.enable")
        self.send("Emulation.setDeviceMetricsOverride", width=800, height=600, deviceScaleFactor=1, mobile=False)

    def receive(self):
        while b"\0" not in self.unread:
            ready, _, _ = select.select([self.answers], [], [], PATIENCE)
            more = os.read(self.answers, 1 << 20) if ready else b""
            if not more:
                raise EOFError(f"the browser has stopped answering; its console: {self.console}")
            self.unread += more
        text, self.unread = self.unread.split(b"\0", 1)
        message = json.loads(text)
        method, details = message.get("method"), message.get("params")
        if method == "Runtime.consoleAPICalled":
            words = (str(part.get("value", part.get("description"))) for part in details["args"])
            self.console.append((details["type"], " ".join(words)))
        elif method == "Runtime.exceptionThrown":
            self.console.append(("error", json.dumps(details["exceptionDetails"])))
        elif method == "Page.loadEventFired":
            self.loads += 1
        return message

    def send(self, method, **params):
        self.last_id += 1
        self.commands.write(json.dumps({"id": self.last_id, "method": method, "params": params, **self.session}).encode() + b"\0")
        self.commands.flush()
        while (message := self.receive()).get("id") != self.last_id:
            pass
        assert "result" in message, message
        return message["result"]

    def open(self, address):
        self.console, loads = [], self.loads
        self.send("Page.navigate", url=address)
        while self.loads == loads:
            self.receive()

    def run(self, script):
        """The script's value, once any promise has settled."""
        outcome = self.send("Runtime.evaluate", expression=script, awaitPromise=True, returnByValue=True)
        assert "exceptionDetails" not in outcome, outcome
        return outcome["result"].get("value")

    def frames(self, count=3):
        for _ in range(count):
            self.run("new Promise(requestAnimationFrame)")

    def click(self, x, y):
        self.send("Input.dispatchMouseEvent", type="mouseMoved", x=x, y=y)
        for kind in ("mousePressed", "mouseReleased"):
            self.send("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)
        self.frames()

    def key(self, code, kind):
        """`kind` is `keyDown` or `keyUp`."""
        self.send("Input.dispatchKeyEvent", type=kind, code=code, key=code)
        self.frames()

    def picture(self, x=0, y=0, width=800, height=600):
        clip = dict(x=x, y=y, width=width, height=height, scale=1)
        return base64.b64decode(self.send("Page.captureScreenshot", clip=clip)["data"])
