"""Write algorithms for beepgrid in Python: a class with declared fields and a step function."""

from beepgrid.algorithm import Algorithm, Field, Fields, Flag
from beepgrid.node import (
    EAST,
    NORTH,
    SEPARATE_PINS,
    SOUTH,
    WEST,
    Given,
    Node,
    Outcome,
    opposite,
    pin_of,
    turn_left,
    turn_right,
)

__all__ = [
    "EAST",
    "NORTH",
    "SEPARATE_PINS",
    "SOUTH",
    "WEST",
    "Algorithm",
    "Field",
    "Fields",
    "Flag",
    "Given",
    "Node",
    "Outcome",
    "opposite",
    "pin_of",
    "turn_left",
    "turn_right",
]
