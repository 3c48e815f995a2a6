"""The protocol's messages for tests, from the Python package in the source tree."""

import sys

from conftest import ROOT

sys.path.insert(0, str(ROOT / "python"))

from beepgrid import wire_pb2 as messages

__all__ = ["messages"]
