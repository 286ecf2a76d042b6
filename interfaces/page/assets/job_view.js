// One subcommand: its settings, files and options on the left, and what a run gave on the right.

import { ask, example } from "./api.js";
import { button, clearErrors, html, showError } from "./dom.js";
import { examples } from "./examples.js";
import { DATA, FileList, NAMED, SETTINGS } from "./file_list.js";
import { MAX_SETTINGS_SIZE, acceptDrops, copiesOf, textOf } from "./files.js";
import { JobResults } from "./job_results.js";
import { OptionForm } from "./option_form.js";
import { EXAMPLE, FOLLOWING, OWN, SettingsEditor, noSettings } from "./settings_editor.js";
import { Undo } from "./undo.js";

/** A name that starts with a hyphen would be taken for a flag. */
const asArgument = ({ name }) => (name.startsWith("-") ? `./${name}` : name);

export const fileFlagsOf = (job) =>
  job.options.filter(({ type }) => type === "FILE").map(({ name }) => name);

export class JobView {
  /**
   * `job` is from the server's list. The `page` has the store, maxSize, the `uses` of a result,
   * pass(file, use), and editedRig(), which gives the settings of the line in the editor.
   */
  constructor(job, page) {
    const start = examples[job.name] || {};
    const places = job.options.filter(({ name }) => !name.startsWith("--"));
    const [data, moreData] = places.slice(job.takes_settings ? 1 : 0);
    const changed = () => this.changed();
    Object.assign(this, { job, page, start, data, changes: 0 });
    this.undo = new Undo(this, page.store, job.name);
    this.editor =
      job.takes_settings &&
      new SettingsEditor({
        changed,
        follow: start.takesRig && (() => this.follow()),
        leaving: () => this.undo.note("These settings no longer follow the line editor."),
      });
    this.fileFlags = fileFlagsOf(job);
    this.files = new FileList({
      roles: [
        ...(data ? [[DATA, `the ${data.name.toLowerCase()}`]] : []),
        ...this.fileFlags.map((flag) => [flag, flag.slice(2).replace(/-/g, " ")]),
        [NAMED, this.editor ? "if the settings name it" : "set aside"],
        ...(this.editor ? [[SETTINGS, "the settings"]] : []),
      ],
      several: Boolean(moreData),
      take: (files) => this.take(files),
      makeSettings: (file) => this.take([file], SETTINGS),
      removing: ({ name }) => this.undo.note(`${name} was removed.`),
      changed,
    });
    this.usualOptions = { ...start.values, ...start.options, "--csv": `${job.name}_table.csv` };
    this.options = new OptionForm(job.options, this.usualOptions, changed);
    this.results = new JobResults(page.uses, (file, use) =>
      page.pass({ ...file, origin: `from ${job.name}` }, use),
    );
    this.inputs = html(
      "div",
      { class: "stack" },
      this.makeHead(),
      this.files.element,
      this.editor && this.editor.element,
      this.options.element,
    );
    const onkeydown = (event) =>
      event.key === "Enter" && (event.ctrlKey || event.metaKey) && this.run();
    this.element = html(
      "div",
      { class: "split", onkeydown },
      this.inputs,
      this.results.element,
      this.undo.element,
    );
    acceptDrops(this.element, (files) => this.take(files));
    this.ready = this.resume();
  }

  makeHead() {
    const { name, help, manual } = this.job;
    this.runButton = button("Run", () => this.run(), { class: "primary", title: "Ctrl+Enter" });
    this.cancel = button("Cancel", () => this.running.abort(), { hidden: true });
    this.status = html("span", { class: "hint grow", role: "status" });
    const reset = async () => {
      const state = await this.exampleState();
      this.undo.note("The example has replaced your inputs.");
      this.restore(state);
    };
    return html(
      "section",
      { class: "card" },
      html("h1", {}, help.split(";")[0]),
      html(
        "div",
        { class: "row actions" },
        this.runButton,
        name === "correct" && button("Show what is read", () => this.inspect()),
        this.cancel,
        this.status,
      ),
      html(
        "div",
        { class: "row hint" },
        html("a", { href: manual, target: "_blank" }, `The manual on ${name}`),
        button("Back to the example", reset, { class: "quiet" }),
      ),
    );
  }

  async exampleState() {
    const { settings, data, takesRig } = this.start;
    const text = settings && !takesRig && (await textOf((await example(settings)).blob));
    return {
      settings: takesRig
        ? this.followed()
        : text
          ? { name: settings, text, source: EXAMPLE }
          : noSettings,
      files: data ? [{ ...(await example(data)), role: DATA }] : [],
      options: this.usualOptions,
    };
  }

  followed() {
    return { ...this.page.editedRig(), source: FOLLOWING };
  }

  state() {
    const { editor, files, options } = this;
    return { settings: editor && editor.state(), files: files.files, options: options.values() };
  }

  fill({ settings, files, options }) {
    if (this.editor) {
      this.editor.set(settings);
    }
    this.files.set(files);
    this.options.set(options);
  }

  restore(state) {
    this.fill(state);
    this.changed();
  }

  /** The files are stored apart, so that typing does not write them again. */
  keep() {
    const { files, ...typed } = this.state();
    this.page.store.put(this.job.name, typed);
    if (files !== this.keptFiles) {
      this.page.store.put(`${this.job.name} files`, (this.keptFiles = files));
    }
  }

  keepOutcome(outcome) {
    const { store, version } = this.page;
    store.put(`${this.job.name} outcome`, outcome && { ...outcome, version });
  }

  async resume() {
    const [typed, files, outcome] = await Promise.all(
      ["", " files", " outcome"].map((part) => this.page.store.get(this.job.name + part)),
    );
    this.keptFiles = files;
    await this.undo.resume();
    this.fill(typed ? { ...typed, files: files || [] } : await this.exampleState());
    if (outcome && outcome.version === this.page.version) {
      await this.showOutcome(outcome);
    }
  }

  async enter() {
    await this.ready;
    if (this.editor && this.editor.source === FOLLOWING) {
      const before = this.editor.state().text;
      this.editor.set(this.followed());
      if (this.editor.state().text !== before) {
        this.changed();
      }
    }
  }

  follow() {
    this.undo.note(`The line in the editor has replaced ${this.editor.name}.`);
    this.restore({ ...this.state(), settings: this.followed() });
  }

  /**
   * Unless a `role` is given, one TOML file is the settings. One other file is the data, if the job
   * usually takes some and has none of the user's yet. A file takes the role of its namesake. All
   * else waits for a role.
   */
  async take(given, role) {
    await this.ready;
    clearErrors(this.inputs);
    const { copies, problem } = await copiesOf(given, this.page.maxSize);
    const tomls = copies.filter(({ name }) => (role ? role === SETTINGS : /\.toml$/i.test(name)));
    const others = role ? [] : copies.filter((each) => !tomls.includes(each));
    const settings =
      this.editor && tomls.length === 1 && tomls[0].blob.size <= MAX_SETTINGS_SIZE && tomls[0];
    const text = settings && (await textOf(settings.blob));
    const own = this.files.files.filter((each) => !each.isExample);
    const lacksData = this.start.data && !own.some((each) => each.role === DATA);
    const added = copies
      .filter((each) => each !== settings)
      .map((file) => {
        const namesake = own.find(({ name }) => name === file.name);
        const isData = lacksData && others.length === 1 && file === others[0];
        const usual = namesake ? namesake.role : isData ? DATA : NAMED;
        return { ...file, role: this.fileFlags.includes(role) ? role : usual };
      });
    const goes = (old) =>
      copies.some(({ name }) => name === old.name) ||
      old.role === role ||
      (old.isExample && others.length > 0);
    const lost = this.files.files.filter(
      (each) => goes(each) && (!each.isExample || each.isResult),
    );
    const replaced = [...(settings ? this.editor.files() : []), ...lost];
    if (replaced.length > 0) {
      this.undo.note(`The new files have replaced ${replaced.map(({ name }) => name).join(", ")}.`);
    }
    const state = this.state();
    this.restore({
      ...state,
      settings: settings
        ? { name: settings.name, text, source: settings.isExample ? EXAMPLE : OWN }
        : state.settings,
      files: [...state.files.filter((each) => !goes(each)), ...added],
    });
    showError(this.inputs, "files", problem);
    if (this.job.name === "correct" && added.some((each) => each.role === DATA)) {
      this.inspect();
    }
  }

  changed() {
    this.changes += 1;
    this.keep();
    if (this.results.outdate()) {
      this.keepOutcome(null);
      this.status.textContent = "The inputs have changed; run again.";
    }
  }

  inspect() {
    const data = this.files.withRole(DATA);
    return this.submit(
      ["inspect", ...data.map(asArgument), ...this.options.flags("Reading")],
      data,
      "This is what was read. Run to correct it.",
    );
  }

  run() {
    const settings = this.editor ? this.editor.files() : [];
    const flags = this.fileFlags.flatMap((flag) =>
      this.files.withRole(flag).map(({ name }) => `${flag}=${name}`),
    );
    const places = [...settings, ...this.files.withRole(DATA)].map(asArgument);
    return this.submit(
      [this.job.name, ...places, ...flags, ...this.options.flags()],
      [...this.files.files, ...settings],
      "Done.",
    );
  }

  /** Why these files cannot be sent, if they cannot. */
  obstacle(files) {
    const { data, start, page } = this;
    const needsData = data && (data.required || start.needsData);
    if (needsData && this.files.withRole(DATA).length === 0) {
      return `No file is the ${data.name.toLowerCase()}. Drop one, or give one that role.`;
    }
    return files.reduce((sum, each) => sum + each.blob.size, 0) > page.maxSize - 1e4
      ? `The files pass the limit of ${page.maxSize >> 20} MiB; run the job in a terminal.`
      : "";
  }

  async submit(words, files, done) {
    if (this.running) {
      return;
    }
    clearErrors(this.inputs);
    this.undo.hide();
    if (this.obstacle(files)) {
      showError(this.inputs, "files", this.obstacle(files));
      return;
    }
    const { changes } = this;
    const reply = await this.work([...words, `--html=${words[0]}.html`], files);
    if (!reply) {
      this.status.textContent = "Cancelled.";
    } else if (reply.error) {
      this.showFailure(reply);
    } else {
      const values = Object.entries(this.start.values || {})
        .filter((each) => words.includes(each.join("=")))
        .map((each) => ({ name: each.join(" "), isExample: true }));
      const used = [...files, ...values]
        .filter(({ name }) => !reply.unused.includes(name))
        .map(({ name, isExample, note }) => ({
          name,
          isExample,
          note: note || (isExample && "example"),
        }));
      const outcome = { files: reply.files, used, unused: reply.unused, done };
      this.keep();
      this.keepOutcome(outcome);
      await this.showOutcome(outcome);
      if (changes !== this.changes) {
        this.changed();
      }
    }
  }

  /** The server's reply, or null if the user cancels. */
  async work(words, files) {
    const began = Date.now();
    let toldAt = 0;
    const waiting = (why) => {
      this.status.textContent = why;
      toldAt = Date.now();
    };
    const tell = () => {
      if (Date.now() - toldAt > 2000) {
        this.status.textContent = `Working: ${Math.round((Date.now() - began) / 1000)} s`;
      }
    };
    const setRunning = (running) => {
      this.running = running;
      this.cancel.hidden = !running;
      this.runButton.setAttribute("aria-disabled", String(Boolean(running)));
    };
    tell();
    const clock = setInterval(tell, 1000);
    const ended = this.page.store.risk(`${this.job.name} run`);
    setRunning(new AbortController());
    const { signal } = this.running;
    const reply = await ask("run", { arguments: words }, files, { signal, waiting });
    setRunning(null);
    ended();
    clearInterval(clock);
    return reply;
  }

  async showOutcome(outcome) {
    const { used, unused, done } = outcome;
    await this.results.show(outcome);
    this.files.markUnused(unused);
    const reservations = [
      used.some(({ isExample }) => isExample) && "with example inputs",
      unused.length > 0 && `without ${unused.join(", ")}`,
    ].filter(Boolean);
    this.status.textContent =
      reservations.length > 0 ? `${done.slice(0, -1)}, ${reservations.join(" and ")}.` : done;
    if (this.editor) {
      this.editor.mark([]);
    }
  }

  /** The keys of the places where a cause shows, if that is not in the settings. */
  placesOf({ file, flags, code }) {
    // A workbook's name is followed by its sheet.
    const files = this.files.files.filter(
      ({ name, role }) => `${file},`.startsWith(`${name},`) || flags.includes(role),
    );
    const fields = this.options.among(flags).slice(0, 1);
    const places = [...fields, ...files.map(({ name }) => `file ${name}`)];
    return places.length === 0 && code === "file_not_given" ? ["files"] : places;
  }

  showFailure({ causes, warnings }) {
    causes.sort((a, b) => a.line - b.line);
    this.keepOutcome(null);
    this.status.textContent = "It failed.";
    this.results.showFailure(
      causes.map(({ text }) => text),
      warnings,
    );
    if (this.data && !this.files.withRole(DATA).length && this.files.withRole(NAMED).length > 0) {
      showError(
        this.inputs,
        "files",
        `No file has the role of the ${this.data.name.toLowerCase()}.`,
      );
    }
    const inSettings = causes.filter(({ file }) => this.editor && this.editor.name === file);
    const controls = [
      ...(inSettings.length > 0 ? this.editor.showErrors(inSettings) : []),
      ...causes
        .filter((cause) => !inSettings.includes(cause))
        .flatMap((cause) =>
          this.placesOf(cause).flatMap((key) => showError(this.inputs, key, cause.words) || []),
        ),
    ];
    const first = this.inputs.querySelector(".error:not(:empty)") || this.results.element;
    if (controls.length > 0) {
      controls[0].focus({ preventScroll: true });
    }
    first.scrollIntoView({ block: "nearest" });
  }
}
