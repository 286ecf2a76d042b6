// The plan for a design: what is free, the goal and the constraints.

import { errorPlace, field, html, select, textInput } from "./dom.js";
import { dimensionsOf, fieldsOf, quantities, tubesOf } from "./rig.js";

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

/** A choice has a unit of its own, so that its sizes keep their meaning when the line changes. */
function choiceRow(line, j, key) {
  const title = `Tube ${j + 1} ${quantities[key].label.toLowerCase()}`;
  const { tube, place: owner } = tubesOf(line.rig.tube)[j];
  const place = `${owner}.${key}`;
  const current = () => fieldsOf(tube, key);
  const choice = line.choices[j][key] || (line.choices[j][key] = { mode: "", text: "" });
  const named = (part, words) => ({ id: `${place}.${part}`, "aria-label": `${title}${words}` });
  // The errors of readings or of a fit are no tolerances of a part that is still to be made.
  const derived = current().number === null;
  const mode = select(modes, choice.mode, {
    disabled: derived,
    ...named("mode", " in the design"),
  });
  const sizes = textInput(choice.text, named("sizes", ": the allowed sizes"));
  const unit = select(
    quantities[key].units,
    choice.unit || current().unit,
    named("sizes-unit", ": their unit"),
  );
  const update = () => {
    if (!choice.mode && !sizes.value && quantities[key].units.includes(current().unit)) {
      unit.value = current().unit;
    }
    Object.assign(choice, { mode: mode.value, text: sizes.value, unit: unit.value });
    Object.assign(sizes, {
      disabled: !mode.value,
      placeholder: derived ? "make it editable first" : samples[mode.value],
    });
    unit.hidden = !mode.value;
  };
  update();
  return html(
    "div",
    { class: "choice", oninput: update },
    html("label", { for: mode.id }, title),
    mode,
    html("div", { class: "sizes" }, sizes, unit),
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
      "The band is that of “Flat to”. A free dimension keeps its limits above as tolerances.",
    ),
    ...tubesOf(line.rig.tube).flatMap(({ tube }, j) =>
      dimensionsOf(tube).map((key) => choiceRow(line, j, key)),
    ),
    html(
      "div",
      { class: "fields" },
      field("Goal", select(goals, line.plan.goal || "flattest", bound("goal")), "design.goal"),
      limit("Total length [mm]", "total_length"),
      limit("Most off linear phase [°]", "phase_limit"),
      limit("Least amplitude", "least_amplitude"),
    ),
  ];
}
