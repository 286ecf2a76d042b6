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
import { MAX_SETTINGS_SIZE, acceptDrops, chooser, copiesOf, download } from "./files.js";
import { lineForm, showDerived } from "./line_form.js";
import { LineResults } from "./line_results.js";
import { showAtKey } from "./messages.js";
import {
  copyOf,
  designFile,
  fileName,
  newLine,
  openLine,
  rigFile,
  tubesOf,
  withUnit,
} from "./rig.js";
import { toToml } from "./toml.js";
import { Undo } from "./undo.js";

/** Okabe and Ito's colours, one for each line that can be open. */
const colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

export class LineView {
  constructor(store) {
    this.store = store;
    this.undo = new Undo(this, store, "line");
    this.usualBand = "200"; // of the lines that have no plan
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
      changed: () => this.keep(),
    });
    this.results = new LineResults({
      pick: (frequency) => this.setFrequencies({ budget_at: brief(frequency) }),
      choose: (j) => this.focus(`${tubesOf(this.chosen.rig.tube)[j].place}.length.number`),
    });
    this.filesCard = this.makeFilesCard();
    this.problem = html("div", { class: "error boxed", role: "alert", id: "line-problem" });
    const split = html(
      "div",
      { class: "split" },
      html("div", { class: "stack" }, this.filesCard, this.form, this.design.element),
      html("div", { class: "stack" }, this.problem, this.results.element, this.design.report),
    );
    acceptDrops(split, (files) => this.take(files));
    this.element = html("div", { class: "line" }, split, this.undo.element);
    window.addEventListener("resize", () => this.draw());
  }

  state() {
    const kept = ({ name, colour, isExample, isDesign, rig, plan, choices }) =>
      copyOf({ name, colour, isExample, isDesign, rig, plan, choices });
    return {
      lines: this.lines.map(kept),
      chosen: this.lines.indexOf(this.chosen),
      usualBand: this.usualBand,
      frequencies: Object.fromEntries(
        Object.entries(this.frequencies).map(([key, { value }]) => [key, value]),
      ),
    };
  }

  restore({ lines, chosen, usualBand, frequencies }) {
    Object.assign(this, { lines, usualBand });
    Object.entries(frequencies).forEach(([key, text]) => {
      this.frequencies[key].value = text;
    });
    this.choose(lines[chosen]);
  }

  keep() {
    this.store.put("line", this.state());
  }

  async resume() {
    const state = await this.store.get("line");
    await this.undo.resume();
    return state ? this.restore(state) : this.take([await example("hemisphere.toml")]);
  }

  enter() {
    this.draw();
  }

  /** The chosen line, for a job that follows it. */
  asSettings() {
    const { name, rig, isExample } = this.chosen;
    return { name: fileName(name), text: toToml(rig), isExample };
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
        textInput(value, { id: key, oninput: () => this.setFrequencies({}) }),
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
        button("New line", () => this.add(newLine())),
        button("Copy", () => this.copy(), {
          id: "copy",
          title: "To compare a change with the line as it is",
        }),
        this.remove,
        chooser("Open…", (files) => this.take(files), {
          accept: ".toml",
          multiple: true,
          id: "open-rig",
        }),
        button("Save", () => this.save(), { id: "save-rig" }),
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
          button(name, async () => this.take([await example(`${name}.toml`)]), {
            class: "quiet",
            id: `example-${name}`,
          }),
        ),
      ),
    );
  }

  copy() {
    const { name, isExample, isDesign, rig, plan, choices } = this.chosen;
    this.add(copyOf({ name: `${name} copy`, isExample, isDesign, rig, plan, choices }));
  }

  /** The errors of a line's plan, by a trial that ends once the plan is read. */
  async errorsOfPlan(line) {
    const request = { arguments: ["design", "design.toml"], trial: true };
    const reply = await ask("run", request, [designFile(line, this.frequency("flat_to"))]);
    return (reply.causes || []).filter(({ key }) => key);
  }

  /** What was opened as a design file is saved as one. */
  async save() {
    const line = this.chosen;
    const causes = line.causes || (line.isDesign ? await this.errorsOfPlan(line) : []);
    const faults = causes.map(({ key, words }) => `${key}: ${words}`).join("\n");
    if (!faults || window.confirm(`This line has errors. Save it even so?\n\n${faults}`)) {
      download(
        line.isDesign ? designFile(line, this.frequency("flat_to"), line.name) : rigFile(line),
      );
      if (line.choices.some((each) => Object.values(each).some(({ mode }) => mode))) {
        const lost = line.isDesign
          ? "It is a design file, so each free size is saved as its range and not as its value."
          : "The file has the line without its plan; “Save the plan” writes that.";
        this.undo.tell(lost, false);
      }
    }
  }

  async take(files) {
    const { copies, problem } = await copiesOf(files, MAX_SETTINGS_SIZE);
    const problems = problem ? [problem] : [];
    for (const file of copies) {
      try {
        const line = await openLine(file);
        if (this.add(line) && line.isDesign) {
          this.design.element.open = true;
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
    this.undo.note(`${this.chosen.name} was closed.`);
    this.lines = this.lines.filter((each) => each !== this.chosen);
    this.choose(this.lines[this.lines.length - 1]);
    this.name.focus();
  }

  choose(line) {
    this.chosen = line;
    this.name.value = line.name;
    this.remove.disabled = this.lines.length === 1;
    this.frequencies.flat_to.value = line.plan.flat_to.replace(/ Hz$/, "") || this.usualBand;
    showError(this.filesCard, "files", "");
    this.rebuild();
  }

  rename() {
    this.chosen.name = this.name.value;
    this.keep();
    this.draw();
  }

  rebuild(focus) {
    const edited = () => {
      this.chosen.isExample = false;
      this.design.dropReport();
    };
    const editor = {
      changed: () => {
        edited();
        this.refresh();
      },
      rebuild: (id) => {
        edited();
        this.rebuild(id);
      },
      note: (words) => this.undo.note(words),
    };
    this.form.replaceChildren(...lineForm(this.chosen, editor));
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

  /** A line with a plan keeps its own band. */
  setFrequencies(texts) {
    Object.entries(texts).forEach(([key, text]) => {
      this.frequencies[key].value = text;
    });
    const { plan } = this.chosen;
    if (plan.flat_to) {
      plan.flat_to = this.frequency("flat_to") || plan.flat_to;
    } else {
      this.usualBand = this.frequencies.flat_to.value;
    }
    this.refresh();
  }

  frequency(key) {
    return withUnit(this.frequencies[key].value, "Hz");
  }

  /** Asks for each line that has changed, one at a time, so that typing never builds a queue. */
  async refresh() {
    this.keep();
    if (this.refreshing) {
      return;
    }
    this.refreshing = true;
    const slow = setTimeout(() => this.results.element.classList.add("stale"), 400);
    for (;;) {
      const request = Object.fromEntries(
        Object.keys(this.frequencies).map((key) => [key, this.frequency(key)]),
      );
      const stateOf = (each) => JSON.stringify([request, each.rig]);
      const line = [this.chosen, ...this.lines].find((each) => each.asked !== stateOf(each));
      if (!line) {
        break;
      }
      line.asked = stateOf(line);
      const files = [rigFile({ name: "rig", rig: line.rig })];
      const waiting = (why) => this.problem.replaceChildren(why);
      const reply = await ask("line", { ...request, name: "rig.toml" }, files, { waiting });
      Object.assign(line, { shown: reply.error ? null : reply, causes: reply.causes });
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
            line.isExample && html("span", { class: "tag" }, "example"),
            line.asked && !line.shown && " (error)",
          ],
          () => this.choose(line),
          { class: "chip", "aria-pressed": String(line === chosen) },
        ),
      ),
    );
    if (focused >= 0) {
      this.chips.children[focused].focus();
    }
    this.showErrors();
    showDerived(this.form);
    this.design.showReport();
    this.results.show(this.lines, chosen);
  }

  /** Each is at its field, and in a list above the results that leads there. */
  showErrors() {
    const roots = [this.form, this.filesCard.querySelector(".fields")];
    roots.forEach(clearErrors);
    const entries = (this.chosen.causes || []).map((cause) => {
      const [control] = showAtKey(cause, roots) || [];
      if (!control) {
        return html("p", {}, cause.text);
      }
      const name = control.getAttribute("aria-label") || control.labels[0].textContent;
      return html(
        "p",
        {},
        button(name, () => control.focus()),
        ` ${cause.words}`,
      );
    });
    this.problem.replaceChildren(...entries);
  }
}
