// What a run gave: what it used, its files and its report; or its errors.

import { button, html, select } from "./dom.js";
import { download, reportFrame } from "./files.js";

/** Examples and unused files are set off, so that no result passes for that of other data. */
function account({ used, unused }) {
  const names = used.map(({ name, note }) => (note ? `${name} (${note})` : name));
  const isPlain = unused.length === 0 && used.every(({ isExample }) => !isExample);
  return html(
    "p",
    { class: isPlain ? "hint" : "warning", id: "used" },
    `This run used ${names.join(", ")}.`,
    unused.length > 0 &&
      ` It did not use ${unused.join(", ")}: give each a role, or name it in the settings.`,
  );
}

export class JobResults {
  /** pass(file, use) hands a file to one of the `uses`, which are pairs of a use and its words. */
  constructor(uses, pass) {
    Object.assign(this, { uses, pass });
    this.element = html("div", { class: "stack" });
    this.clear();
  }

  clear() {
    this.element.replaceChildren(
      html("div", { class: "card empty" }, "The report will show here."),
    );
  }

  /** The last of the outcome's `files` is the report. */
  async show(outcome) {
    const { files } = outcome;
    const report = files[files.length - 1];
    const isExample = outcome.used.some((each) => each.isExample);
    this.element.replaceChildren(
      account(outcome),
      html(
        "div",
        { class: "row downloads" },
        html("span", { class: "hint" }, "Download"),
        files.map((file) =>
          html(
            "span",
            { class: "joined" },
            button(file.name, () => download(file)),
            file !== report && this.passing({ ...file, isExample, isResult: true }),
          ),
        ),
      ),
      html("div", { class: "report" }, await reportFrame(report)),
    );
  }

  passing(file) {
    const menu = select([["", "use in…"], ...this.uses], "", {
      "aria-label": `Use ${file.name} in`,
      onchange: () => {
        this.pass(file, menu.value);
        menu.value = "";
      },
    });
    return menu;
  }

  /** A report must not pass for that of other inputs. Tells whether there is one. */
  outdate() {
    const report = this.element.querySelector(".report");
    if (report) {
      report.classList.add("stale");
      this.element.querySelector(".downloads").replaceChildren();
    }
    return Boolean(report);
  }

  showFailure(errors, warnings) {
    this.element.replaceChildren(
      ...errors.map((each) => html("p", { class: "error boxed" }, each)),
      ...warnings.map((each) => html("p", { class: "warning" }, each)),
    );
  }
}
