"""The walls of the design, checked on the includes and on what is linked."""

import re
import subprocess

import pytest
from conftest import AGENT, BEEPGRID, BUILD, ROOT

COORDINATOR = BUILD / "coordinator" / "libbeepgrid_coordinator.a"


def sources(folder):
    found = sorted((ROOT / folder).rglob("*.[ch]"))
    assert found
    return [path for path in found if "templates" not in path.parts]


def symbols(binary, *options):
    """Each symbol as (the object file or program that has it, its type, its name)."""
    listing = subprocess.check_output(["nm", "--print-file-name", *options, binary], text=True)
    found = re.findall(r"([^:/\n]+):[0-9a-f ]+ (\w) (\S+)$", listing, re.MULTILINE)
    assert found
    return found


def defined(binary):
    return {name for _, kind, name in symbols(binary) if kind in "TDR" and name[0] != "_"}


@pytest.mark.parametrize(
    ("folder", "allowed"),
    [
        ("proto", r'"proto/|<'),
        ("agent", r'"agent/|"proto/|<'),
        ("agent/algorithms", r'"agent/node\.h|"agent/primitives/'),
        ("agent/primitives", r'"agent/node\.h|"agent/primitives/'),
        ("coordinator", r'"coordinator/|"proto/|<'),
        (
            "coordinator/model",
            r'"coordinator/model/|"coordinator/support/memory\.h|"proto/records\.h'
            r"|<(assert|limits|math|stdbool|stddef|stdint|stdlib|string)\.h",
        ),
    ],
)
def test_includes(folder, allowed):
    for path in sources(folder):
        for included in re.findall(r"^\s*#\s*include\s*(\S+)", path.read_text(), re.MULTILINE):
            assert re.match(allowed, included), f"{path} includes {included}"


def test_the_agent_links_nothing_of_the_coordinator():
    assert "motion_apply" in defined(COORDINATOR)
    assert defined(AGENT) & defined(COORDINATOR) == set()


def test_the_coordinator_links_no_algorithm():
    agent_side = set().union(*map(defined, (BUILD / "agent").glob("*.a")))
    assert "algorithm_bfs_shrinking" in agent_side
    assert defined(BEEPGRID) & agent_side == set()


@pytest.mark.parametrize(
    ("folder", "library"),
    [
        ("coordinator/model", COORDINATOR),
        ("agent/algorithms", BUILD / "agent" / "libbeepgrid_agent.a"),
        ("agent/primitives", BUILD / "agent" / "libbeepgrid_primitives.a"),
    ],
)
def test_no_variable_outlasts_a_call(folder, library):
    objects = {f"{path.name}.o" for path in sources(folder)}
    table = subprocess.check_output(["objdump", "--syms", library], text=True)
    checked = 0
    for name, body in re.findall(r"^(\S+):\s+file format(.*?)\n\n\n", table, re.M | re.S):
        if name in objects:
            checked += 1
            writable = re.findall(r" O \.(?:bss|data|data\.rel|data\.rel\.local)\s+\w+ (.+)", body)
            assert [each for each in writable if "asan" not in each] == [], name
    assert checked
