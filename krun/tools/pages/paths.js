// The way through a record that the stepper shows: at first the run, and after a choice a path of the graph.
//
// A step that ends in a state of the graph has it as `state`. A state has `edges`, and `arrival`, which is the last step
// of the first path to it.

function link(steps, parent) {
  for (const step of steps) {
    Object.assign(step, {parent, depth: (parent?.depth ?? -1) + 1});
    parent = step;
  }
}

function linkGraph({states, visits}, run) {
  states[0].arrival = run[0];
  for (const state of states) {
    for (const edge of state.edges) {
      const last = edge.steps.at(-1);
      link(edge.steps, state.arrival);
      edge.target = last.state = states[edge.to];
      edge.target.arrival ??= last;
    }
  }
  for (const [step, state] of visits) run[step].state = states[state];
}

function endingAt(state) {
  if (state.edges.length > 0) return "This path has been here before, so it can go on for ever.";
  return state.stuck ? "This path is stuck: no rule applies." : "This path is finished.";
}

export class Path {
  constructor(record) {
    link(record.steps);
    if (record.graph) linkGraph(record.graph, record.steps);
    this.steps = record.steps;
    this.ending = record.ending;
  }

  // After the step with this number, the path takes the edge.
  turn(number, edge) {
    this.steps = [...this.steps.slice(0, number + 1), ...edge.steps];
    this.#goOn();
  }

  // Gives the number of the step that reaches the state, on another path if need be.
  leadTo(state) {
    const known = this.steps.findIndex(step => step.state === state);
    if (known >= 0) return known;
    this.steps = [];
    for (let step = state.arrival; step; step = step.parent) this.steps.push(step);
    this.steps.reverse();
    this.#goOn();
    return state.arrival.depth;
  }

  outputUpTo(number) {
    return this.steps.slice(0, number + 1).map(step => step.o ?? "").join("");
  }

  #goOn() {
    const seen = new Set(this.steps.map(step => step.state));
    let {state} = this.steps.at(-1);
    for (let isNew = true; isNew && state.edges.length > 0;) {
      const edge = state.edges.find(({target}) => !seen.has(target)) ?? state.edges[0];
      this.steps.push(...edge.steps);
      state = edge.target;
      isNew = !seen.has(state);
      seen.add(state);
    }
    this.ending = endingAt(state);
  }
}
