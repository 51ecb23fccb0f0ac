// The configuration after some step, as boxes that hold items. A step has these fields, where a text is a number into
// the record's `texts`:
//
//   c  its changes: [SPLICE, box, position, how many go, texts that come], [ADD, box, parent, cell, ordinal, texts]
//      and [REMOVE, box]
//   r  its rule, as a number into `rules`
//   b  the names and the values of its variables, in turn, as texts
//   m  what it matched and kept: pairs of a box and a position, which is WHOLE_BOX for all of it
//   o  what it wrote
//   p  where in the program it leads: a line and a column for the start, and for the end
//   n  all steps that were possible in its place, as texts
//
// paths.js adds `parent`, the step to whose boxes its changes apply, and `depth`. So the steps form a tree.
export const SPLICE = 0, ADD = 1, REMOVE = 2, WHOLE_BOX = -1;

// In pieces, as a call takes only so many arguments.
function insert(items, position, more) {
  for (let done = 0; done < more.length; done += 1000) items.splice(position + done, 0, ...more.slice(done, done + 1000));
}

export class Boxes {
  all = [];
  #step;

  goTo(target) {
    const ahead = [];
    while (this.#step !== target) {
      if (!this.#step || target.depth > this.#step.depth) {
        ahead.push(target);
        target = target.parent;
      } else {
        this.#step.c.toReversed().forEach(change => this.#undo(change));
        this.#step = this.#step.parent;
      }
    }
    for (const step of ahead.reverse()) {
      step.c.forEach(change => this.#apply(change));
      this.#step = step;
    }
  }

  childrenOf(box) {
    return [...box.children].map(id => this.all[id]);
  }

  leavesOf(box) {
    return box.children.size === 0 ? [box] : this.childrenOf(box).flatMap(child => this.leavesOf(child));
  }

  // A change keeps what it removed, so that it can be undone.
  #apply(change) {
    const [kind, id] = change, box = this.all[id];
    if (kind === SPLICE) {
      change.removed = box.items.splice(change[2], change[3]);
      insert(box.items, change[2], change[4]);
    } else if (kind === ADD) {
      const [, , parent, cell, ordinal, items] = change;
      this.all[id] = {id, parent, cell, ordinal, items: items.slice(), children: new Set()};
      if (id !== 0) this.all[parent].children.add(id);
    } else {
      this.all[box.parent].children.delete(id);
    }
  }

  #undo(change) {
    const [kind, id] = change, box = this.all[id];
    if (kind === SPLICE) {
      box.items.splice(change[2], change[4].length);
      insert(box.items, change[2], change.removed);
    } else {
      this.all[box.parent].children[kind === ADD ? "delete" : "add"](id);
    }
  }
}
