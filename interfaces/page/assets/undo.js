// Tells what a view has replaced or removed, and takes it back.

import { button, html } from "./dom.js";

const MOST_STEPS = 20;

export class Undo {
  /** The view has state(), which gives a copy, and restore(state). */
  constructor(view) {
    Object.assign(this, { view, past: [], future: [] });
    this.element = html("div", { class: "row notice", "aria-live": "polite" });
  }

  /** Call it before the change that the words tell of. */
  note(words) {
    this.past = [...this.past.slice(1 - MOST_STEPS), { words, state: this.view.state() }];
    this.future = [];
    this.draw(words);
  }

  /** What was typed since goes onto the other list, so that this too can be taken back. */
  step(from, to, heading) {
    const { words, state } = from.pop();
    to.push({ words, state: this.view.state() });
    this.view.restore(state);
    this.draw(heading + words);
    this.element.querySelector("button").focus();
  }

  draw(words) {
    const offer = (label, from, to, heading) =>
      from.length > 0 ? [button(label, () => this.step(from, to, heading))] : [];
    this.element.replaceChildren(
      html("span", { class: "grow" }, words),
      ...offer("Undo", this.past, this.future, "Undone: "),
      ...offer("Redo", this.future, this.past, ""),
      button("✕", () => this.element.replaceChildren(), { class: "quiet", "aria-label": "Hide" }),
    );
  }
}
