// A field for each flag of a subcommand, from the server's own list of them.

import { field, html, select, textInput } from "./dom.js";

function controlFor({ name, type, default: usual }, value) {
  const choices = /\{(.*)\}/.exec(type);
  if (!type) {
    return html("input", { type: "checkbox", name });
  }
  return choices
    ? select([["", "default"], ...choices[1].split(",")], value, { name })
    : textInput(value, { name, placeholder: usual });
}

export class OptionForm {
  /** The flags that are required or have a value in `start` are in view; the others are folded. */
  constructor(options, start, changed) {
    this.options = options.filter(
      ({ name }) => name.startsWith("--") && !["--help", "--html", "--threads"].includes(name),
    );
    this.controls = this.options.map((each) => controlFor(each, start[each.name] || ""));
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

  /** The first of these flags that it has. */
  firstOf(flags) {
    return flags.find((flag) => this.options.some(({ name }) => name === flag));
  }
}
