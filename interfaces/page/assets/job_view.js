// One subcommand: its settings, files and options on the left, and its report on the right.

import { ask, example } from "./api.js";
import { button, clearErrors, html, showError } from "./dom.js";
import { examples } from "./examples.js";
import { FileList } from "./file_list.js";
import { acceptDrops, download, reportFrame } from "./files.js";
import { OptionForm } from "./option_form.js";
import { SettingsEditor } from "./settings_editor.js";

const MAX_SETTINGS_SIZE = 4 << 20;

/** A name that starts with a hyphen would be taken for a flag. */
const asArgument = ({ name }) => (name.startsWith("-") ? `./${name}` : name);

export class JobView {
  /** `job` is from the server's list. editedRig() gives the file of the line in the editor. */
  constructor(job, maxSize, editedRig) {
    const start = examples[job.name] || {};
    const places = job.options.filter(({ name }) => !name.startsWith("--"));
    const [data, moreData] = places.slice(start.settings || start.skipsSettings ? 1 : 0);
    const changed = () => this.changed();
    Object.assign(this, { job, start, maxSize, editedRig, changes: 0 });
    this.needsData = Boolean(data && (data.required || start.needsData));
    this.editor =
      start.settings &&
      new SettingsEditor(
        changed,
        start.takesRig && button("Take the edited line", () => this.takeRig(), { class: "quiet" }),
      );
    this.files = new FileList({
      role: data && data.name,
      several: Boolean(moreData),
      take: (files) => this.take(files),
      changed,
    });
    this.options = new OptionForm(
      job.options,
      { ...start.options, "--csv": `${job.name}_table.csv` },
      changed,
    );
    this.runButton = button("Run", () => this.run(), { class: "primary", title: "Ctrl+Enter" });
    this.status = html("span", { class: "hint", role: "status" });
    this.problem = html("div", { class: "stack" });
    this.downloads = html("div", { class: "row" });
    this.report = html(
      "div",
      {},
      html("div", { class: "card empty" }, "The report will show here."),
    );
    this.inputs = html(
      "div",
      { class: "stack" },
      html(
        "section",
        { class: "card" },
        html("h1", {}, job.help.split(";")[0]),
        html(
          "div",
          { class: "row actions" },
          this.runButton,
          job.name === "correct" && button("Show what is read", () => this.inspect()),
          this.status,
        ),
      ),
      this.files.element,
      this.editor && this.editor.element,
      this.options.element,
    );
    this.element = html(
      "div",
      {
        class: "split",
        onkeydown: (event) =>
          event.key === "Enter" && (event.ctrlKey || event.metaKey) && this.run(),
      },
      this.inputs,
      html("div", { class: "stack" }, this.problem, this.downloads, this.report),
    );
    acceptDrops(this.element, (files) => this.take(files));
    this.ready = this.loadExample();
  }

  async loadExample() {
    const { settings, data } = this.start;
    if (settings) {
      await this.editor.load(await example(settings), false);
    }
    if (data) {
      this.files.add(await example(data), true);
    }
  }

  /** A job on a rig follows the line editor, until the user gives it a rig of their own. */
  async enter() {
    await this.ready;
    if (this.start.takesRig && !this.editor.isOwn) {
      await this.takeRig();
    }
  }

  async takeRig() {
    const before = this.editor.text.value;
    await this.editor.load(this.editedRig(), false);
    if (this.editor.text.value !== before) {
      this.changed();
    }
  }

  async take(files) {
    await this.ready;
    clearErrors(this.inputs);
    const isSettings = (file) =>
      this.editor && /\.toml$/i.test(file.name) && file.blob.size <= MAX_SETTINGS_SIZE;
    const settings = files.find(isSettings);
    if (settings) {
      await this.editor.load(settings, true);
    }
    const text = this.editor ? this.editor.text.value.replace(/#.*/g, "") : "";
    const others = files.filter((each) => each !== settings);
    for (const file of others) {
      const isNamed =
        text.includes(file.name) ||
        this.options
          .flags()
          .some((flag) => flag.startsWith("--response=") && flag.endsWith(file.name));
      this.files.add(
        file,
        Boolean(this.files.role) && !isNamed && (this.needsData || /\bcolumns?\s*=/.test(text)),
      );
    }
    this.changed();
    if (this.job.name === "correct" && others.some((each) => each.isData)) {
      this.inspect();
    }
  }

  /** A report must not pass for that of other inputs. */
  changed() {
    this.changes += 1;
    if (this.report.querySelector("iframe")) {
      this.report.classList.add("stale");
      this.downloads.replaceChildren();
      this.status.textContent = "The inputs have changed; run again.";
    }
  }

  inspect() {
    return this.submit(
      ["inspect", ...this.files.data().map(asArgument), ...this.options.flags("Reading")],
      "This is what was read. Run to correct it.",
    );
  }

  run() {
    const settings = this.editor && this.editor.text.value.trim() ? [this.editor.file()] : [];
    return this.submit(
      [
        this.job.name,
        ...[...settings, ...this.files.data()].map(asArgument),
        ...this.options.flags(),
      ],
      "Done.",
    );
  }

  async submit(words, done) {
    if (this.running) {
      return;
    }
    clearErrors(this.inputs);
    const files = [...this.files.files, ...(this.editor ? [this.editor.file()] : [])];
    const lack =
      this.needsData && this.files.data().length === 0
        ? `Drop the ${this.files.role.toLowerCase()}, or tick it.`
        : files.reduce((sum, each) => sum + each.blob.size, 0) > this.maxSize - 1e4
          ? `The files pass the limit of ${this.maxSize >> 20} MiB; run the job in a terminal.`
          : "";
    if (lack) {
      showError(this.inputs, "files", lack);
      return;
    }
    const [changes, began] = [this.changes, Date.now()];
    const tell = () => {
      this.status.textContent = `Working: ${Math.round((Date.now() - began) / 1000)} s`;
    };
    tell();
    const clock = setInterval(tell, 1000);
    this.running = true;
    this.runButton.setAttribute("aria-disabled", "true");
    const reply = await ask("run", { arguments: [...words, `--html=${words[0]}.html`] }, files);
    clearInterval(clock);
    await (reply.error ? this.showFailure(reply) : this.showReport(reply, done));
    if (changes !== this.changes) {
      this.changed();
    }
    this.running = false;
    this.runButton.removeAttribute("aria-disabled");
  }

  async showReport({ files }, done) {
    this.problem.replaceChildren();
    this.report.replaceChildren(await reportFrame(files[files.length - 1]));
    this.report.classList.remove("stale");
    this.downloads.replaceChildren(
      html("span", { class: "hint" }, "Download"),
      ...files.map((file) => button(file.name, () => download(file))),
    );
    this.status.textContent = done;
    if (this.editor) {
      this.editor.mark(0);
    }
  }

  showFailure({ error, cause, warnings }) {
    this.report.replaceChildren();
    this.downloads.replaceChildren();
    this.status.textContent = "It failed.";
    this.problem.replaceChildren(
      html("p", { class: "error boxed" }, error),
      ...warnings.map((each) => html("p", { class: "warning" }, each)),
    );
    const inSettings = this.editor && this.editor.name === cause.file;
    const flag = this.options.firstOf(cause.flags);
    // A workbook's name is followed by its sheet.
    const file = this.files.files.find(({ name }) => `${cause.file},`.startsWith(`${name},`));
    if (inSettings) {
      this.editor.mark(cause.line);
    }
    const controls = showError(
      this.inputs,
      inSettings
        ? "settings"
        : flag || (file ? `file ${file.name}` : cause.code === "file_not_given" && "files"),
      error,
    );
    if (controls && controls.length > 0) {
      controls[0].focus();
    }
  }
}
