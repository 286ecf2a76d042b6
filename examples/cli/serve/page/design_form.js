// The plan for a design: what is free, the goal and the constraints.

import { errorPlace, field, html, select, textInput } from "./dom.js";
import { dimensionsOf, quantities } from "./rig.js";

const modes = [
  ["", "fixed"],
  ["between", "range"],
  ["one_of", "stock"],
];
const goals = [
  ["flattest", "Flattest"],
  ["robust", "Flattest in tolerance"],
  ["least_uncertainty", "Least uncertain"],
];
const samples = { "": "", between: "10 to 480", one_of: "0.25, 0.5, 0.75" };

function choiceRow(choices, j, key) {
  const title = `Tube ${j + 1} ${quantities[key].label.toLowerCase()}`;
  const place = `tube[${j + 1}].${key}`;
  const choice = choices[key] || (choices[key] = { mode: "", text: "" });
  const sizes = textInput(choice.text, {
    id: `${place}.sizes`,
    "aria-label": `${title}: the allowed sizes`,
  });
  const mode = select(modes, choice.mode, {
    id: `${place}.mode`,
    "aria-label": `${title} in the design`,
  });
  const update = () => {
    Object.assign(choice, { mode: mode.value, text: sizes.value });
    Object.assign(sizes, { disabled: !mode.value, placeholder: samples[mode.value] });
  };
  update();
  return html(
    "div",
    { class: "choice", oninput: update },
    html("label", { for: mode.id }, title),
    mode,
    sizes,
    errorPlace(`${place}.between`, sizes),
  );
}

export function designForm(line) {
  const bound = (key) => ({
    id: `design.${key}`,
    oninput: (event) => {
      line.plan[key] = event.target.value;
    },
  });
  const limit = (label, key) =>
    field(label, textInput(line.plan[key], { placeholder: "any", ...bound(key) }), `design.${key}`);
  return [
    html(
      "p",
      { class: "hint" },
      "The band is that of “Flat to”. Sizes are in the unit of their field above, and keep its limits as tolerances.",
    ),
    ...line.rig.tube.flatMap((tube, j) =>
      dimensionsOf(tube).map((key) => choiceRow(line.choices[j], j, key)),
    ),
    html(
      "div",
      { class: "fields" },
      field("Goal", select(goals, line.plan.goal || "flattest", bound("goal")), "design.goal"),
      limit("Total length [mm]", "total_length"),
      limit("Most off linear phase [°]", "phase_limit"),
    ),
  ];
}
