"""What the end-to-end tests share. They drive the built programs as a user would."""

import contextlib
import json
import os
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("BEEPGRID_BUILD", ROOT / "build")).resolve()
BEEPGRID = BUILD / "beepgrid"
AGENT = BUILD / "beepgrid-agent"
SCENARIOS = ROOT / "scenarios"
MODES = ["sandbox", "direct", "packed"]
SANITIZED = "BEEPGRID_SANITIZE:BOOL=ON" in (BUILD / "CMakeCache.txt").read_text()


def pytest_sessionfinish(session, exitstatus):
    """Tells ctest when every test of a file was skipped."""
    stats = session.config.pluginmanager.get_plugin("terminalreporter").stats
    if exitstatus == 0 and "skipped" in stats and "passed" not in stats:
        session.exitstatus = 77


def beepgrid(*arguments, code=0, timeout=120, **options):
    """Runs the program and checks its exit code, unless that is None."""
    command = [str(word) for word in (BEEPGRID, *arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=timeout, **options)
    assert code is None or done.returncode == code, f"{command}\n{done.stdout}{done.stderr}"
    return done


def result_of(scenario, *arguments, **options):
    return json.loads(beepgrid("run", scenario, "--json", *arguments, **options).stdout)


def export_of(trace):
    return [json.loads(line) for line in beepgrid("export", trace).stdout.splitlines()]


def plugin(name):
    return BUILD / "tests" / "plugins" / f"{name}.so"


def wait_for(condition, seconds=60):
    """Returns the first true value of condition()."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.005)
    return value


def _process(pid):
    """Its name and its parent, or None if it has ended."""
    try:
        head, _, tail = Path(f"/proc/{pid}/stat").read_text().rpartition(")")
    except OSError:
        return None
    state, parent = tail.split()[:2]
    return None if state in "ZX" else (head.partition("(")[2], int(parent))


def is_alive(pid):
    return _process(pid) is not None


def descendants(pid):
    """The names of the live processes below this one, by process id."""
    everyone = {int(entry): _process(entry) for entry in os.listdir("/proc") if entry.isdigit()}
    found, parents = {}, {pid}
    while parents:
        children = {child: p[0] for child, p in everyone.items() if p and p[1] in parents}
        found |= children
        parents = set(children)
    return found


def agents_below(pid):
    """The parents of the agents that work for a run, by process id. The name alone would also
    match the agent that only describes an algorithm, and the child that its leak check starts."""
    found = {}
    for child in descendants(pid):
        with contextlib.suppress(OSError):
            serves = b"\0--connect=" in Path(f"/proc/{child}/cmdline").read_bytes()
            if serves and (process := _process(child)) and process[0] == "beepgrid-agent":
                found[child] = process[1]
    return found


@pytest.fixture
def scenario(tmp_path):
    """Writes a scenario, given as text or as keys, and returns its path."""
    written = []

    def write(text=None, **keys):
        path = tmp_path / f"scenario-{len(written)}.yaml"
        path.write_text(json.dumps(keys) if text is None else text)
        written.append(path)
        return path

    return write


@pytest.fixture
def start():
    """Starts a program in the background; whatever is left of it is killed after the test."""
    started = []

    def popen(*command, **options):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        started.append(subprocess.Popen([str(word) for word in command], **pipes | options))
        return started[-1]

    yield popen
    for process in started:
        process.kill()
        process.wait()
