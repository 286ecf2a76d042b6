// A text editor for a settings file, which can point at the line of an error.

import { textFile } from "./api.js";
import { button, errorPlace, html } from "./dom.js";
import { download, textOf } from "./files.js";

const LINE_HEIGHT = 17;

export class SettingsEditor {
  constructor(changed, ...actions) {
    this.name = "settings.toml";
    this.title = html("span", { class: "hint" });
    this.numbers = html("pre", { "aria-hidden": "true" });
    this.text = html("textarea", {
      "aria-label": "Settings",
      spellcheck: "false",
      wrap: "off",
      oninput: () => {
        this.isOwn = true;
        this.mark(0);
        changed();
      },
      onscroll: () => this.follow(),
    });
    this.element = html(
      "section",
      { class: "card" },
      html(
        "div",
        { class: "row" },
        html("h2", {}, "Settings"),
        this.title,
        actions,
        button("Save", () => download(this.file()), { class: "quiet" }),
      ),
      html("div", { class: "editor" }, this.numbers, this.text),
      errorPlace("settings", this.text),
    );
  }

  /** `isOwn` tells that the text is the user's, which nothing may replace unasked. */
  async load({ name, blob }, isOwn) {
    this.text.value = await textOf(blob);
    Object.assign(this, { name, isOwn });
    this.title.textContent = name;
    this.mark(0);
  }

  file() {
    return textFile(this.name, this.text.value);
  }

  follow() {
    this.numbers.scrollTop = this.text.scrollTop;
  }

  /** Numbers the lines, and brings this one into view, unless it is 0. */
  mark(line) {
    const numbers = this.text.value.split("\n").map((_, i) => `${i + 1}\n`);
    this.numbers.replaceChildren(
      numbers.slice(0, Math.max(line - 1, 0)).join(""),
      line > 0 ? html("mark", {}, numbers[line - 1]) : "",
      `${numbers.slice(line).join("")}\n\n`,
    );
    if (line > 0) {
      this.text.scrollTop = (line - 6) * LINE_HEIGHT;
    }
    this.follow();
  }
}
