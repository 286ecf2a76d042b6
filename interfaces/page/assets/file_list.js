// The files of a job, each with the role that it has in a run.

import { brief, button, errorPlace, html, select } from "./dom.js";
import { chooser } from "./files.js";

/** A file's role is one of these, or the flag that it is given to. */
export const DATA = "data";
export const NAMED = "named";
export const SETTINGS = "settings"; // which takes the file out of the list

export class FileList {
  /**
   * `roles` are pairs of a role and its words. Only DATA, and only if the job takes `several`, can
   * be the role of two files. removing(file) is called before one goes.
   */
  constructor({ roles, several, take, changed, makeSettings, removing }) {
    Object.assign(this, { roles, several, changed, makeSettings, removing, files: [], unused: [] });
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

  /** Files are never changed in place, so that a list of them can be kept for an undo. */
  set(files) {
    Object.assign(this, { files, unused: [] });
    this.draw();
  }

  withRole(role) {
    return this.files.filter((each) => each.role === role);
  }

  assign(file, role) {
    const givesWay = (each) => each.role === role && !(role === DATA && this.several);
    this.set(
      this.files.map((each) =>
        each === file ? { ...each, role } : givesWay(each) ? { ...each, role: NAMED } : each,
      ),
    );
  }

  /** The names of those that the last run did not open. */
  markUnused(names) {
    this.unused = names;
    this.draw();
  }

  draw() {
    this.list.replaceChildren(...this.files.map((file, i) => this.row(file, i)));
  }

  row(file, i) {
    const role = select(this.roles, file.role, {
      "aria-label": `Role of ${file.name}`,
      onchange: () => {
        if (role.value === SETTINGS) {
          this.makeSettings(file);
          return;
        }
        this.assign(file, role.value);
        this.list.querySelectorAll("select")[i].focus();
        this.changed();
      },
    });
    const remove = () => {
      this.removing(file);
      this.set(this.files.filter((each) => each !== file));
      this.element.querySelector("button").focus();
      this.changed();
    };
    return html(
      "div",
      { class: "file" },
      html(
        "div",
        { class: "row" },
        html(
          "span",
          { class: "grow" },
          file.name,
          file.isExample && html("span", { class: "tag" }, "example"),
          this.unused.includes(file.name) && html("span", { class: "tag" }, "not used"),
          html(
            "span",
            { class: "hint" },
            ` ${brief(file.blob.size / 1e3)} kB`,
            file.origin && `, ${file.origin}`,
          ),
        ),
        role,
        button("✕", remove, { class: "quiet", "aria-label": `Remove ${file.name}` }),
      ),
      errorPlace(`file ${file.name}`, role),
    );
  }
}
