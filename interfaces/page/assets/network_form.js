// What makes a tube part of a network: its count, its end and its branches.

import { button, errorPlace, html, select, textInput } from "./dom.js";

/** A key whose value is the default is left out of the file. */
function setKey(table, key, value, usual) {
  table[key] = value;
  if (value === usual) {
    delete table[key];
  }
}

/** `extend` is only for the last tube of a branch. */
export function networkRow({ tube, place, title, isLast }, editor, { addBranch, extend }) {
  const count = textInput(String(tube.count || 1), {
    id: `${place}.count`,
    "aria-label": `${title}: how many side by side`,
    oninput: () => {
      // Anything but a number is left for the server to judge.
      setKey(tube, "count", /^\s*\d+\s*$/.test(count.value) ? Number(count.value) : count.value, 1);
      editor.changed();
    },
  });
  const end = select(
    [
      ["closed", "closed end"],
      ["matched", "matched end"],
    ],
    tube.end || "closed",
    {
      id: `${place}.end`,
      "aria-label": `${title}: its end`,
      oninput: () => {
        setKey(tube, "end", end.value, "closed");
        editor.changed();
      },
    },
  );
  return [
    html(
      "div",
      { class: "row network" },
      count,
      html("label", { for: count.id }, "side by side"),
      isLast && end,
      button("Add a branch", addBranch, { class: "quiet", id: `${place}.add-branch` }),
      extend && button("Extend", extend, { class: "quiet", title: "Add a tube to this branch" }),
    ),
    errorPlace(`${place}.count`, count),
  ];
}
