// A text editor for a settings file, which tells where its text is from and can point at lines.

import { textFile } from "./api.js";
import { button, errorPlace, html, showError } from "./dom.js";
import { download } from "./files.js";

const LINE_HEIGHT = 17;

/** Where a text is from, in the words that are shown. */
export const OWN = "";
export const EXAMPLE = "example";
export const FOLLOWING = "follows the line editor";
const EDITED_EXAMPLE = "example, edited";

export const noSettings = { name: "settings.toml", text: "", source: OWN };

export class SettingsEditor {
  /** A job on a rig gives follow(), and is told by leaving() before typing ends that. */
  constructor({ changed, follow, leaving }) {
    this.title = html("span", { class: "hint" });
    this.numbers = html("pre", { "aria-hidden": "true" });
    this.text = html("textarea", {
      "aria-label": "Settings",
      spellcheck: "false",
      wrap: "off",
      onbeforeinput: () => this.source === FOLLOWING && leaving(),
      oninput: () => {
        this.source = [EXAMPLE, EDITED_EXAMPLE].includes(this.source) ? EDITED_EXAMPLE : OWN;
        this.isExample = false;
        this.draw();
        changed();
      },
      onscroll: () => this.scrollNumbers(),
    });
    this.follow = button("Follow the line editor", () => follow(), { class: "quiet" });
    const save = () => download(textFile(this.name, this.text.value));
    this.element = html(
      "section",
      { class: "card" },
      html(
        "div",
        { class: "row" },
        html("h2", {}, "Settings"),
        this.title,
        follow && this.follow,
        button("Save", save, { class: "quiet" }),
      ),
      html("div", { class: "editor" }, this.numbers, this.text),
      errorPlace("settings", this.text),
    );
  }

  state() {
    const { name, source, isExample } = this;
    return { name, text: this.text.value, source, isExample };
  }

  /** The line that is followed can be an example too. */
  set({ name, text, source, isExample }) {
    Object.assign(this, { name, source, isExample: isExample || source === EXAMPLE });
    this.text.value = text;
    this.draw();
  }

  note() {
    return this.source === FOLLOWING && this.isExample ? `${EXAMPLE}, ${FOLLOWING}` : this.source;
  }

  /** The settings as a file, unless they are empty. */
  files() {
    const { name, text, isExample } = this.state();
    return text.trim() ? [{ ...textFile(name, text), isExample, note: this.note() }] : [];
  }

  draw() {
    this.title.replaceChildren(this.name, html("span", { class: "tag" }, this.note()));
    this.follow.hidden = this.source === FOLLOWING;
    this.mark([]);
  }

  scrollNumbers() {
    this.numbers.scrollTop = this.text.scrollTop;
  }

  /** Lists them below the text, and marks their lines, which must rise. Returns the controls. */
  showErrors(causes) {
    this.mark(causes.map(({ line }) => line).filter(Boolean));
    const entries = causes.map(({ line, key, words }) =>
      line && key ? `Line ${line}: ${words}` : words,
    );
    return showError(this.element, "settings", entries.join("\n"));
  }

  /** Numbers the lines, marks these, and brings the first of them into view. */
  mark(lines) {
    const numbers = this.text.value.split("\n").map((_, i) => `${i + 1}\n`);
    const marked = [...new Set(lines)];
    const plain = (from, to) => numbers.slice(from, to).join("");
    this.numbers.replaceChildren(
      ...marked.flatMap((line, i) => [
        plain(marked[i - 1] || 0, line - 1),
        html("mark", {}, numbers[line - 1]),
      ]),
      `${plain(marked[marked.length - 1] || 0)}\n\n`,
    );
    if (marked.length > 0) {
      this.text.scrollTop = (marked[0] - 6) * LINE_HEIGHT;
    }
    this.scrollNumbers();
  }
}
