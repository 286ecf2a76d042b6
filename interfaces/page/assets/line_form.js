// The fields of a line: its gas and its tubes.

import { brief, button, errorPlace, html, select, textInput } from "./dom.js";
import { networkRow } from "./network_form.js";
import {
  branchesOf,
  dimensionsOf,
  exchange,
  fieldsOf,
  quantities,
  setQuantity,
  split,
  tubesOf,
  withUnit,
} from "./rig.js";
import { TYPED, isTable, valueText } from "./toml.js";

const gases = ["air", "nitrogen", "argon", "helium", ["carbon_dioxide", "carbon dioxide"]];

const inWords = (table) =>
  Object.entries(table)
    .map(([key, value]) => `${key} = ${valueText(value)}`)
    .join(", ");

/** A quantity from readings or from a fit has no number to edit, until it is made a plain one. */
function derivedNote(owner, key, rest, evaluated, editor) {
  const { units, perSi } = quantities[key];
  const plain = () => {
    const [value, limit] = evaluated()[key].map((each) => each * (perSi || 1));
    return {
      number: brief(value, 7),
      unit: units[perSi ? 1 : 0],
      bias: limit > 0 ? brief(limit) : "",
    };
  };
  const replace = () => {
    if (evaluated()) {
      editor.note("The value has lost its correlations and degrees of freedom.");
      setQuantity(owner, key, { ...plain(), precision: "", rest: {} });
      editor.rebuild();
    }
  };
  const figure = html("b", { class: "derived" });
  figure.addEventListener("show", () => {
    const { number, unit, bias } = evaluated() ? plain() : {};
    figure.textContent = number
      ? `${brief(Number(number), 6)}${bias && ` ± ${bias}`} ${unit} `
      : "";
  });
  return [
    figure,
    "correlated" in rest ? "from [correlated] " : `from ${inWords(rest)} `,
    button("Make it editable", replace, {
      class: "quiet",
      title: "Its U95 becomes a bias; its correlations and degrees of freedom are lost",
    }),
  ];
}

/** `place` is the owner's key in the file, and `title` its name for a screen reader. */
function quantityRow(
  { owner, place, title, evaluated },
  key,
  editor,
  label = quantities[key].label,
) {
  const fields = fieldsOf(owner, key);
  const derived = fields.number === null;
  const attributes = (part) => ({
    id: `${place}.${key}.${part}`,
    "aria-label": `${title} ${quantities[key].label.toLowerCase()}, ${part}`,
    disabled:
      fields[part] === null || (derived && (part === "unit" || "correlated" in fields.rest)),
    oninput: (event) => {
      fields[part] = event.target.value;
      setQuantity(owner, key, fields);
      editor.changed();
    },
  });
  const [number, bias, precision] = ["number", "bias", "precision"].map((part) =>
    textInput(fields[part] || "", {
      placeholder: part === "number" && key === "volume" && !derived ? "none" : "",
      ...attributes(part),
    }),
  );
  const unit = select(quantities[key].units, fields.unit, attributes("unit"));
  // A unit that was typed behind the value moves to its own box. The limits keep the old one.
  number.addEventListener("change", () => {
    const typed = split(number.value, fields.unit);
    if (quantities[key].units.includes(typed.unit) && typed.unit !== fields.unit) {
      for (const [part, control] of Object.entries({ bias, precision })) {
        fields[part] = fields[part] && withUnit(fields[part], fields.unit);
        control.value = fields[part] || "";
      }
      Object.assign(fields, typed);
      number.value = typed.number;
      unit.value = typed.unit;
      setQuantity(owner, key, fields);
      editor.changed();
    }
  });
  return html(
    "div",
    { class: "quantity" },
    typeof label === "string" ? html("label", { for: number.id }, label) : label,
    !(derived && "correlated" in fields.rest) && [number, unit, bias, precision],
    html(
      "p",
      { class: "hint" },
      derived
        ? derivedNote(owner, key, fields.rest, evaluated, editor)
        : Object.keys(fields.rest).length > 0 && `Also ${inWords(fields.rest)}`,
    ),
    errorPlace(`${place}.${key}`, number),
    errorPlace(`${place}.${key}.bias`, bias),
    errorPlace(`${place}.${key}.precision`, precision),
  );
}

function gasPart(line, editor) {
  const { ambient } = line.rig;
  const part = {
    owner: ambient,
    place: "ambient",
    title: "Gas",
    evaluated: () => line.shown && line.shown.ambient,
  };
  const kind = select(gases, isTable(ambient.gas) ? "as in the file" : ambient.gas || "air", {
    "aria-label": "Gas",
    style: "width: auto",
    disabled: isTable(ambient.gas),
    oninput: () => {
      ambient.gas = kind.value;
      editor.changed();
    },
  });
  return html(
    "div",
    { class: "part" },
    html("div", { class: "row" }, html("h2", {}, "Gas"), kind),
    html(
      "div",
      { class: "quantity heads", "aria-hidden": "true" },
      ["", "value", "unit", "± bias", "± precision"].map((each) => html("span", {}, each)),
    ),
    quantityRow(part, "pressure", editor),
    quantityRow(part, "temperature", editor),
    errorPlace("ambient"),
  );
}

/** What stays at the end of a chain, such as the volume of the transducer. */
const endKeys = ["volume", "diaphragm_factor", "polytropic_index", "wall_area", "end"];

/** Changes a chain. Each tube keeps its choices. `change` may return the tube to go to. */
function restructure(line, chain, editor, change, field = "length.number") {
  const choices = new Map(tubesOf(line.rig.tube).map(({ tube }, j) => [tube, line.choices[j]]));
  const oldLast = chain[chain.length - 1];
  const target = change();
  const last = chain[chain.length - 1];
  if (last && last !== oldLast) {
    choices.set(last, choices.get(last) || {});
    endKeys.forEach((key) => exchange([oldLast, key], [last, key]));
    exchange([choices.get(oldLast), "volume"], [choices.get(last), "volume"]);
  }
  const all = tubesOf(line.rig.tube);
  line.choices = all.map(({ tube }) => choices.get(tube) || {});
  const found = all.find(({ tube }) => tube === target);
  editor.rebuild(found ? `${found.place}.${field}` : "add-tube");
}

const newTube = () => ({ length: "100 mm", radius: "0.5 mm" });

function extend(chain) {
  chain.push(newTube());
  return chain[chain.length - 1];
}

function setBranches(tube, chains) {
  tube.branch = chains.length === 1 ? chains[0] : chains;
  if (chains.length === 0) {
    delete tube.branch;
  }
}

function tubePart(line, all, j, editor) {
  const { tube, chain, index, feeder, place } = all[j];
  const title = `Tube ${j + 1}`;
  const part = { owner: tube, place, title, evaluated: () => line.shown && line.shown.tubes[j] };
  const [length, bore, volume] = dimensionsOf(tube);
  const isLast = index === chain.length - 1;
  const edit = (change, field) => () => restructure(line, chain, editor, change, field);
  const swap = (other) =>
    edit(() => {
      [chain[index], chain[other]] = [chain[other], tube];
      return tube;
    });
  const chainsOf = (owner) => branchesOf(owner, "").map(([each]) => each);
  const remove = edit(() => {
    const replaces = isLast && index > 0 && "volume" in chain[index - 1];
    const also = replaces ? " The volume at the end has replaced that of the tube before it." : "";
    editor.note(`${title} was removed.${also}`);
    chain.splice(index, 1);
    if (feeder) {
      setBranches(
        feeder,
        chainsOf(feeder).filter((each) => each.length > 0),
      );
    }
  });
  const addBranch = edit(() => {
    const added = newTube();
    setBranches(tube, [...chainsOf(tube), [added]]);
    return added;
  });
  // A fit's results are named after the numbers of their tubes.
  const isFitted = all.some((each) =>
    dimensionsOf(each.tube).some((key) => "correlated" in fieldsOf(each.tube, key).rest),
  );
  const action = (sign, words, act, disabled) =>
    button(sign, act, {
      class: "quiet",
      "aria-label": `${title}: ${words}`,
      title: isFitted ? "Make the fitted values editable first" : words,
      disabled: disabled || isFitted,
    });
  const boreKind = select(
    [
      ["radius", "Radius"],
      ["inner_diameter", "Diameter"],
    ],
    bore,
    {
      id: `${place}.bore`,
      "aria-label": `${title}: what its bore is given as`,
      // Readings and fits are of the one or the other.
      disabled: fieldsOf(tube, bore).number === null,
      oninput: edit(() => {
        const change = bore === "radius" ? "diameter, which halves" : "radius, which doubles";
        editor.note(`${title}: the same number is now its ${change} the bore.`);
        [tube, line.choices[j]].forEach((each) => exchange([each, bore], [each, boreKind.value]));
        return tube;
      }, "bore"),
    },
  );
  const shown = [TYPED, length, bore, volume, "count", "branch", ...(isLast ? ["end"] : [])];
  const others = Object.entries(tube).filter(([key]) => !shown.includes(key));
  const origin = feeder && `, a branch of ${all.findIndex((each) => each.tube === feeder) + 1}`;
  return html(
    "div",
    { class: "part" },
    html(
      "div",
      { class: "row" },
      html("h2", {}, title + (origin || "")),
      action("↑", "move towards the tap", swap(index - 1), index === 0),
      action("↓", "move towards the transducer", swap(index + 1), isLast),
      action("✕", "remove", remove, !feeder && chain.length === 1),
    ),
    quantityRow(part, length, editor),
    quantityRow(part, bore, editor, boreKind),
    quantityRow(part, volume, editor),
    networkRow({ tube, place, title, isLast }, editor, {
      addBranch,
      extend: feeder && isLast && edit(() => extend(chain)),
    }),
    html(
      "p",
      { class: "hint" },
      others.length > 0 && `Also ${inWords(Object.fromEntries(others))}`,
    ),
    errorPlace(place),
  );
}

/** Fills in the values that only the server can work out, once it has. */
export function showDerived(form) {
  form.querySelectorAll(".derived").forEach((each) => each.dispatchEvent(new Event("show")));
}

/**
 * `editor` has changed(), for a new value; rebuild(id to focus), for a new form; and note(words),
 * before a change that can be undone.
 */
export function lineForm(line, editor) {
  const addTube = () => restructure(line, line.rig.tube, editor, () => extend(line.rig.tube));
  const all = tubesOf(line.rig.tube);
  const kept = Object.keys(line.rig).filter(
    (key) => !["ambient", "tube", "version", "end_corrections"].includes(key),
  );
  const ends = html("input", {
    type: "checkbox",
    id: "end_corrections",
    checked: line.rig.end_corrections === true,
    oninput: () => {
      delete line.rig.end_corrections;
      Object.assign(line.rig, ends.checked ? { end_corrections: true } : {});
      editor.changed();
    },
  });
  return [
    gasPart(line, editor),
    ...all.map((each, j) => tubePart(line, all, j, editor)),
    html(
      "div",
      { class: "row actions" },
      button("Add a tube", addTube, { id: "add-tube" }),
      html("span", { class: "hint grow" }, "Limits are at 95 %, in the value's unit or in %."),
    ),
    html("label", { class: "row network" }, ends, "End corrections, for short tubes and pinholes"),
    html(
      "p",
      { class: "hint" },
      kept.length > 0 &&
        `Also in use, and saved with the line: ${kept.map((key) => `[${key}]`).join(", ")}.`,
    ),
  ];
}
