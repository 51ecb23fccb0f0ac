// Draws the states of a small search from left to right. Only the start, the ends, and the states where paths part or
// meet are drawn.

const COLUMN = 46, ROW = 26, MARGIN = 18, END_LABEL_ROOM = 14;

function svg(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

// Each node has its `state` and its `links`. A link has the `states` that it passes, with both of its ends.
function nodesOf(states) {
  const arrivals = new Map();
  for (const {target} of states.flatMap(state => state.edges)) arrivals.set(target, (arrivals.get(target) ?? 0) + 1);
  const isDrawn = state => state === states[0] || state.edges.length !== 1 || arrivals.get(state) > 1;
  const nodes = new Map(states.filter(isDrawn).map(state => [state, {state, column: 0, sources: []}]));
  for (const node of nodes.values()) {
    node.links = node.state.edges.map(edge => {
      const passed = [node.state, edge.target];
      while (!nodes.has(passed.at(-1))) passed.push(passed.at(-1).edges[0].target);
      return {from: node, to: nodes.get(passed.at(-1)), states: passed, text: edge.text};
    });
  }
  return [...nodes.values()];
}

// Every link leads to the right, except one that closes a cycle.
function assignColumns(start) {
  const finished = [], open = new Set(), seen = new Set();
  (function visit(node) {
    seen.add(node);
    open.add(node);
    for (const link of node.links) {
      link.goesBack = open.has(link.to);
      if (!seen.has(link.to)) visit(link.to);
    }
    open.delete(node);
    finished.push(node);
  })(start);
  for (const node of finished.reverse()) {
    for (const {to} of node.links.filter(link => !link.goesBack)) {
      to.column = Math.max(to.column, node.column + 1);
      to.sources.push(node);
    }
  }
}

// A node stands near those that lead to it. Gives the size of the drawing.
function place(nodes) {
  assignColumns(nodes[0]);
  const columns = [];
  for (const node of nodes) (columns[node.column] ??= []).push(node);
  const height = 2 * MARGIN + ROW * (Math.max(...columns.map(column => column.length)) - 1);
  const pull = node => node.sources.reduce((sum, source) => sum + source.y, 0) / (node.sources.length || 1);
  for (const column of columns) {
    column.sort((a, b) => pull(a) - pull(b)).forEach((node, row) => {
      node.x = MARGIN + COLUMN * node.column;
      node.y = height / 2 + ROW * (row - (column.length - 1) / 2);
    });
  }
  return [2 * MARGIN + END_LABEL_ROOM + COLUMN * (columns.length - 1), height];
}

// `twins` is how many links with the same ends are drawn already. A long link bends, to miss the nodes on its way.
function curveOf({from, to, goesBack}, twins) {
  const isLong = goesBack || to.column - from.column > 1;
  const bend = ROW / 2 * (twins + (isLong ? 1 : 0)) * (goesBack ? -1.6 : 1), reach = goesBack ? ROW / 2 : COLUMN / 2;
  return `M${from.x} ${from.y}C${from.x + reach} ${from.y + bend} ${to.x - reach} ${to.y + bend} ${to.x} ${to.y}`;
}

export class GraphDrawing {
  #nodes;

  // `ends` are the states without edges, in the order of their numbers. `choose` is called with a state that is clicked.
  constructor(record, ends, choose) {
    this.#nodes = nodesOf(record.graph.states);
    const [width, height] = place(this.#nodes);
    const links = this.#nodes.flatMap(node => node.links.map((link, index) => {
      const twins = node.links.slice(0, index).filter(other => other.to === link.to).length;
      return link.drawn = svg("path", {d: curveOf(link, twins), class: link.goesBack ? "back" : ""},
        svg("title", {}, record.texts[link.text]));
    }));
    const circles = this.#nodes.map(node => {
      const {x, y, state} = node, number = ends.indexOf(state) + 1;
      node.drawn = svg("g", {class: state.stuck ? "end stuck" : number ? "end" : ""},
        svg("circle", {cx: x, cy: y, r: number ? 10 : 6}), svg("text", {x, y}, number || ""));
      node.drawn.onclick = () => choose(state);
      return node.drawn;
    });
    this.element = svg("svg", {width, height, role: "img", "aria-label": "The graph of all runs"}, ...links, ...circles);
  }

  // `passed` are the states of a path, and `behind` those up to the present step. Gives the place of the last of those.
  mark(passed, behind) {
    const next = new Map();
    passed.forEach((state, index) => next.set(state, (next.get(state) ?? new Set()).add(passed[index + 1])));
    const here = behind.findLast(state => this.#nodes.some(node => node.state === state));
    for (const node of this.#nodes) {
      node.drawn.classList.toggle("passed", next.has(node.state));
      node.drawn.classList.toggle("here", node.state === here);
      for (const {drawn, states} of node.links) drawn.classList.toggle("passed", next.get(states[0])?.has(states[1]) ?? false);
    }
    return this.#nodes.find(node => node.state === here);
  }
}
