"""A client of `busproof serve`, using only Python's standard library. See docs/automation.md.

As a program: python3 busproof_client.py TRACE SCRIPT [COMMAND...]
COMMAND starts Busproof, and is `busproof` by default.
"""

import json
import shutil
import subprocess
import sys


class BusproofError(Exception):
    """The server refused a request, or has gone."""


class Busproof:
    def __init__(self, command=("busproof",)):
        # On Windows the command is a .cmd file, which only `which` finds.
        program = shutil.which(command[0]) or command[0]
        self._server = subprocess.Popen(
            [program, *command[1:], "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
        )
        self._listeners = {}
        self._responses = {}
        self._last_id = 0

    def on(self, event, listener):
        """Events are report, marker, notify and finished. Listeners run during `call`, and may use it."""
        self._listeners[event] = listener

    def call(self, method, **params):
        self._last_id += 1
        request_id = self._last_id
        request = {"jsonrpc": "2.0", "id": request_id, "method": method, "params": params}
        print(json.dumps(request), file=self._server.stdin, flush=True)
        while request_id not in self._responses:
            self._receive()
        response = self._responses.pop(request_id)
        if "error" in response:
            raise BusproofError(response["error"]["message"])
        return response["result"]

    def _receive(self):
        line = self._server.stdout.readline()
        if not line:
            raise BusproofError("busproof serve has ended.")
        message = json.loads(line)
        if "id" in message:
            self._responses[message["id"]] = message
        elif message["method"] in self._listeners:
            self._listeners[message["method"]](message["params"])

    def __enter__(self):
        return self

    def __exit__(self, error_type, *_):
        if error_type:
            # A `run` may be unanswered, and the server would go on with it.
            self._server.terminate()
        self._server.communicate()


def main(trace_path, script, *command):
    with Busproof(command or ("busproof",)) as busproof:
        busproof.on("report", lambda event: print(event["text"]))
        busproof.on("notify", lambda event: print("notification", event["id"], event["params"]))
        trace = busproof.call("openTrace", path=trace_path)["trace"]
        report = busproof.call("run", trace=trace, script=script)
    for diagnostic in report["diagnostics"]:
        print(f"{diagnostic['severity']}: {diagnostic['message']}", file=sys.stderr)
    print(report["verdict"])
    return {"FAILED": 1, "ERROR": 2, "STOPPED": 2}.get(report["verdict"], 0)


if __name__ == "__main__":
    try:
        if len(sys.argv) < 3:
            raise BusproofError(__doc__)
        sys.exit(main(*sys.argv[1:]))
    except (BusproofError, OSError) as error:
        print(error, file=sys.stderr)
        sys.exit(2)
