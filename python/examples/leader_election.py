"""The shipped `leader-election` once more. With one seed, the two have the same digest:

beepgrid run scenarios/leader-election.yaml
beepgrid run scenarios/leader-election.yaml --mode packed \\
    --algorithm python/examples/leader_election.py
"""

from beepgrid import Algorithm, Field, Flag, Node

START, TICKED, TOSSED, TOSSED_TO_CLOSE = range(4)
TOSSES_PER_TICK, CLOSING_TOSSES = 4, 32


class LeaderElection(Algorithm, name="leader-election-in-python", problem="leader"):
    """Candidates toss coins for as long as a random clock ticks, about log n times."""

    stage = Field(2)
    heads = Flag()
    ticking = Flag()
    tosses_left = Field(6)

    def step(self, node: Node) -> None:
        if self.stage == START:
            node.leader = self.ticking = True
            if node.degree() == 0:
                node.halt()
                return
            node.set_partition([0] * 8)
            self.tick(node)
        elif self.stage == TICKED:
            self.stage = TOSSED if node.heard(0) else TOSSED_TO_CLOSE
            self.tosses_left = TOSSES_PER_TICK if node.heard(0) else CLOSING_TOSSES
            self.toss(node)
        else:
            if node.heard(0):
                node.leader = self.heads
            if self.tosses_left:
                self.toss(node)
            elif self.stage == TOSSED:
                self.tick(node)
            else:
                node.halt()

    def tick(self, node: Node) -> None:
        self.stage = TICKED
        self.ticking = self.ticking and node.coin(0) and node.coin(1)
        if self.ticking:
            node.beep(0)

    def toss(self, node: Node) -> None:
        self.tosses_left -= 1
        self.heads = node.leader and node.coin(0)
        if self.heads:
            node.beep(0)
