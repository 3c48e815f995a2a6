"""Declaring an algorithm and its state."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from beepgrid.node import Node

MAX_FIELD_BITS = 32
MAX_PHASES = 16

Value = TypeVar("Value")


class Member(Generic[Value]):
    """A declared part of the state. On an instance it is a plain attribute."""

    def __init__(self, bits: int, count: int | None = None) -> None:
        if not isinstance(bits, int) or not 1 <= bits <= MAX_FIELD_BITS:
            raise ValueError(f"a field has 1 to {MAX_FIELD_BITS} bits, not {bits!r}")
        self.bits = bits
        self.count = count

    if TYPE_CHECKING:

        def __get__(self, instance: object, owner: type) -> Value: ...
        def __set__(self, instance: object, value: Value) -> None: ...


class Flag(Member[bool]):
    """One bit."""

    def __init__(self) -> None:
        super().__init__(1)


class Field(Member[int]):
    """An unsigned number of `bits` bits."""

    def __init__(self, bits: int) -> None:
        super().__init__(bits)


class Fields(Member[list[int]]):
    """A list of `count` unsigned numbers of `bits` bits each."""

    def __init__(self, count: int, bits: int) -> None:
        if not isinstance(count, int) or count < 1:
            raise ValueError(f"a list of fields has at least one, not {count!r}")
        super().__init__(bits, count)


class Algorithm:
    """An instance is one node's state, made anew from the declared bits for every step.

    class Blink(Algorithm, name="blink"):
        lit = Flag()

        def step(self, node: Node) -> None:
            self.lit = not self.lit

    The first line of the docstring is the summary. A subclass without a name runs nowhere, but
    can lend its fields and methods to others.
    """

    _name: ClassVar[str]
    _problem: ClassVar[str]
    _phases: ClassVar[tuple[str, ...]]
    _members: ClassVar[dict[str, Member[Any]]]

    def __init_subclass__(
        cls, name: str = "", problem: str = "", phases: Sequence[str] = ("main",)
    ) -> None:
        if isinstance(phases, str) or not 1 <= len(phases) <= MAX_PHASES:
            raise ValueError(f"`phases` is a list of 1 to {MAX_PHASES} names")
        if "__init__" in vars(cls):
            raise TypeError("an algorithm has no __init__: every field starts at 0")
        cls._name, cls._problem, cls._phases = name, problem, tuple(phases)
        cls._members = {
            key: member
            for base in reversed(cls.__mro__)
            for key, member in vars(base).items()
            if isinstance(member, Member)
        }

    if not TYPE_CHECKING:  # a type checker would take this for leave to set any attribute

        def __setattr__(self, key: str, value: object) -> None:
            if key not in self._members:
                raise AttributeError(f"'{key}' is not declared as a Flag, a Field or Fields")
            self.__dict__[key] = value

    def step(self, node: Node) -> None:
        """Reads the node's view, changes the state and chooses the action, once a round."""
        raise NotImplementedError("an algorithm needs a method step(self, node)")
