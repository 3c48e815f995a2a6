"""What the tests of networked runs share."""

import fcntl
import os
import select
import threading

from conftest import wait_for

# Some 800 rounds. It has 54 nodes when a Brake holds it, and never more than 63.
LONG_RUN = """
algorithm: target-tree
shape: {path: W10 S4 E21 N8 W10}
target: {path: W2 S2 E14 N4 W2}
"""


class Brake:
    """Holds a run in its middle, however fast the machine: --metrics goes to a small full pipe."""

    def __init__(self, path):
        self.path = path
        os.mkfifo(path)
        os.chmod(path, 0o666)
        self._pipe = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
        fcntl.fcntl(self._pipe, fcntl.F_SETPIPE_SZ, 4096)

    def wait_until_under_way(self):
        wait_for(lambda: select.select([self._pipe], [], [], 0)[0])

    def release(self):
        threading.Thread(target=self._drain, daemon=True).start()

    def _drain(self):
        os.set_blocking(self._pipe, True)
        with open(self._pipe, "rb") as pipe:
            pipe.read()
