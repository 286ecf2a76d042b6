// Shows the view that the address names: #line, or a subcommand such as #reduce.

import { ask, example } from "./api.js";
import { html } from "./dom.js";
import { JobView } from "./job_view.js";
import { LineView } from "./line_view.js";
import { rigFile } from "./rig.js";

async function start() {
  const main = document.querySelector("main");
  const { error, jobs, version, max_size: maxSize } = await ask("jobs");
  if (error) {
    main.replaceChildren(html("p", { class: "error boxed" }, error));
    return;
  }
  document.getElementById("version").textContent = version;
  const line = new LineView();
  await line.open([await example("hemisphere.toml")]);
  const views = new Map([["line", line]]);
  const jobList = html(
    "nav",
    { class: "row job-list", "aria-label": "Jobs" },
    jobs
      .filter(({ name }) => name !== "correct")
      .map(({ name, help }) =>
        html("a", { class: "button chip", href: `#${name}`, title: help }, name),
      ),
  );
  main.replaceChildren(jobList, line.element);

  const show = () => {
    const job = jobs.find(({ name }) => `#${name}` === location.hash);
    const name = job ? job.name : "line";
    if (!views.has(name)) {
      views.set(name, new JobView(job, maxSize, () => rigFile(line.chosen)));
      main.append(views.get(name).element);
    }
    views.forEach((view, key) => {
      view.element.hidden = key !== name;
    });
    jobList.hidden = ["line", "correct"].includes(name);
    if (!jobList.hidden) {
      document.getElementById("jobs-link").hash = name;
    }
    document
      .querySelectorAll("nav a")
      .forEach((link) =>
        link.hash === `#${name}`
          ? link.setAttribute("aria-current", "page")
          : link.removeAttribute("aria-current"),
      );
    document.title = `${name} · aerometry`;
    return job ? views.get(name).enter() : line.draw();
  };
  window.addEventListener("hashchange", show);
  // A file that misses its target would replace the page, and all that was typed.
  ["dragover", "drop"].forEach((kind) =>
    window.addEventListener(
      kind,
      (event) => event.dataTransfer.types.includes("Files") && event.preventDefault(),
    ),
  );
  show();
}

start();
