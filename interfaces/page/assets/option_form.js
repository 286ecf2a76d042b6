// A field for each flag of a subcommand, from the server's own list of them.

import { field, html, select, textInput } from "./dom.js";

function controlFor({ name, type, default: usual }) {
  const choices = /\{(.*)\}/.exec(type);
  if (!type) {
    return html("input", { type: "checkbox", name });
  }
  return choices
    ? select([["", "default"], ...choices[1].split(",")], "", { name })
    : textInput("", { name, placeholder: usual });
}

const notShown = ["--help", "--html", "--threads"];

export class OptionForm {
  /** The flags that are required or have a value in `start` are in view; the others are folded. */
  constructor(options, start, changed) {
    // A flag that takes a file is a role in the list of files.
    this.options = options.filter(
      ({ name, type }) => name.startsWith("--") && !notShown.includes(name) && type !== "FILE",
    );
    this.controls = this.options.map(controlFor);
    const groups = new Map([["", []]]);
    this.options.forEach(({ name, help, group, required }, i) => {
      const title = required || name in start ? "" : group === "Options" ? "More options" : group;
      const shown = field(
        name.slice(2).replace(/-/g, " "),
        this.controls[i],
        name,
        help.replace(/; - is standard output/, ""),
      );
      groups.set(title, [...(groups.get(title) || []), shown]);
    });
    this.element = html(
      "section",
      { class: "card", oninput: changed },
      html("h2", {}, "Options"),
      [...groups].map(([title, fields]) =>
        title
          ? html(
              "details",
              { class: "actions" },
              html("summary", {}, title),
              html("div", { class: "fields" }, fields),
            )
          : html("div", { class: "fields" }, fields),
      ),
    );
  }

  /** By the names of the flags. */
  values() {
    return Object.fromEntries(
      this.options.map(({ name, type }, i) => [name, this.controls[i][type ? "value" : "checked"]]),
    );
  }

  /** A group with a value of the user's opens, so that nothing acts unseen. */
  set(values) {
    this.options.forEach(({ name, type }, i) => {
      this.controls[i][type ? "value" : "checked"] = values[name] || "";
      const folded = this.controls[i].closest("details");
      if (folded && values[name]) {
        folded.open = true;
      }
    });
  }

  /** As on a command line. With a group, only its flags. */
  flags(group) {
    return this.options.flatMap((each, i) => {
      const { checked, value } = this.controls[i];
      const flag = each.type
        ? value.trim() && `${each.name}=${value.trim()}`
        : checked && each.name;
      return flag && (!group || each.group === group) ? [flag] : [];
    });
  }

  /** Those of these flags that it has. */
  among(flags) {
    return flags.filter((flag) => this.options.some(({ name }) => name === flag));
  }
}
