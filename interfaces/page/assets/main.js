// Shows the view that the address names: #line, or a subcommand such as #reduce.

import { ask } from "./api.js";
import { html } from "./dom.js";
import { JobView, fileFlagsOf } from "./job_view.js";
import { LineView } from "./line_view.js";
import { Store } from "./store.js";

function markLinks(name) {
  for (const link of document.querySelectorAll("nav a")) {
    if (link.hash === `#${name}`) {
      link.setAttribute("aria-current", "page");
    } else {
      link.removeAttribute("aria-current");
    }
  }
}

async function start() {
  const main = document.querySelector("main");
  const warn = (words) => document.getElementById("unkept").replaceChildren(words);
  const store = new Store(warn);
  const waiting = (words) => main.replaceChildren(html("p", { class: "error boxed" }, words));
  const [{ error, jobs, version, max_size: maxSize }] = await Promise.all([
    ask("jobs", {}, [], { waiting }),
    store.open(),
  ]);
  if (error) {
    waiting(error);
    return;
  }
  document.getElementById("version").textContent = version;
  const line = new LineView(store);
  await line.resume();
  const views = new Map([["line", line]]);
  const jobList = html(
    "nav",
    { class: "row job-list", "aria-label": "Jobs" },
    jobs.map(({ name, help }) =>
      html("a", { class: "button chip", href: `#${name}`, title: help }, name),
    ),
  );
  main.replaceChildren(jobList, line.element);

  const page = {
    store,
    version,
    maxSize,
    // A view's name, perhaps with the flag that the file is for.
    uses: [
      ["line", "line"],
      ...jobs.flatMap((job) => [
        [job.name, job.name],
        ...fileFlagsOf(job).map((flag) => [
          `${job.name} ${flag}`,
          `${job.name}, as ${flag.slice(2)}`,
        ]),
      ]),
    ],
    editedRig: () => line.asSettings(),
  };
  const viewOf = (name) => {
    if (!views.has(name)) {
      const job = jobs.find((each) => each.name === name);
      views.set(name, new JobView(job, page));
      main.append(views.get(name).element);
    }
    return views.get(name);
  };
  page.pass = (file, use) => {
    const [name, flag] = use.split(" ");
    location.hash = name;
    viewOf(name).take([file], flag);
  };
  const show = () => {
    const { name } = jobs.find((each) => `#${each.name}` === location.hash) || { name: "line" };
    const shown = viewOf(name);
    views.forEach((view) => {
      view.element.hidden = view !== shown;
    });
    jobList.hidden = name === "line";
    if (!["line", "correct"].includes(name)) {
      document.getElementById("jobs-link").hash = name;
    }
    markLinks(name);
    document.title = `${name} · aerometry`;
    return shown.enter();
  };
  window.addEventListener("hashchange", show);
  // A file that misses its target would replace the page.
  ["dragover", "drop"].forEach((kind) =>
    window.addEventListener(
      kind,
      (event) => event.dataTransfer.types.includes("Files") && event.preventDefault(),
    ),
  );
  show();
}

start();
