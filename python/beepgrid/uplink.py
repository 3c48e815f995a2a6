"""The agent's socket."""

import re
import uuid
from pathlib import Path

import zmq
from google.protobuf.message import DecodeError

from beepgrid import wire_pb2 as wire

MAX_MESSAGE_BYTES = 16 << 20
LINGER_MS = 500


def read_key(certificate: Path, kind: str) -> bytes:
    """The "public" or "secret" key of a czmq certificate. Like czmq, prefers FILE_secret."""
    secret = Path(f"{certificate}_secret")
    source = secret if kind == "secret" and secret.exists() else certificate
    found = re.search(rf'{kind}-key\s*=\s*"([!-~]{{40}})"'.encode(), source.read_bytes())
    if not found:
        raise ValueError(f"{source} holds no {kind} key")
    return found[1]


class Uplink:
    def __init__(self, endpoint: str, key: Path | None, coordinator_key: Path | None) -> None:
        self._context = zmq.Context()
        self._socket = self._context.socket(zmq.DEALER)
        self._socket.routing_id = uuid.uuid4().hex.encode()
        self._socket.maxmsgsize = MAX_MESSAGE_BYTES
        self._socket.sndhwm = 0
        self._socket.linger = LINGER_MS
        try:
            if key and coordinator_key:
                self._socket.curve_serverkey = read_key(coordinator_key, "public")
                self._socket.curve_publickey = read_key(key, "public")
                self._socket.curve_secretkey = read_key(key, "secret")
            self._socket.connect(endpoint)
        except zmq.ZMQError as error:
            raise ValueError(f"cannot connect to {endpoint}: {error}") from error

    def close(self) -> None:
        self._socket.close()
        self._context.term()

    def send(self, message: wire.FromAgent) -> None:
        self._socket.send(message.SerializeToString())

    def receive(self, milliseconds: int) -> wire.ToAgent | None:
        """None if nothing came in time; an empty message for one that makes no sense."""
        if not self._socket.poll(milliseconds):
            return None
        message = wire.ToAgent()
        try:
            message.ParseFromString(self._socket.recv_multipart()[0])
        except DecodeError:
            message.Clear()
        return message
