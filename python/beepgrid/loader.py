"""Finds the algorithm in a user's file, and describes it."""

import hashlib
import inspect
import sys
import traceback
from pathlib import Path
from types import ModuleType

from beepgrid import wire_pb2 as wire
from beepgrid.algorithm import Algorithm
from beepgrid.machine import Machine, check_runnable

MODULE_NAME = "beepgrid_algorithm"
PACKAGE = Path(__file__).parent


def user_frames(error: BaseException) -> list[traceback.FrameSummary]:
    """The traceback without the frames of this package."""
    frames = traceback.extract_tb(error.__traceback__)
    return [frame for frame in frames if Path(frame.filename).parent != PACKAGE]


def load(path: Path) -> tuple[type[Algorithm], wire.Algorithm]:
    """Runs the file. Raises whatever that raises, or an error that says what it lacks."""
    folder = path.resolve().parent
    sys.path.append(str(folder))  # last, so that a file called random.py hides nothing
    source = path.read_bytes()
    module = sys.modules[MODULE_NAME] = ModuleType(MODULE_NAME)
    module.__file__ = str(path)
    before = set(sys.modules)
    exec(compile(source, path, "exec"), vars(module))

    found = {
        value
        for value in vars(module).values()
        if inspect.isclass(value) and value.__module__ == MODULE_NAME
        if issubclass(value, Algorithm) and value._name
    }
    if len(found) != 1:
        raise ValueError(
            f'a file declares one `class NAME(Algorithm, name="...")`, not {len(found)}'
        )
    algorithm = found.pop()
    check_runnable(algorithm)

    build = hashlib.sha256(source)
    for name in sorted(set(sys.modules) - before):
        file = Path(getattr(sys.modules[name], "__file__", None) or "/")
        is_own = file.is_relative_to(folder / name.partition(".")[0]) or file.parent == folder
        if is_own and file.is_file():
            build.update(file.read_bytes())
    return algorithm, wire.Algorithm(
        name=algorithm._name,
        summary=(algorithm.__doc__ or "").strip().partition("\n")[0],
        problem=algorithm._problem,
        fields=[wire.Field(name=name, bits=bits) for name, bits in Machine(algorithm).fields],
        phases=algorithm._phases,
        build=build.hexdigest()[:16],
    )
