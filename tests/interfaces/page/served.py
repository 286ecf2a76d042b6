"""A server that a test starts, in a folder of its own."""

import http.client
import json
import re
import subprocess
import tempfile
import time
from pathlib import Path

INPUTS = Path(__file__).parents[3] / "examples" / "inputs"


class Server:
    def __init__(self, command, *flags):
        self.scratch = tempfile.TemporaryDirectory()
        self.folder = Path(self.scratch.name)
        self.process = subprocess.Popen(
            [command, "serve", "--port", "0", "--no-browser", *flags], cwd=self.folder,
            stdout=subprocess.PIPE, text=True)
        self.port = int(re.search(r"127\.0\.0\.1:(\d+)/", self.process.stdout.readline())[1])
        self.address = f"http://127.0.0.1:{self.port}/"

    def stop(self):
        self.process.terminate()
        self.process.communicate()
        self.scratch.cleanup()

    def send(self, method, path, body=None, **headers):
        """The status and the body of the response."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        connection.request(method, path, body,
                           {name.replace("_", "-"): value for name, value in headers.items()})
        response = connection.getresponse()
        result = response.status, response.read()
        connection.close()
        return result

    def children(self):
        return {int(each) for task in Path(f"/proc/{self.process.pid}/task").iterdir()
                for each in (task / "children").read_text().split()}

    def begin(self, name, files, /, **request):
        """Sends a request, and returns the connection without waiting."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        connection.request("POST", f"/api/{name}", body_of(request, files))
        return connection

    def ask(self, name, files, /, **request):
        """The reply, with its files by name."""
        status, body = self.send("POST", f"/api/{name}", body_of(request, files))
        if status != 200:
            return {"error": body.decode(), "files": {}}
        line, rest = body.split(b"\n", 1)
        reply = json.loads(line)
        listed, reply["files"] = reply["files"], {}
        for each in listed:
            reply["files"][each["name"]], rest = rest[:each["size"]], rest[each["size"]:]
        return reply

    def run(self, arguments, files):
        return self.ask("run", files, arguments=arguments.split())


def body_of(request, files):
    listed = [{"name": each, "size": len(data)} for each, data in files.items()]
    return json.dumps({**request, "files": listed}).encode() + b"\n" + b"".join(files.values())


def soon(condition):
    """Whether it holds within a time that is far below the server's limit for a job."""
    end = time.monotonic() + 20
    while not condition() and time.monotonic() < end:
        time.sleep(0.02)
    return bool(condition())


def is_running(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().split()[2] != "Z"
    except OSError:
        return False


def examples(*names):
    return {name: (INPUTS / name).read_bytes() for name in names}


def rows_of(table):
    """The cells of a CSV's lines that are no comments."""
    return [line.split(",") for line in table.decode().splitlines() if not line.startswith("#")]
