// Tells what a view has replaced or removed, and takes it back.

import { button, html } from "./dom.js";

const MOST_STEPS = 10;

export class Undo {
  /** The view has state(), which gives a copy, and restore(state). Steps are stored by `key`. */
  constructor(view, store, key) {
    Object.assign(this, { view, store, key: `${key} undo`, past: [], future: [] });
    this.element = html("div", { class: "row notice", "aria-live": "polite" });
  }

  async resume() {
    Object.assign(this, await this.store.get(this.key));
    if (this.past.length > 0) {
      this.tell(this.past[this.past.length - 1].words);
    }
  }

  /** Call it before the change that the words tell of. */
  note(words) {
    this.past = [...this.past.slice(1 - MOST_STEPS), { words, state: this.view.state() }];
    queueMicrotask(() => this.settle(words));
  }

  settle(words) {
    this.settled = JSON.stringify(this.view.state());
    const { past, future, settled } = this;
    this.store.put(this.key, { past, future, settled });
    this.tell(words);
  }

  /** What was typed since goes onto the other list, so that this too can be taken back. */
  step(from, to, label) {
    const now = this.view.state();
    const question = `${label} also takes back what you have changed here since. Go on?`;
    if (JSON.stringify(now) === this.settled || window.confirm(question)) {
      const { words, state } = from.pop();
      to.push({ words, state: now });
      this.view.restore(state);
      this.settle(label === "Undo" ? `Undone: ${words}` : words);
      this.element.querySelector("button").focus();
    }
  }

  hide() {
    this.element.replaceChildren();
  }

  /** Shows the words, with the steps that can be taken. */
  tell(words, offers = true) {
    const offer = (label, from, to) =>
      offers && from.length > 0 ? [button(label, () => this.step(from, to, label))] : [];
    this.element.replaceChildren(
      html("span", { class: "grow" }, words),
      ...offer("Undo", this.past, this.future),
      ...offer("Redo", this.future, this.past),
      button("✕", () => this.hide(), { class: "quiet", "aria-label": "Hide" }),
    );
  }
}
