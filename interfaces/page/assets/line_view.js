// The line editor: several lines side by side, of which one is being edited.

import { ask, example } from "./api.js";
import { DesignCard } from "./design_card.js";
import {
  brief,
  button,
  clearErrors,
  errorPlace,
  field,
  html,
  showError,
  textInput,
} from "./dom.js";
import { acceptDrops, chooser, download } from "./files.js";
import { lineForm, showDerived } from "./line_form.js";
import { LineResults } from "./line_results.js";
import { showAtKey } from "./messages.js";
import { copyOf, openLine, rigFile, tubesOf, withUnit } from "./rig.js";

/** Okabe and Ito's colours, one for each line that can be open. */
const colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

export class LineView {
  constructor() {
    this.lines = [];
    this.chosen = null;
    this.chips = html("div", { class: "row", role: "group", "aria-label": "Lines", id: "lines" });
    this.name = textInput("", {
      id: "line-name",
      "aria-label": "Name of the line",
      style: "flex: 1 1 90px",
      oninput: () => this.rename(),
    });
    this.form = html("section", { class: "card", "aria-label": "The line" });
    this.design = new DesignCard({
      band: () => this.frequency("flat_to"),
      hasRoom: () => this.lines.length < colours.length,
      add: (line) => this.add(line),
    });
    this.results = new LineResults({
      pick: (frequency) => this.setFrequencies({ budget_at: brief(frequency) }),
      choose: (j) => this.focus(`${tubesOf(this.chosen.rig.tube)[j].place}.length.number`),
    });
    this.filesCard = this.makeFilesCard();
    this.problem = html("p", { class: "error boxed", role: "alert", id: "line-problem" });
    const split = html(
      "div",
      { class: "split" },
      html("div", { class: "stack" }, this.filesCard, this.form, this.design.element),
      html("div", { class: "stack" }, this.problem, this.results.element, this.design.report),
    );
    acceptDrops(split, (files) => this.open(files));
    this.element = html("div", { class: "line" }, split);
    window.addEventListener("resize", () => this.draw());
  }

  makeFilesCard() {
    const fields = Object.entries({
      flat_to: ["Flat to", 200],
      budget_at: ["Budget at", 200],
      plot_to: ["Plot to", 1000],
    });
    this.frequencies = Object.fromEntries(
      fields.map(([key, [, value]]) => [
        key,
        textInput(value, { id: key, oninput: () => this.refresh() }),
      ]),
    );
    this.remove = button("Close", () => this.close());
    return html(
      "section",
      { class: "card" },
      this.chips,
      html(
        "div",
        { class: "row actions" },
        this.name,
        button("Copy", () => this.copy(), {
          id: "copy",
          title: "To compare a change with the line as it is",
        }),
        this.remove,
        chooser("Open…", (files) => this.open(files), {
          accept: ".toml",
          multiple: true,
          id: "open-rig",
        }),
        button("Save", () => download(rigFile(this.chosen)), { id: "save-rig" }),
      ),
      errorPlace("files"),
      html(
        "div",
        { class: "fields narrow" },
        fields.map(([key, [label]]) => field(`${label} [Hz]`, this.frequencies[key], key)),
      ),
      html(
        "p",
        { class: "hint" },
        "Examples: ",
        ["hemisphere", "restrictor"].map((name) =>
          button(name, async () => this.open([await example(`${name}.toml`)]), {
            class: "quiet",
            id: `example-${name}`,
          }),
        ),
      ),
    );
  }

  copy() {
    const { name, rig, plan, choices } = this.chosen;
    this.add(copyOf({ name: `${name} copy`, rig, plan, choices }));
  }

  async open(files) {
    const problems = [];
    for (const file of files) {
      try {
        const line = await openLine(file);
        if (this.add(line) && line.plan.flat_to) {
          this.design.element.open = true;
          this.setFrequencies({ flat_to: line.plan.flat_to.replace(/ Hz$/, "") });
        }
      } catch (error) {
        problems.push(error.message);
      }
    }
    if (problems.length > 0) {
      showError(this.filesCard, "files", problems.join(" "));
    }
  }

  /** Returns whether there was room. */
  add(line) {
    line.colour = colours.find((colour) => !this.lines.some((each) => each.colour === colour));
    if (!line.colour) {
      showError(this.filesCard, "files", `At most ${colours.length} lines can be open; close one.`);
      return false;
    }
    this.lines.push(line);
    this.choose(line);
    return true;
  }

  close() {
    this.lines = this.lines.filter((each) => each !== this.chosen);
    this.choose(this.lines[this.lines.length - 1]);
    this.name.focus();
  }

  choose(line) {
    this.chosen = line;
    this.name.value = line.name;
    this.remove.disabled = this.lines.length === 1;
    showError(this.filesCard, "files", "");
    this.rebuild();
  }

  rename() {
    this.chosen.name = this.name.value;
    this.draw();
  }

  rebuild(focus) {
    const changed = () => {
      this.design.dropReport();
      this.refresh();
    };
    const rebuild = (id) => {
      this.design.dropReport();
      this.rebuild(id);
    };
    this.form.replaceChildren(...lineForm(this.chosen, { changed, rebuild }));
    this.design.edit(this.chosen);
    this.focus(focus);
    this.refresh();
  }

  /** A quantity from a fit has no field. */
  focus(identity) {
    const control = identity && document.getElementById(identity);
    if (control) {
      control.focus();
    }
  }

  setFrequencies(texts) {
    Object.entries(texts).forEach(([key, text]) => {
      this.frequencies[key].value = text;
    });
    this.refresh();
  }

  frequency(key) {
    return withUnit(this.frequencies[key].value, "Hz");
  }

  /** Asks for each line that has changed, one at a time, so that typing never builds a queue. */
  async refresh() {
    if (this.refreshing) {
      return;
    }
    this.refreshing = true;
    const slow = setTimeout(() => this.results.element.classList.add("stale"), 400);
    for (;;) {
      const request = {
        name: "rig.toml",
        ...Object.fromEntries(
          Object.keys(this.frequencies).map((key) => [key, this.frequency(key)]),
        ),
      };
      const stateOf = (each) => JSON.stringify([request, each.rig]);
      const line = [this.chosen, ...this.lines].find((each) => each.asked !== stateOf(each));
      if (!line) {
        break;
      }
      line.asked = stateOf(line);
      const reply = await ask("line", request, [{ ...rigFile(line), name: request.name }]);
      Object.assign(line, {
        shown: reply.error ? null : reply,
        error: reply.error,
        cause: reply.cause,
      });
    }
    clearTimeout(slow);
    this.refreshing = false;
    this.draw();
  }

  draw() {
    const { chosen } = this;
    if (!chosen) {
      return;
    }
    const focused = [...this.chips.children].indexOf(document.activeElement);
    this.chips.replaceChildren(
      ...this.lines.map((line) =>
        button(
          [
            html("span", { class: "dot", style: `background: ${line.colour}` }),
            line.name || "unnamed",
            line.error && " (error)",
          ],
          () => this.choose(line),
          { class: "chip", "aria-pressed": String(line === chosen) },
        ),
      ),
    );
    if (focused >= 0) {
      this.chips.children[focused].focus();
    }
    const frequencies = this.filesCard.querySelector(".fields");
    [this.form, frequencies].forEach(clearErrors);
    const placed = chosen.error && showAtKey(chosen.cause, [this.form, frequencies]);
    this.problem.textContent = placed
      ? "The results wait for the marked field."
      : chosen.error || "";
    showDerived(this.form);
    this.design.showReport();
    this.results.show(this.lines, chosen);
  }
}
