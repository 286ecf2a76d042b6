// The files of a job. Those that are ticked are its data; settings and options can name the others.

import { brief, button, errorPlace, html } from "./dom.js";
import { chooser } from "./files.js";

export class FileList {
  /** `role` is what the command calls its data, and `several` tells if it takes more files. */
  constructor({ role, several, take, changed }) {
    Object.assign(this, { role, several, changed, files: [] });
    this.list = html("div");
    this.element = html(
      "section",
      { class: "card" },
      html("h2", {}, "Files"),
      html(
        "div",
        { class: "drop" },
        "Drop files here, or ",
        chooser("choose them", take, { multiple: true }),
      ),
      this.list,
      errorPlace("files"),
    );
  }

  /** The user's first file takes the place of the example. */
  add(file, isData) {
    this.files = [...this.files.filter((each) => each.name !== file.name && !each.isExample), file];
    this.tick(file, isData);
  }

  tick(file, isData) {
    this.files.forEach((each) => {
      each.isData = each === file ? isData : each.isData && (this.several || !isData);
    });
    this.draw();
  }

  data() {
    return this.files.filter((each) => each.isData);
  }

  draw(focus = -1) {
    this.list.replaceChildren(
      ...this.files.map((file, i) =>
        html(
          "div",
          { class: "file" },
          html(
            "div",
            { class: "row" },
            html(
              "span",
              { class: "grow" },
              file.name,
              html(
                "span",
                { class: "hint" },
                ` ${brief(file.blob.size / 1e3)} kB`,
                file.isExample && ", example",
              ),
            ),
            this.role &&
              html(
                "label",
                {},
                html("input", {
                  type: "checkbox",
                  checked: file.isData,
                  onchange: (event) => {
                    this.tick(file, event.target.checked);
                    this.draw(i);
                    this.changed();
                  },
                }),
                `the ${this.role.toLowerCase()}`,
              ),
            button(
              "✕",
              () => {
                this.files.splice(i, 1);
                this.draw();
                this.element.querySelector("button").focus();
                this.changed();
              },
              { class: "quiet", "aria-label": `Remove ${file.name}` },
            ),
          ),
          errorPlace(`file ${file.name}`),
        ),
      ),
    );
    if (focus >= 0) {
      this.list.querySelectorAll("input")[focus].focus();
    }
  }
}
