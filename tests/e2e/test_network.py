"""Runs whose agents are started by hand, over TCP on loopback."""

import contextlib
import importlib.util
import itertools
import json
import re
import select
import signal
import socket
import stat
import subprocess
import threading
import time

import pytest
import zmq
import zmq.auth
from conftest import AGENT, BEEPGRID, ROOT, beepgrid, result_of, wait_for
from networked import LONG_RUN, Brake

SHORT_RUN = "algorithm: bfs-shrinking\nshape: {path: E6 N3 W2}\n"
MIB = 1 << 20


class Program:
    """A process in the background, whose messages can be read as it runs."""

    def __init__(self, start, path, *command):
        self._path = path
        with path.open("w") as log:
            self.process = start(*command, stderr=log)

    @property
    def log(self):
        return self._path.read_text()

    def says(self, pattern):
        try:
            return wait_for(lambda: re.search(pattern, self.log), 30)
        except AssertionError:
            pytest.fail(f"no {pattern!r} in:\n{self.log}")

    def ends(self, code=0):
        output, _ = self.process.communicate(timeout=60)
        assert self.process.returncode == code, self.log
        return output


class Run:
    """A coordinator and its agents, with keys."""

    def __init__(self, start, folder):
        self._start, self.folder, self._serial = start, folder, itertools.count()
        self.keys = folder / "keys"
        self.scenario = folder / "scenario.yaml"
        beepgrid("keygen", self.keys)

    def _program(self, *command):
        return Program(self._start, self.folder / f"{next(self._serial)}.log", *command)

    def listen(self, text, *options, at="tcp://127.0.0.1:*", access=None):
        self.scenario.write_text(text)
        access = ["--keys", self.keys] if access is None else access
        self.coordinator = self._program(
            BEEPGRID, "run", self.scenario, "--json", "--listen", at, *access, *options
        )
        self.address = self.coordinator.says(r"waiting at (\S+) for")[1]
        return self.coordinator

    def agent(self, *options, at=None, access=None):
        access = ["--keys", self.keys] if access is None else access
        return self._program(AGENT, "--connect", at or self.address, *access, *options)

    def ends_like_a_local_run(self):
        result = json.loads(self.coordinator.ends())
        assert result["digest"] == result_of(self.scenario, "--mode", "packed")["digest"]
        return result


@pytest.fixture
def run(start, tmp_path):
    return Run(start, tmp_path)


@pytest.fixture
def brake(tmp_path):
    return Brake(tmp_path / "brake")


@pytest.fixture(scope="module")
def wire(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wire")
    subprocess.run(
        ["protoc", "-I", ROOT / "proto", "--python_out", folder, "wire.proto"], check=True
    )
    spec = importlib.util.spec_from_file_location("wire", folder / "wire_pb2.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


class Peer:
    """Has an allowed key, and sends whatever the test wants."""

    def __init__(self, run, wire):
        self.wire = wire
        self.socket = zmq.Context.instance().socket(zmq.DEALER)
        self.socket.linger, self.socket.rcvtimeo = 0, 30000
        keys = zmq.auth.load_certificate(run.keys / "agent.key_secret")
        self.socket.curve_publickey, self.socket.curve_secretkey = keys
        self.socket.curve_serverkey = zmq.auth.load_certificate(run.keys / "coordinator.key")[0]
        self.socket.connect(run.address)
        self.hello = wire.Hello.FromString(subprocess.check_output([AGENT, "--describe"]))
        self.hello.name = "odd-one"

    def send(self, **message):
        self.socket.send(self.wire.FromAgent(**message).SerializeToString())

    def receive(self, kind):
        while True:
            message = self.wire.ToAgent.FromString(self.socket.recv())
            if message.HasField(kind):
                return getattr(message, kind)


@pytest.fixture
def peer(run, wire):
    made = []

    def make():
        made.append(Peer(run, wire))
        return made[-1]

    yield make
    for each in made:
        each.socket.close()


def port_of(address):
    return int(address.rpartition(":")[2])


class Relay:
    """Carries connections to the coordinator, keeps what passes, and can lose them silently."""

    def __init__(self, address):
        self._target = ("127.0.0.1", port_of(address))
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.address = f"tcp://127.0.0.1:{self._listener.getsockname()[1]}"
        self.seen, self.cut, self._open = bytearray(), False, True
        self._other_end, self._sockets = {}, [self._listener]
        self._thread = threading.Thread(target=self._carry)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._open = False
        self._thread.join()
        for each in self._sockets:
            each.close()

    def _carry(self):
        while self._open:
            if self.cut:
                self._other_end.clear()
                time.sleep(0.02)
                continue
            for ready in select.select([self._listener, *self._other_end], [], [], 0.02)[0]:
                with contextlib.suppress(OSError):
                    self._accept() if ready is self._listener else self._forward(ready)

    def _accept(self):
        near = self._listener.accept()[0]
        far = socket.create_connection(self._target)
        self._sockets += [near, far]
        self._other_end |= {near: far, far: near}

    def _forward(self, source):
        sink = self._other_end.pop(source)
        if data := source.recv(MIB):
            self.seen += data
            sink.sendall(data)
            self._other_end[source] = sink


def free_address():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"


@pytest.mark.parametrize(("mode", "count"), [("sandbox", 3), ("packed", 2), ("direct", 12)])
def test_agents_over_tcp_give_the_local_digest(run, mode, count):
    run.listen(SHORT_RUN, "--mode", mode, "--agents", count)
    agents = [run.agent() for _ in range(count)]
    assert run.ends_like_a_local_run()["mode"] == mode
    assert f"for 1 of {count} agents" in run.coordinator.log
    assert "connection" not in run.coordinator.log
    for agent in agents:
        agent.ends()
        assert agent.log.endswith("the run is over\n")


def test_an_agent_may_start_first(run):
    address = free_address()
    agent = run.agent(at=address)
    agent.says(f"waiting for the coordinator at {address}")
    run.listen(SHORT_RUN, at=address)
    run.ends_like_a_local_run()
    agent.ends()


def test_ipc_needs_no_keys(run):
    run.listen(SHORT_RUN, at=f"ipc://{run.folder}/s", access=[])
    run.agent(access=[])
    run.ends_like_a_local_run()


@pytest.mark.parametrize("access", [None, ["--insecure"]])
def test_only_insecure_traffic_can_be_read(run, access):
    run.listen(SHORT_RUN, access=access)
    with Relay(run.address) as relay:
        run.agent(at=relay.address, access=access)
        run.ends_like_a_local_run()
    assert (b"bfs-shrinking" in relay.seen) == bool(access)


def test_nodes_are_placed_by_capacity(run, peer):
    run.listen(SHORT_RUN, "--agents", 2)
    peers = [peer(), peer()]
    for each, capacity in zip(peers, (10, 30), strict=True):
        each.hello.capacity = capacity
        each.send(hello=each.hello)
    assert [len(each.receive("step").added.actions) // 8 for each in peers] == [3, 9]


def test_a_late_agent_replaces_a_lost_one(run, brake):
    run.listen(LONG_RUN, "--agents", 2, "--metrics", brake.path)
    run.agent("--capacity", 10)
    doomed = run.agent("--name", "doomed")
    brake.wait_until_under_way()
    doomed.process.kill()
    brake.release()
    run.coordinator.says(r"agent doomed lost its connection; restoring its \d+ nodes")
    run.coordinator.says("for agents with room for 44 more nodes")
    run.agent()
    run.ends_like_a_local_run()


def test_an_agent_that_was_given_up_rejoins_and_its_stale_answers_are_ignored(run, brake):
    run.listen(LONG_RUN, "--mode", "packed", "--timeout", 1, "--metrics", brake.path)
    agent = run.agent()
    brake.wait_until_under_way()
    agent.process.send_signal(signal.SIGSTOP)  # so a Step waits in its socket
    brake.release()
    run.coordinator.says("did not answer within 1 s")
    agent.process.send_signal(signal.SIGCONT)
    run.ends_like_a_local_run()
    agent.ends()
    assert "rejoined" in agent.log
    assert "dropped" not in run.coordinator.log


def test_both_ends_notice_a_silent_cut(run, brake):
    run.listen(LONG_RUN, "--mode", "packed", "--metrics", brake.path)
    with Relay(run.address) as relay:
        agent = run.agent(at=relay.address)
        brake.wait_until_under_way()
        relay.cut = True
        brake.release()
        agent.says("lost the connection")
        run.coordinator.says("the connection from 127.0.0.1 ended")
        relay.cut = False
        run.ends_like_a_local_run()


def test_nobody_waits_longer_than_told(run, brake):
    alone = run.agent("--wait", 1, at=free_address())
    run.listen(LONG_RUN, "--mode", "packed", "--metrics", brake.path)
    orphan = run.agent("--patience", 2)
    brake.wait_until_under_way()
    run.coordinator.process.kill()
    run.listen(SHORT_RUN, "--wait", 0.1, at=free_address()).ends(3)
    assert "only 0 of 1 agents came" in run.coordinator.log
    for agent, option in ((alone, "--wait"), (orphan, "--patience")):
        agent.ends(3)
        assert f"({option}); giving up" in agent.log


def test_strangers_are_refused_and_told_why(run):
    beepgrid("keygen", other := run.folder / "other")
    run.listen(SHORT_RUN)
    unknown = run.agent("--key", other / "agent.key_secret")
    mistaken = run.agent("--coordinator-key", other / "coordinator.key", "--patience", 2)
    keyless = run.agent("--patience", 2, access=["--insecure"])
    for agent in (unknown, mistaken, keyless):
        agent.ends(3)
    assert "refused this agent's key" in unknown.log
    assert mistaken.log.count("is --coordinator-key the key of this coordinator?") == 1
    assert re.search("requires? keys", keyless.log)

    run.agent()
    run.ends_like_a_local_run()
    log = run.coordinator.log
    key = zmq.auth.load_certificate(other / "agent.key")[0].decode()
    assert f"refused a peer at 127.0.0.1: its key is not allowed: {key}" in log
    assert 1 <= log.count("it has the wrong coordinator key") <= 2
    assert re.search("it uses no keys|it did not finish the handshake", log)
    assert log.count("joined") == 1


def test_a_key_can_be_allowed_during_the_run(run):
    allowed = run.folder / "allowed"
    beepgrid("keygen", allowed, "first")
    run.listen(SHORT_RUN, "--allow", allowed)
    run.agent().ends(3)
    beepgrid("keygen", allowed, "second")
    run.agent("--key", allowed / "second.key_secret")
    run.ends_like_a_local_run()


def test_failed_connections_do_not_flood_the_log(run):
    run.listen(SHORT_RUN)
    for _ in range(100):
        with socket.create_connection(("127.0.0.1", port_of(run.address))) as stray:
            stray.sendall(b"GET / HTTP/1.1\r\n\r\n")
    run.agent()
    run.ends_like_a_local_run()
    log = run.coordinator.log
    assert 1 <= log.count("refused a peer") + log.count("the connection from") <= 6
    assert int(re.search(r"not logged: (\d+)", log)[1]) >= 90


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda hello: setattr(hello, "version", 99), "odd-one speaks protocol version 99"),
        (lambda hello: hello.ClearField("algorithms"), "does not have the algorithm bfs-shrinking"),
        (
            lambda hello: [setattr(each, "build", "older") for each in hello.algorithms],
            "odd-one has build older of the algorithm bfs-shrinking",
        ),
    ],
    ids=["version", "algorithm", "build"],
)
def test_a_mismatch_is_refused_by_name(run, peer, spoil, reason):
    run.listen(SHORT_RUN)
    odd = peer()
    spoil(odd.hello)
    odd.send(hello=odd.hello)
    assert reason in odd.receive("farewell").error
    run.agent()
    run.ends_like_a_local_run()
    assert reason in run.coordinator.log


MISDEEDS = {
    "malformed": (lambda odd, _: odd.socket.send(b"\xff" * 9), "dropped a peer: odd-one broke"),
    "two frames": (lambda odd, _: odd.socket.send_multipart([b"a", b"b"]), "must be one frame"),
    "oversized": (
        lambda odd, _: odd.socket.send(bytes(16 * MIB + 1)),
        r"oversized message: 16777217 bytes.*\n.*dropped a peer: odd-one",
    ),
    "far oversized": (
        lambda odd, _: odd.socket.send(bytes(33 * MIB)),
        "127.0.0.1 ended: .* oversized message",
    ),
    "another's nodes": (
        lambda odd, step: odd.send(reply={"group": 3 - step.group, "sequence": 1}),
        "must be about one of the agent's own groups",
    ),
    "too many actions": (
        lambda odd, step: odd.send(
            reply={"group": step.group, "sequence": step.sequence, "actions": bytes(800)}
        ),
        "`actions` must have 8 bytes for each",
    ),
}


@pytest.mark.parametrize("name", MISDEEDS)
def test_a_rule_breaker_is_dropped_and_the_run_goes_on(run, peer, name):
    misdeed, logged = MISDEEDS[name]
    run.listen(SHORT_RUN, "--agents", 2, "--timeout", 3 if name == "far oversized" else 30)
    odd = peer()
    odd.send(hello=odd.hello)
    run.agent()
    misdeed(odd, odd.receive("step"))
    run.ends_like_a_local_run()
    assert re.search(logged, run.coordinator.log), run.coordinator.log
    assert re.search("agent odd-one .*; restoring its 6 nodes", run.coordinator.log)


def test_keygen_keeps_secrets_private_and_never_overwrites(tmp_path):
    beepgrid("keygen", tmp_path, umask=0o022)
    files = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert {path.name: stat.S_IMODE(path.stat().st_mode) for path in files} == {
        "agent.key": 0o644,
        "agent.key_secret": 0o600,
        "coordinator.key": 0o644,
        "coordinator.key_secret": 0o600,
    }
    assert len(set(files.values())) == 4
    assert zmq.auth.load_certificate(tmp_path / "agent.key")[1] is None
    (tmp_path / "agent.key").unlink()
    beepgrid("keygen", tmp_path)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == files
    assert "no '/'" in beepgrid("keygen", tmp_path, "../up", code=2).stderr


def test_keys_made_by_another_tool_and_saved_on_windows_work(run):
    for name in ("agent", "coordinator"):
        zmq.auth.create_certificates(run.keys, name, metadata={"owner": "lab"})
    for path in run.keys.iterdir():
        path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n"))
    run.listen(SHORT_RUN)
    run.agent()
    run.ends_like_a_local_run()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--listen tcp://127.0.0.1:*", "TCP needs keys"),
        ("--keys keys", "need --listen"),
        ("--listen tcp://127.0.0.1:* --keys keys --insecure", "not both"),
        ("--listen tcp://127.0.0.1:* --key keys/coordinator.key_secret", "need each other"),
        ("--listen tcp://127.0.0.1:* --keys gone", "gone/coordinator.key_secret: No such file"),
        ("--listen tcp://127.0.0.1:* --keys keys --key keys/agent.key", "no valid secret-key"),
        ("--listen tcp://127.0.0.1:* --keys keys --allow .", "no *.key file"),
        ("--listen tcp://127.0.0.1:* --keys keys --allow scenario.yaml", "no valid public-key"),
        ("--listen tcp://127.0.0.1:70000 --insecure", "port from 1 to 65535"),
        ("--listen 127.0.0.1:7447", "tcp://HOST:PORT or ipc://PATH"),
        ("--listen ipc://scenario.yaml", "a file of that name exists"),
        ("--connect tcp://127.0.0.1:9", "TCP needs keys"),
        ("--connect tcp://127.0.0.1 --insecure", "must end in a port"),
        ("--connect tcp://127.0.0.1:9 --key keys/agent.key_secret", "need each other"),
        ("--connect tcp://127.0.0.1:9 --keys keys --key keys/agent.key", "no valid secret-key"),
        ("--connect tcp://127.0.0.1:9 --keys keys --key mixed", "do not belong together"),
    ],
)
def test_bad_options_are_named(run, options, message):
    run.scenario.write_text(SHORT_RUN)
    parts = [run.keys / "agent.key_secret", run.keys / "coordinator.key"]
    (run.folder / "mixed").write_text("".join(path.read_text() for path in parts))
    program = [AGENT] if "--connect" in options else [BEEPGRID, "run", run.scenario]
    done = subprocess.run(
        program + options.split(), cwd=run.folder, capture_output=True, text=True, timeout=30
    )
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert run.scenario.read_text() == SHORT_RUN
