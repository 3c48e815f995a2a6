#!/usr/bin/python3
"""What a round costs the coordinator, in bytes and CPU time, with agents that connect over TCP.

Each figure is the difference between a long and a short run, so that starting up does not count.
Everything runs on the loopback of a network namespace of its own, whose counters give the bytes.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ADDRESS = "tcp://127.0.0.1:7447"
SHORT_ROUNDS, LONG_ROUNDS = 2, 62
CASES = [(1_000, 10), (1_000, 100), (100_000, 10)]  # nodes, agents


def loopback_bytes() -> int:
    lines = Path("/proc/self/net/dev").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.split()[0] == "lo:")


def run(
    build: Path, scenario: Path, agents: int, access: list[str], rounds: int
) -> tuple[int, float]:
    """The bytes sent in both directions, and the coordinator's CPU seconds."""
    before = loopback_bytes()
    options = ["--json", "--mode=packed", f"--max-rounds={rounds}", f"--agents={agents}"]
    command = [str(build / "beepgrid"), "run", str(scenario), f"--listen={ADDRESS}", *options]
    join = [str(build / "beepgrid-agent"), f"--connect={ADDRESS}", "--in-process", "--wait=60"]
    with tempfile.TemporaryFile() as output:
        coordinator = subprocess.Popen(command + access, stdout=output, stderr=subprocess.DEVNULL)
        joined = [subprocess.Popen([*join, "--quiet", *access]) for _ in range(agents)]
        usage = os.wait4(coordinator.pid, 0)[2]
        for agent in joined:
            agent.wait()
        output.seek(0)
        result = json.load(output)
    if result["node_rounds"] != rounds * result["n"]:
        sys.exit("the shape changed or the run ended, so the rounds are not alike")
    return loopback_bytes() - before, usage.ru_utime + usage.ru_stime


def per_round(
    build: Path, scenario: Path, agents: int, access: list[str], repeats: int
) -> tuple[float, float]:
    sizes, times = [], []
    for _ in range(repeats):
        short = run(build, scenario, agents, access, SHORT_ROUNDS)
        long = run(build, scenario, agents, access, LONG_ROUNDS)
        sizes.append((long[0] - short[0]) / (LONG_ROUNDS - SHORT_ROUNDS))
        times.append((long[1] - short[1]) / (LONG_ROUNDS - SHORT_ROUNDS))
    return statistics.median(sizes), statistics.median(times)


def measure(build: Path, folder: Path, repeats: int) -> None:
    subprocess.run([build / "beepgrid", "keygen", folder], check=True, stdout=subprocess.DEVNULL)
    scenario = folder / "line.yaml"
    print("| Nodes | Agents | kB a round | CPU ms a round | With `--insecure` | Ratio |")
    print("|---:|---:|---:|---:|---:|---:|")
    for nodes, agents in CASES:
        scenario.write_text(f"algorithm: bfs-shrinking\nshape: {{path: E{nodes - 1}}}\n")
        size, keyed = per_round(build, scenario, agents, [f"--keys={folder}"], repeats)
        _, plain = per_round(build, scenario, agents, ["--insecure"], repeats)
        print(
            f"| {nodes:,} | {agents} | {size / 1e3:,.0f} | {keyed * 1e3:.2f} | {plain * 1e3:.2f} "
            f"| {keyed / plain:.1f} |",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the folder that has the two programs")
    parser.add_argument("--repeats", type=int, default=3, help="of which the median is taken")
    parser.add_argument("--isolated", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if not arguments.isolated:
        again = [sys.executable, *sys.argv, "--isolated"]
        os.execvp("unshare", ["unshare", "--map-root-user", "--net", *again])
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
    with tempfile.TemporaryDirectory() as folder:
        measure(arguments.build.resolve(), Path(folder), arguments.repeats)


if __name__ == "__main__":
    main()
