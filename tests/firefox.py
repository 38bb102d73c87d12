"""Drive a stock Firefox through WebDriver BiDi. Playwright drives only its own build."""

import contextlib
import itertools
import json
import os
import subprocess
import time

import websocket

# The pages are files, so Firefox is kept off the network altogether.
PREFERENCES = {"network.dns.disabled": True, "ui.prefersReducedMotion": 1}


def until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.05)
    return result


class Tab:
    def __init__(self, socket):
        self.socket, self.ids, self.errors = socket, itertools.count(), []
        self.send("session.new", capabilities={})
        self.send("session.subscribe", events=["log.entryAdded"])
        self.context = self.send("browsingContext.create", type="tab")["context"]

    def send(self, method, **params):
        id = next(self.ids)
        self.socket.send(json.dumps({"id": id, "method": method, "params": params}))
        while (reply := json.loads(self.socket.recv())).get("id") != id:
            if reply["params"].get("level") == "error":
                self.errors.append(reply["params"]["text"])
        assert reply["type"] == "success", reply
        return reply["result"]

    def goto(self, url):
        self.send(
            "browsingContext.navigate", context=self.context, url=url, wait="complete"
        )

    def evaluate(self, expression):
        reply = self.send(
            "script.evaluate",
            expression=f"(async () => JSON.stringify(await ({expression}) ?? null))()",
            target={"context": self.context},
            awaitPromise=True,
        )
        assert reply["type"] == "success", reply
        return json.loads(reply["result"]["value"])

    def act(self, kind, actions):
        source = {"type": kind, "id": kind, "actions": actions}
        self.send("input.performActions", context=self.context, actions=[source])

    def drag(self, start, end):
        first, last = (
            {"type": "pointerMove", "x": round(x), "y": round(y), "duration": 100}
            for x, y in (start, end)
        )
        down, up = ({"type": type, "button": 0} for type in ("pointerDown", "pointerUp"))
        self.act("pointer", [first, down, last, up])

    def type(self, text):
        self.act(
            "key", [{"type": t, "value": c} for c in text for t in ("keyDown", "keyUp")]
        )


@contextlib.contextmanager
def launch(program, profile):
    lines = [
        f"user_pref({json.dumps(k)}, {json.dumps(v)});" for k, v in PREFERENCES.items()
    ]
    (profile / "user.js").write_text("\n".join(lines))
    command = [program, "--headless", "--no-remote", "--profile", profile]
    command += ["--remote-debugging-port=0", "--window-size=1280,1000"]
    # As root it refuses a home folder that is another user's, as in GitHub's containers.
    env = os.environ | {"HOME": str(profile)}
    process = subprocess.Popen(
        command, env=env, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    try:
        record = profile / "WebDriverBiDiServer.json"
        port = json.loads(until(lambda: record.exists() and record.read_text()))["ws_port"]
        url = f"ws://127.0.0.1:{port}/session"
        socket = websocket.create_connection(url, timeout=120, suppress_origin=True)
        with contextlib.closing(socket):
            yield Tab(socket)
    finally:
        process.terminate()
        process.wait(30)
