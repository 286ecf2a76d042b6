// The line editor: several lines side by side, of which one is being edited.

import { ask, example, placeIn } from "./api.js";
import { designForm } from "./design_form.js";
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
import { acceptDrops, chooser, download, reportFrame } from "./files.js";
import { lineForm } from "./line_form.js";
import { LineResults } from "./line_results.js";
import { copyOf, designFile, openLine, rigFile, withUnit } from "./rig.js";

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
    this.plan = html("div", {
      oninput: () => {
        this.chosen.report = null;
        this.draw();
      },
    });
    this.designButton = button("Find the best line", () => this.design(), {
      class: "primary",
      id: "design",
    });
    this.designCard = html(
      "details",
      { class: "card", id: "design-card" },
      html("summary", {}, "Design"),
      this.plan,
      html(
        "div",
        { class: "row actions" },
        this.designButton,
        button("Save the plan", () => download(this.planFile())),
      ),
      errorPlace("design"),
    );
    this.designReport = html("div", { class: "stack" });
    this.results = new LineResults({
      pick: (frequency) => this.setFrequencies({ budget_at: brief(frequency) }),
      choose: (j) => document.getElementById(`tube[${j + 1}].length.number`).focus(),
    });
    this.filesCard = this.makeFilesCard();
    this.problem = html("p", { class: "error boxed", role: "alert", id: "line-problem" });
    const split = html(
      "div",
      { class: "split" },
      html("div", { class: "stack" }, this.filesCard, this.form, this.designCard),
      html("div", { class: "stack" }, this.problem, this.results.element, this.designReport),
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
        button(
          "Copy",
          () => this.add({ ...this.copyOfChosen(), name: `${this.chosen.name} copy` }),
          { id: "copy", title: "To compare a change with the line as it is" },
        ),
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

  copyOfChosen() {
    const { rig, plan, choices } = this.chosen;
    return copyOf({ rig, plan, choices });
  }

  async open(files) {
    const problems = [];
    for (const file of files) {
      try {
        const line = await openLine(file);
        if (this.add(line) && line.plan.flat_to) {
          this.designCard.open = true;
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
      this.chosen.report = null;
      this.refresh();
    };
    const rebuild = (id) => {
      this.chosen.report = null;
      this.rebuild(id);
    };
    this.form.replaceChildren(...lineForm(this.chosen, { changed, rebuild }));
    this.plan.replaceChildren(...designForm(this.chosen));
    this.designCard.lastChild.replaceChildren();
    if (focus) {
      document.getElementById(focus).focus();
    }
    this.refresh();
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
      Object.assign(line, { shown: reply.error ? null : reply, error: reply.error });
    }
    clearTimeout(slow);
    this.refreshing = false;
    this.draw();
  }

  /** Shows a message at the field of its key, or of the nearest key above it. */
  placeError(message, name, ...roots) {
    const { key, cause } = placeIn(name, message) || {
      key: message.split(": ")[0],
      cause: message.replace(/^\w+: /, ""),
    };
    for (
      let place = key.replace(/\.one_of/, ".between");
      place;
      place = place.slice(0, Math.max(place.lastIndexOf("."), place.lastIndexOf("["), 0))
    ) {
      if (roots.some((root) => showError(root, place, cause))) {
        return true;
      }
    }
    return false;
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
    const placed =
      chosen.error && this.placeError(chosen.error, "rig.toml", this.form, frequencies);
    this.problem.textContent = placed
      ? "The results wait for the marked field."
      : chosen.error || "";
    if (chosen.reportBand !== this.frequency("flat_to")) {
      chosen.report = null;
    }
    if (this.designReport.firstChild !== chosen.report) {
      this.designReport.replaceChildren(...(chosen.report ? [chosen.report] : []));
    }
    this.results.show(this.lines, chosen);
  }

  planFile() {
    return designFile(this.chosen, this.frequency("flat_to"));
  }

  /** The best line opens beside the one that it was planned from. */
  async design() {
    if (this.designing) {
      return;
    }
    clearErrors(this.designCard);
    if (this.lines.length === colours.length) {
      showError(this.designCard, "design", "Close a line first, to make room for the design.");
      return;
    }
    const { plan, choices } = this.copyOfChosen();
    const name = `${this.chosen.name.replace(/ design$/, "")} design`;
    const reportBand = this.frequency("flat_to");
    this.designing = true;
    this.designButton.textContent = "Searching…";
    const reply = await ask(
      "run",
      { arguments: ["design", "design.toml", "--save=best.toml", "--html=design.html"] },
      [this.planFile()],
    );
    try {
      if (reply.error) {
        throw new Error(reply.error);
      }
      const [saved, report] = reply.files;
      const link = button("Download the report of the design", () => download(report));
      const line = { ...(await openLine(saved)), name, plan, choices };
      this.add({
        ...line,
        reportBand,
        report: html("div", { class: "stack" }, html("div", {}, link), await reportFrame(report)),
      });
    } catch (error) {
      // A constraint that cannot be met is an error of the whole table, which names it.
      const named = ["phase_limit", "least_amplitude", "total_length"].find((key) =>
        new RegExp(`, design: .*${key}`).test(error.message),
      );
      const message = named
        ? error.message.replace(", design: ", `, design.${named}: `)
        : error.message;
      if (!this.placeError(message, "design.toml", this.designCard)) {
        showError(this.designCard, "design", error.message);
      }
    }
    this.designing = false;
    this.designButton.textContent = "Find the best line";
  }
}
