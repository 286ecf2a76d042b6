// Files that the user brings and takes away.

import { button, html } from "./dom.js";

export const MAX_SETTINGS_SIZE = 4 << 20; // bytes, as the library's max_settings_size

const named = (list) => [...list].map((blob) => ({ name: blob.name, blob }));

/** A button that opens the browser's chooser, and passes the files to `take`. */
export function chooser(label, take, attributes = {}) {
  const input = html("input", { type: "file", hidden: true, ...attributes });
  input.addEventListener("change", () => {
    take(named(input.files));
    input.value = "";
  });
  return [button(label, () => input.click()), input];
}

/** Lets files be dropped anywhere on an element. */
export function acceptDrops(element, take) {
  const mark = (over) => (event) => {
    if (event.dataTransfer.types.includes("Files")) {
      event.preventDefault();
      element.classList.toggle("dragging", over);
    }
  };
  element.addEventListener("dragover", mark(true));
  element.addEventListener("dragleave", mark(false));
  element.addEventListener("drop", mark(false));
  element.addEventListener("drop", (event) => take(named(event.dataTransfer.files)));
}

/** A browser refuses a file that has changed on disk since it was chosen, so copies are used. */
export async function copiesOf(files, maxSize) {
  const origin = `as it was on ${new Date().toLocaleString()}`;
  const [copies, problems] = [[], []];
  for (const file of files) {
    try {
      if (file.blob.size > maxSize) {
        problems.push(`${file.name} is over ${maxSize >> 20} MiB; run the job in a terminal.`);
      } else if (copies.some(({ name }) => name === file.name)) {
        problems.push(`A second ${file.name} was not taken; give it another name.`);
      } else {
        copies.push({ origin, ...file, blob: new Blob([await file.blob.arrayBuffer()]) });
      }
    } catch (error) {
      problems.push(`${file.name} cannot be read; is it a folder?`);
    }
  }
  return { copies, problem: problems.join(" ") };
}

export function download({ name, blob }) {
  const href = URL.createObjectURL(new Blob([blob], { type: "application/octet-stream" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** UTF-8, UTF-16 with its mark, or else Windows-1252. */
export async function textOf(blob) {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  const wide = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.slice(0, 2).join()];
  try {
    return new TextDecoder(wide || "utf-8", { fatal: true }).decode(bytes);
  } catch (error) {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** A report in a frame that runs no script, and is as high as the report. */
export async function reportFrame({ name, blob }) {
  const frame = html("iframe", {
    title: name,
    sandbox: "allow-same-origin",
    srcdoc: await blob.text(),
  });
  frame.addEventListener("load", () => {
    const page = frame.contentDocument.documentElement;
    // In a frame, the links of its contents would lead to this page's address.
    page.addEventListener("click", (event) => {
      const link = event.target.closest("a");
      if (link) {
        event.preventDefault();
        page.querySelector(link.getAttribute("href")).scrollIntoView();
      }
    });
    new ResizeObserver(() =>
      requestAnimationFrame(() => {
        frame.style.height = `${page.offsetHeight + 4}px`;
      }),
    ).observe(page);
  });
  return frame;
}
