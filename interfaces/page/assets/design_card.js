// Runs the design of the chosen line, and keeps its report for as long as that is true of the line.

import { ask, unplaced } from "./api.js";
import { designForm } from "./design_form.js";
import { button, clearErrors, errorPlace, html, showError } from "./dom.js";
import { download, reportFrame } from "./files.js";
import { showAtKey } from "./messages.js";
import { copyOf, designFile, openLine } from "./rig.js";

const SEARCH = "Find the best line";

export class DesignCard {
  /**
   * band() gives the end of the band. add(line) opens a line, if hasRoom(). changed() is told of
   * each change of the plan.
   */
  constructor({ band, hasRoom, add, changed }) {
    Object.assign(this, { band, hasRoom, add });
    const oninput = () => {
      this.dropReport();
      changed();
    };
    this.plan = html("div", { oninput });
    this.cancel = button("Cancel", () => this.running.abort(), { hidden: true });
    this.button = button(SEARCH, () => this.run(), { class: "primary" });
    this.problem = errorPlace("design");
    this.element = html(
      "details",
      { class: "card" },
      html("summary", {}, "Design"),
      this.plan,
      html(
        "div",
        { class: "row actions" },
        this.button,
        this.cancel,
        button("Save the plan", () => download(this.file())),
      ),
      this.problem,
    );
    this.report = html("div", { class: "stack" });
  }

  edit(line) {
    this.line = line;
    this.plan.replaceChildren(...designForm(line));
    this.problem.replaceChildren();
  }

  dropReport() {
    this.line.report = null;
    this.showReport();
  }

  showReport() {
    const { report } = this.line;
    const shown = report && report.band === this.band() ? report.element : null;
    if (this.report.firstChild !== shown) {
      this.report.replaceChildren(...(shown ? [shown] : []));
    }
  }

  file() {
    return designFile(this.line, this.band());
  }

  async run() {
    if (this.running) {
      return;
    }
    clearErrors(this.element);
    this.running = new AbortController();
    this.cancel.hidden = false;
    this.button.textContent = "Searching…";
    try {
      await this.search();
    } catch (error) {
      this.showFailures(error.cause || [unplaced(error.message)]);
    }
    this.running = null;
    this.cancel.hidden = true;
    this.button.textContent = SEARCH;
  }

  /** The best line opens beside the one that it was planned from. */
  async search() {
    if (!this.hasRoom()) {
      throw new Error("Close a line first, to make room for the design.");
    }
    const planned = copyOf({ plan: this.line.plan, choices: this.line.choices });
    const name = `${this.line.name.replace(/ design$/, "")} design`;
    const band = this.band();
    const words = ["design", "design.toml", "--save=best.toml", "--html=design.html"];
    const reply = await ask("run", { arguments: words }, [this.file()], {
      signal: this.running.signal,
      waiting: (why) => this.problem.replaceChildren(why),
    });
    this.problem.replaceChildren();
    if (!reply) {
      return;
    }
    if (reply.error) {
      throw new Error(reply.error, { cause: reply.causes });
    }
    const [saved, page] = reply.files;
    const link = button("Download the report of the design", () => download(page));
    const element = html("div", { class: "stack" }, html("div", {}, link), await reportFrame(page));
    this.add({ ...(await openLine(saved)), ...planned, name, report: { band, element } });
  }

  /** A constraint that cannot be met is the subject of an error of the whole table. */
  showFailures(causes) {
    const rest = causes.filter((cause) => {
      const key = cause.key === "design" ? `design.${cause.subject}` : cause.key;
      return !showAtKey({ ...cause, key: key.replace(".one_of", ".between") }, [this.element]);
    });
    if (rest.length > 0) {
      showError(this.element, "design", rest.map(({ text }) => text).join("\n"));
    }
  }
}
