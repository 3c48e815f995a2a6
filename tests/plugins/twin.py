"""Uses all of Node, as the coins say. twin.c is the same in C."""

from beepgrid import (
    Algorithm,
    Field,
    Fields,
    Flag,
    Given,
    Node,
    opposite,
    pin_of,
    turn_left,
    turn_right,
)

STEPS = 24


class Twin(Algorithm, name="twin", phases=["early", "late"]):
    resume = Field(1)
    steps = Field(5)
    echo = Flag()
    history = Fields(3, 9)
    sum = Field(32)

    def improvise(self, node: Node) -> None:
        side, pin = node.coins() & 3, node.coins() >> 2 & 7
        self.echo = node.heard_on_pin(pin) or (node.heard(3) and node.is_given(Given.LEADER))
        edges = sum(1 << each for each in node.edges())
        self.sum = (self.sum * 31 + 4 * edges + node.last_outcome()) % 2**32
        self.history[self.steps % 3] = node.coins() << 1 | node.just_born()
        if node.coin(5):
            node.turn_frame(node.working_side(side))
        if node.coin(6):
            node.mirror_frame()
        if self.echo:
            node.leader = not node.leader
        if self.steps % 8 == 0:
            node.set_partition([0, 3, 3, 0, 2, 1, 1, 0])
        node.put_pin(pin, node.partition()[pin_of(turn_left(side), 1)])
        if node.coin(7):
            node.beep_on_pin(pin)
        if node.just_born():
            node.log("born with", node.degree(), "edges")
        if pin == 0 and node.coin(7):
            node.grow(side, handover=[turn_right(side)])
        if pin == 1 and node.has_edge(opposite(side)):
            node.absorb(opposite(side))
        node.enter_phase("late" if self.steps > 10 else "early")
        if self.steps == 20:
            self.history[1] = 600  # does not fit

    def step(self, node: Node) -> None:
        self.improvise(node)
        self.resume = 1
        self.steps += 1
        if self.steps >= STEPS + node.coin(0):
            node.halt()
