"""Everything that an algorithm may touch; the counterpart of agent/node.h."""

from collections.abc import Iterable, Sequence
from enum import IntEnum, IntFlag

EAST, NORTH, WEST, SOUTH = range(4)
SEPARATE_PINS = (0, 1, 2, 3, 4, 5, 6, 7)

GROW, ABSORB = 1, 2
VIEW_OUTCOME, VIEW_BORN = 3, 4


class Given(IntFlag):
    """Preprocessing that the scenario has made needless."""

    CHIRALITY = 1
    COMPASS = 2
    LEADER = 4
    INCOMPRESSIBLE = 8


class Outcome(IntEnum):
    NONE = 0
    DONE = 1
    FAILED = 2


def turn_left(side: int) -> int:
    return (side + 1) % 4


def opposite(side: int) -> int:
    return (side + 2) % 4


def turn_right(side: int) -> int:
    return (side + 3) % 4


def pin_of(side: int, which: int) -> int:
    """Pin 0 or 1 of a side. Between nodes of one chirality, pin 0 meets pin 1."""
    return 2 * _checked("side", side, 4) + _checked("pin of a side", which, 2)


def _checked(what: str, value: int, bound: int) -> int:
    if not isinstance(value, int) or not 0 <= value < bound:
        raise ValueError(f"a {what} is 0 to {bound - 1}, not {value!r}")
    return value


class Node:
    """One node in one round. Sides and pins are numbered in its working frame."""

    __slots__ = (
        "_beeps",
        "_given",
        "_halted",
        "_lines",
        "_mirrored",
        "_operation",
        "_phase",
        "_phases",
        "_sets",
        "_turn",
        "_view",
        "leader",
    )

    def __init__(
        self, common: int, view: bytes, sets: int, phase: int, phases: Sequence[str]
    ) -> None:
        self._turn = common & 3
        self._mirrored = bool(common & 4)
        self.leader = bool(common & 8)
        self._given = common >> 4 & 15
        self._view = view
        self._sets = sets
        self._beeps = self._operation = 0
        self._halted = False
        self._phase, self._phases = phase, phases
        self._lines: list[str] = []

    def _common(self) -> int:
        return self._turn | self._mirrored << 2 | bool(self.leader) << 3 | self._given << 4

    # Frames

    def _own_side(self, side: int) -> int:
        _checked("side", side, 4)
        return (self._turn - side if self._mirrored else self._turn + side) % 4

    def _own_pin(self, pin: int) -> int:
        return 2 * self._own_side(_checked("pin", pin, 8) // 2) + (pin % 2 ^ self._mirrored)

    def turn_frame(self, side: int) -> None:
        """Makes what was `side` the new side 0. Pins that are already wired stay as they are."""
        self._turn = self._own_side(side)

    def mirror_frame(self) -> None:
        """Sides 1 and 3 trade places, and so do the two pins of each side."""
        self._mirrored = not self._mirrored

    def working_side(self, own: int) -> int:
        """Inputs name sides in the node's own frame; this finds one in the working frame."""
        return (self._turn - own if self._mirrored else own - self._turn) % 4

    # What a node knows

    def is_given(self, what: Given) -> bool:
        return bool(self._given & what)

    def has_edge(self, side: int) -> bool:
        return bool(self._view[0] >> self._own_side(side) & 1)

    def edges(self) -> list[int]:
        """The sides that have an edge, in ascending order."""
        return [side for side in range(4) if self.has_edge(side)]

    def degree(self) -> int:
        return self._view[0].bit_count()

    def heard(self, partition_set: int) -> bool:
        """Did this set, as it was wired last round, hear a beep?"""
        return bool(self._view[1] >> _checked("set", partition_set, 8) & 1)

    def heard_on_pin(self, pin: int) -> bool:
        """Looks the pin up in the present partition, so ask before rewiring."""
        return self.heard(self.set_of_pin(pin))

    def coins(self) -> int:
        """Eight fresh random bits a round."""
        return self._view[2]

    def coin(self, which: int) -> bool:
        return bool(self._view[2] >> _checked("coin", which, 8) & 1)

    def just_born(self) -> bool:
        return bool(self._view[3] & VIEW_BORN)

    def last_outcome(self) -> Outcome:
        return Outcome(self._view[3] & VIEW_OUTCOME)

    # What a node does

    def set_of_pin(self, pin: int) -> int:
        return self._sets >> 4 * self._own_pin(pin) & 7

    def put_pin(self, pin: int, partition_set: int) -> None:
        shift = 4 * self._own_pin(pin)
        self._sets = self._sets & ~(15 << shift) | _checked("set", partition_set, 8) << shift

    def partition(self) -> list[int]:
        """The set of each pin. It stays, round after round, until it is changed."""
        return [self.set_of_pin(pin) for pin in range(8)]

    def set_partition(self, sets: Sequence[int]) -> None:
        if len(sets) != 8:
            raise ValueError(f"a partition lists the sets of 8 pins, not of {len(sets)}")
        for pin, partition_set in enumerate(sets):
            self.put_pin(pin, partition_set)

    def beep(self, partition_set: int) -> None:
        self._beeps |= 1 << _checked("set", partition_set, 8)

    def beep_on_pin(self, pin: int) -> None:
        """Looks the pin up in the present partition, so wire first."""
        self.beep(self.set_of_pin(pin))

    def absorb(self, side: int) -> None:
        """A node has one operation a round: a later call replaces an earlier one."""
        self._operation = ABSORB | self._own_side(side) << 2

    def grow(self, side: int, handover: Iterable[int] = ()) -> None:
        """The edges on the perpendicular sides in `handover` move to the child."""
        moved = sum({1 << self._own_side(each) for each in handover})
        self._operation = GROW | self._own_side(side) << 2 | moved << 4

    def halt(self) -> None:
        """This round's action still happens; after it the node only keeps its partition."""
        self._halted = True

    def enter_phase(self, name: str) -> None:
        """Labels this round and the following ones with one of the algorithm's phases."""
        if name not in self._phases:
            raise ValueError(f"{name!r} is not among the phases {list(self._phases)}")
        self._phase = self._phases.index(name)

    def log(self, *values: object) -> None:
        """Like print, but shown with the node and the round, and kept in the trace."""
        self._lines.append(" ".join(map(str, values)))
