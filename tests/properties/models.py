"""Random models of a few processes, with their meaning. Each is written for K in one of several styles, and for Maude.

A process has a place and a register, and all share two variables and a lock. Numbers stay below 3. One step sets a
model up, since a configuration cannot start with several instances of a cell.
"""

import random
from dataclasses import dataclass, field

PLACES, VALUES, GONE, UNSET = 4, 3, 8, 9
SHARED = "X", "Y", "L"
STYLES = "threads", "agents", "cells", "bag", "map", "flat"

State = dict[str, int]
# A variable and the value that it must have, or must not.
Test = tuple[str, bool, int]
# A variable or "", plus a number, modulo VALUES.
Sum = tuple[str, int]


@dataclass
class Step:
    """P0 is the place of process 0, and R0 its register."""

    label: str
    places: dict[int, tuple[int, int]]
    tests: list[Test] = field(default_factory=list)
    updates: dict[str, Sum] = field(default_factory=dict)
    is_last_resort: bool = False

    def guard(self) -> list[Test]:
        return [*((f"P{process}", True, source) for process, (source, _) in self.places.items()), *self.tests]

    def after(self, state: State) -> State:
        return {**state, **{f"P{process}": target for process, (_, target) in self.places.items()},
                **{name: (state.get(source, 0) + more) % VALUES for name, (source, more) in self.updates.items()}}

    def names(self) -> set[str]:
        return {*(name for name, _, _ in self.tests), *self.updates, *(source for source, _ in self.updates.values())}


def passes(tests: list[Test], state: State) -> bool:
    return all((state[name] == value) == equal for name, equal, value in tests)


class Model:
    def __init__(self, seed: int, styles: tuple[str, ...] = STYLES) -> None:
        self.chance = random.Random(seed)
        self.style = styles[seed % len(styles)]
        self.processes = range(self.chance.randint(2, 3))
        self.has_priorities = self.chance.random() < 0.25
        self.steps: list[Step] = []
        for process in self.processes:
            for place in range(PLACES):
                for _ in range(self.chance.choice([1, 1, 1, 2])):
                    self.steps.append(self.random_step(process, place))
        self.names = [*(f"{kind}{process}" for process in self.processes for kind in "PR"), *SHARED]
        self.start = dict.fromkeys(self.names, UNSET)
        self.propositions = {name: self.random_proposition() for name in ("p", "q", "r")}

    def random_step(self, process: int, place: int) -> Step:
        chance, register = self.chance, f"R{process}"
        target = chance.choice([(place + 1) % PLACES] * 4 + [chance.randrange(PLACES)])
        step = Step(f"s{len(self.steps)}", {process: (place, target)},
                    is_last_resort=self.has_priorities and chance.random() < 0.2)
        shared, value = chance.choice("XY"), chance.randrange(VALUES)
        match chance.choice(["own"] * 6 + ["read", "write", "write", "wait", "lock", "unlock", "meet", "stir", "end"]):
            case "own":
                step.updates = chance.choice([{}, {register: (register, 1)}])
                step.tests = chance.choice([[], [], [], [(register, False, value)]])
            case "read":
                step.updates = {register: (shared, 0)}
            case "write":
                step.updates = {shared: (chance.choice([register, shared, ""]), value)}
            case "wait":
                step.tests = [(shared, chance.random() < 0.3, value)]
            case "lock":
                step.tests, step.updates = [("L", True, 0)], {"L": ("", 1)}
            case "unlock":
                step.updates = {"L": ("", 0)}
            case "meet":
                other = chance.choice([other for other in self.processes if other != process])
                step.places[other] = chance.randrange(PLACES), chance.randrange(PLACES)
                step.updates = {register: (f"R{other}", 0)}
            case "stir":
                step.places, step.updates = {process: (place, place)}, {shared: (shared, 1)}
            case "end":
                step.places, step.updates = {process: (place, GONE)}, {register: ("", 0)}
        return step

    def random_proposition(self) -> list[Test]:
        chance = self.chance
        one, other = chance.sample(self.processes, 2)
        at = [(f"P{process}", True, chance.randrange(PLACES)) for process in (one, other)]
        shared = (chance.choice("XY"), True, chance.randrange(VALUES))
        return chance.choice([at[:1], at[:1], at, [shared], [shared], [at[0], shared], [("L", True, 1)],
                              [(f"R{one}", True, chance.randrange(1, VALUES))]])

    def agent_of(self, process: int) -> int:
        return process // 2

    def instances(self) -> list[list[str]]:
        """The variables of each instance of a repeated cell."""
        groups = [] if self.style in ("map", "flat") else [[process] for process in self.processes]
        if self.style == "agents":
            groups.append([process for process in self.processes if self.agent_of(process) == 0])
        return [[f"{kind}{process}" for process in group for kind in "PR"] for group in groups]

    def successors(self, state: State) -> dict[str, State]:
        if state == self.start:
            return {"setup": dict.fromkeys(self.names, 0)}
        possible = [step for step in self.steps if passes(step.guard(), state)]
        best = [step for step in possible if not step.is_last_resort] or possible
        return {step.label: step.after(state) for step in best}

    def truths(self, state: State) -> set[str]:
        return {name for name, tests in self.propositions.items() if passes(tests, state)}

    def distances(self) -> dict[tuple[int, ...], int]:
        """Of all states from the start."""
        found, queue = {tuple(self.start.values()): 0}, [self.start]
        for state in queue:
            for successor in self.successors(state).values():
                if (key := tuple(successor.values())) not in found:
                    found[key] = found[tuple(state.values())] + 1
                    queue.append(successor)
        return found

    def is_fair(self, cycle: list[State]) -> bool:
        def changes(names: list[str], before: State, after: State) -> bool:
            return any(before[name] != after[name] for name in names)

        def starves(names: list[str]) -> bool:
            return all(not changes(names, state, cycle[0])
                       and any(changes(names, state, after) for after in self.successors(state).values())
                       for state in cycle)

        return not any(map(starves, self.instances()))
