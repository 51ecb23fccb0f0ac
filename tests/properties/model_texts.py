"""A model of models.py as a K definition, and as a Maude module."""

from models import GONE, SHARED, UNSET, VALUES, Model, Step, Sum, Test

PROCESS_CELLS = {
    "threads": '<thread multiplicity="*"> <k> $PGM:Place </k> <reg> 0 </reg> </thread>',
    "agents": '<agent multiplicity="*"> <me> 0 </me>'
              ' <thread multiplicity="*"> <k> $PGM:Place </k> <reg> 0 </reg> </thread> </agent>',
    "cells": '<k> $PGM:Place </k> <all> <one multiplicity="*" type="Map"> <id> 0 </id> <pc> 0 </pc> <reg> 0 </reg>'
             ' </one> </all>',
    "bag": '<k> $PGM:Place </k> <all> <one multiplicity="*"> <id> 0 </id> <pc> 0 </pc> <reg> 0 </reg> </one> </all>',
    "map": "<k> $PGM:Place </k> <all> .Map </all>",
    "flat": "<k> $PGM:Place </k>" + "".join(f" <pc{n}> 9 </pc{n}> <reg{n}> 9 </reg{n}>" for n in range(3)),
}


def change(before: object, after: object) -> str:
    return str(before) if before == after else f"({before} => {after})"


class KText:
    """With `scripted`, a rule applies only when its label is next in the cell <script>."""

    def __init__(self, model: Model, scripted: bool = False) -> None:
        self.model, self.scripted = model, scripted
        self.style = model.style
        self.nobody = ".Map" if model.style == "map" else ".Bag"

    def instance(self, process: int, place: str, register: str) -> str:
        match self.style:
            case "threads" | "agents":
                return f"<thread> <k> at({process}, {place}) </k> <reg> {register} </reg> </thread>"
            case "cells" | "bag":
                return f"<one> <id> {process} </id> <pc> {place} </pc> <reg> {register} </reg> </one>"
            case "map":
                return f"{process} |-> at({place}, {register})"
        return f"<pc{process}> {place} </pc{process}> <reg{process}> {register} </reg{process}>"

    def around(self, instances: dict[int, str]) -> str:
        if self.style == "agents":
            agents = sorted({self.model.agent_of(process) for process in instances})
            return " ".join(f"<agent>... <me> {agent} </me> "
                            + " ".join(text for one, text in instances.items() if self.model.agent_of(one) == agent)
                            + " ...</agent>" for agent in agents)
        text = " ".join(instances.values())
        return f"<all>... {text} ...</all>" if self.style == "map" and text else text

    def moved(self, step: Step, process: int) -> str:
        source, target = step.places[process]
        name = f"R{process}"
        before = f"{name}:Int" if name in step.names() else "_"
        if target == GONE and self.style != "flat":
            return f"({self.instance(process, str(source), '_')} => {self.nobody})"
        after = self.sum(step.updates[name]) if name in step.updates else before
        return self.instance(process, f"({source} => {target})", change(before, after))

    @staticmethod
    def sum(value: Sum) -> str:
        return f"({value[0]} +Int {value[1]}) %Int {VALUES}" if value[0] else str(value[1])

    def rule(self, step: Step) -> str:
        parts = [self.around({process: self.moved(step, process) for process in step.places})]
        entries = [f"{SHARED.index(name)} |-> "
                   + change(f"{name}:Int", self.sum(step.updates[name]) if name in step.updates else f"{name}:Int")
                   for name in "XY" if name in step.names()]
        if entries:
            parts.append(f"<store>... {' '.join(entries)} ...</store>")
        conditions = [f"{name} {'==' if equal else '=/='}Int {value}" for name, equal, value in step.tests
                      if name != "L"]
        if "L" in step.updates:
            takes = step.updates["L"][1] == 1
            parts.append(f"<locks> Ls => Ls {'' if takes else '-Set'} SetItem(1) </locks>")
            conditions += ["notBool 1 in Ls"] if takes else []
        return (f"rule [{step.label}]: {' '.join(parts)} {self.script(step.label)}"
                + (f" requires {' andBool '.join(conditions)}" if conditions else "")
                + (" [owise]" if step.is_last_resort else ""))

    def script(self, label: str) -> str:
        return f'<script> ListItem("{label}") => .List ...</script>' if self.scripted else ""

    def setup(self) -> str:
        new = {process: self.instance(process, "0", "0") for process in self.model.processes}
        first = "<thread> <k> (start => at(0, 0)) </k> <reg> _ </reg> </thread>"
        match self.style:
            case "threads":
                return f"{first} (.Bag => {' '.join(list(new.values())[1:])})"
            case "agents":
                more = f"(.Bag => <agent> <me> 1 </me> {new[2]} </agent>)" if 2 in new else ""
                return f"<agent> <me> _ </me> {first} (.Bag => {new[1]}) </agent> {more}"
            case "flat":
                return "<k> start => .K </k> " + " ".join(self.instance(n, "_ => 0", "_ => 0") for n in new)
        return f"<k> start => .K </k> <all> {self.nobody} => {' '.join(new.values())} </all>"

    def definition(self) -> str:
        script = "<script> $SCRIPT:List </script>" if self.scripted else ""
        return "\n".join(["module MODEL", "imports DOMAINS", 'syntax Place ::= "start" | at(Int, Int)',
                          f"configuration {PROCESS_CELLS[self.style]} <store> .Map </store> <locks> .Set </locks>",
                          script,
                          f"rule [setup]: {self.setup()} <store> _ => 0 |-> 0 1 |-> 0 </store> {self.script('setup')}",
                          *map(self.rule, self.model.steps), "endmodule", ""])

    def pattern(self, tests: list[Test]) -> str:
        values = {name: str(value) for name, _, value in tests}
        text = self.around({n: self.instance(n, values.get(f"P{n}", "_"), values.get(f"R{n}", "_"))
                            for n in self.model.processes if {f"P{n}", f"R{n}"} & values.keys()})
        if entries := [f"{SHARED.index(name)} |-> {values[name]}" for name in "XY" if name in values]:
            text += f" <store>... {' '.join(entries)} ...</store>"
        return text + (" <locks>... SetItem(1) ...</locks>" if values.get("L") == "1" else "")


class MaudeText:
    """A state also says which instances its last step has changed, so that a formula can ask for fairness."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.flags = [f"M{index}" for index in range(len(model.instances()))]
        self.state = f"st({', '.join(model.names + self.flags)})"

    @staticmethod
    def any_of(parts: list[str], joint: str = "or") -> str:
        return "(" + f" {joint} ".join(f"({part})" for part in parts) + ")" if parts else "false"

    def passes(self, tests: list[Test]) -> str:
        return self.any_of([f"{name} {'==' if equal else '=/='} {value}" for name, equal, value in tests], "and")

    def guard(self, step: Step) -> str:
        better = [self.passes(other.guard()) for other in self.model.steps if not other.is_last_resort]
        return self.passes(step.guard()) + (f" and not {self.any_of(better)}" if step.is_last_resort else "")

    def after(self, step: Step) -> dict[str, str]:
        return {**{name: name for name in self.model.names},
                **{f"P{process}": str(target) for process, (_, target) in step.places.items()},
                **{name: f"(({source or 0} + {more}) rem {VALUES})" for name, (source, more) in step.updates.items()}}

    def changes(self, step: Step, names: list[str]) -> str:
        return self.any_of([f"{name} =/= {self.after(step)[name]}" for name in names])

    def everywhere(self, value: int) -> str:
        return f"st({', '.join([str(value)] * len(self.model.names) + ['false'] * len(self.flags))})"

    def module(self) -> str:
        model, instances = self.model, self.model.instances()
        lines = ["load model-checker", "mod MODEL is including MODEL-CHECKER . including LTL-SIMPLIFIER .",
                 f"op st : {'Nat ' * len(model.names)}{'Bool ' * len(instances)}-> State .",
                 f"ops {' '.join(model.propositions)} : -> Prop . op served : Nat -> Prop .",
                 f"vars {' '.join(model.names)} : Nat . vars M {' '.join(self.flags)} : Bool .",
                 f"rl {self.everywhere(UNSET)} => {self.everywhere(0)} ."]
        for step in model.steps:
            after = [*self.after(step).values(), *(self.changes(step, names) for names in instances)]
            lines.append(f"crl {self.state} => st({', '.join(after)}) if {self.guard(step)} .")
        lines += [f"eq {self.state} |= {name} = {self.passes(tests)} ." for name, tests in model.propositions.items()]
        for index, names in enumerate(instances):
            able = self.any_of([f"{self.guard(step)} and {self.changes(step, names)}" for step in model.steps])
            lines.append(f"eq {self.state} |= served({index}) = M{index} or not {able} .")
        return "\n".join([*lines, "endm", ""])

    def check(self, formula: str, is_fair: bool) -> str:
        fair = " /\\ ".join(["True", *(f"[] <> served({index})" for index in range(len(self.flags)))])
        wanted = f"({fair}) -> ({formula})" if is_fair else formula
        return f"reduce modelCheck({self.everywhere(UNSET)}, {wanted}) == true .\n"
