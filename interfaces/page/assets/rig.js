// A line in the editor: the settings of its rig file, edited in place so that whatever the editor
// has no field for is kept, and beside them the plan for a design.

import { ask, textFile } from "./api.js";
import { TYPED, isTable, toToml } from "./toml.js";
import { usualUnits } from "./units.js";

/** The first unit is SI, that of a bare number. The second, `perSi` to that, is the usual one. */
export const quantities = {
  pressure: { label: "Pressure", units: usualUnits.pressure, perSi: 1e-3 },
  temperature: { label: "Temperature", units: usualUnits.temperature },
  length: { label: "Length", units: usualUnits.length, perSi: 1e3 },
  radius: { label: "Radius", units: usualUnits.length, perSi: 1e3 },
  inner_diameter: { label: "Diameter", units: usualUnits.length, perSi: 1e3 },
  volume: { label: "Volume", units: usualUnits.volume, perSi: 1e9 },
};

/** The units of the menus, by how they are typed without signs: degC, um, mm3. */
const spellings = new Map(
  Object.values(usualUnits)
    .flat()
    .map((unit) => [unit.replace("°", "deg").replace("µ", "u").replace("³", "3"), unit]),
);
const NUMBER = /^\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*([\p{L}°%].*?)?\s*$/iu;

export const copyOf = (value) => JSON.parse(JSON.stringify(value));

export function dimensionsOf(tube) {
  return ["length", "inner_diameter" in tube ? "inner_diameter" : "radius", "volume"];
}

/** `branch` is a list of tubes, or a list of such lists. Each comes with its key in the file. */
export function branchesOf({ branch }, place) {
  if (!Array.isArray(branch) || branch.length === 0) {
    return [];
  }
  return branch.every(Array.isArray)
    ? branch.map((chain, k) => [chain, `${place}.branch[${k + 1}]`])
    : [[branch, `${place}.branch`]];
}

/** The tubes of a chain and of its branches, in the order of their numbers. */
export function tubesOf(chain, key = "tube", feeder = null) {
  const own = chain.map((tube, index) => ({
    tube,
    chain,
    index,
    feeder,
    place: `${key}[${index + 1}]`,
  }));
  return own.concat(
    own.flatMap((each) =>
      branchesOf(each.tube, each.place).flatMap((branch) => tubesOf(...branch, each.tube)),
    ),
  );
}

/** A bare number gets the unit. Anything else is left for the server to judge. */
export function withUnit(text, unit) {
  const found = NUMBER.exec(text);
  return found && !found[2] ? `${found[1]} ${unit}` : text.trim();
}

export function split(value, bareUnit) {
  const [, number, unit] = NUMBER.exec(String(value)) || [null, String(value), ""];
  return { number, unit: spellings.get(unit) || unit || bareUnit };
}

/** The reverse of withUnit. */
function inUnit(value, unit, bareUnit) {
  const parts = split(value, bareUnit);
  return parts.unit === unit ? parts.number : `${parts.number} ${parts.unit}`;
}

const isPlain = (value) => typeof value !== "object";

/**
 * What the fields of a quantity show: what was typed, or else what the file has. `number` is null
 * if it has no value of its own.
 */
export function fieldsOf(owner, key) {
  if (owner[TYPED] && owner[TYPED][key]) {
    return { ...owner[TYPED][key] };
  }
  const [si, usual] = quantities[key].units;
  const { value, unit: stated, ...rest } = isTable(owner[key]) ? owner[key] : { value: owner[key] };
  const bareUnit = spellings.get(stated) || stated || si;
  const fields =
    value !== undefined
      ? split(value, bareUnit)
      : key in owner
        ? { number: null, unit: bareUnit }
        : { number: "", unit: usual };
  for (const error of ["bias", "precision"]) {
    fields[error] = !(error in rest)
      ? ""
      : isPlain(rest[error])
        ? inUnit(rest[error], fields.unit, si)
        : null;
    if (fields[error] !== null) {
      delete rest[error];
    }
  }
  return { ...fields, rest };
}

/** The reverse of fieldsOf. */
export function setQuantity(owner, key, fields) {
  const { number, unit, bias, precision, rest } = fields;
  owner[TYPED] = { ...owner[TYPED], [key]: { ...fields } };
  const table = number === null ? { ...owner[key] } : { value: withUnit(number, unit), ...rest };
  for (const [error, text] of Object.entries({ bias, precision })) {
    if (text !== null) {
      delete table[error];
      Object.assign(table, text.trim() ? { [error]: withUnit(text, unit) } : {});
    }
  }
  const alone = number !== null && Object.keys(table).length === 1;
  owner[key] = alone ? table.value : table;
  if (key === "volume" && owner[key] === "") {
    delete owner[key];
  }
}

/** Exchanges two entries of two tables, or of one, with their texts. Either may be absent. */
export function exchange([a, keyOfA], [b, keyOfB]) {
  const swap = (first, second) => {
    const moves = [
      [first, keyOfA, second[keyOfB]],
      [second, keyOfB, first[keyOfA]],
    ];
    for (const [table, key, value] of moves) {
      delete table[key];
      Object.assign(table, value === undefined ? {} : { [key]: value });
    }
  };
  swap(a, b);
  swap(...[a, b].map((table) => table[TYPED] || (table[TYPED] = {})));
}

/** Moves the ranges and stock sizes of a design file into the plan, and leaves a size of each. */
function takeChoices(tube) {
  const choices = {};
  for (const key of dimensionsOf(tube)) {
    const mode = ["between", "one_of"].find(
      (each) => isTable(tube[key]) && Array.isArray(tube[key][each]),
    );
    if (mode && tube[key][mode].length > 0) {
      const { [mode]: sizes, unit: stated, ...rest } = tube[key];
      const bareUnit = stated || quantities[key].units[0];
      const [first, last] = [sizes[0], sizes[sizes.length - 1]].map((each) =>
        split(each, bareUnit),
      );
      const number =
        mode === "between" && first.unit === last.unit
          ? Number(((Number(first.number) + Number(last.number)) / 2).toPrecision(3))
          : last.number;
      tube[key] = { value: `${number} ${last.unit}`, ...rest };
      const texts = sizes.map((each) => inUnit(each, last.unit, bareUnit));
      choices[key] = {
        mode,
        unit: last.unit,
        text: texts.join(mode === "between" ? " to " : ", "),
      };
    }
  }
  return choices;
}

/** The line in a rig file or a design file. Throws the server's message. */
export async function openLine(file) {
  const { error, settings } = await ask("open", { name: file.name }, [file]);
  if (error) {
    throw new Error(error);
  }
  const { design = {}, ...rig } = settings;
  if (
    !isTable(rig.ambient) ||
    !Array.isArray(rig.tube) ||
    !tubesOf(rig.tube).every(({ tube }) => isTable(tube)) ||
    "line" in rig ||
    "response" in rig
  ) {
    throw new Error(
      `${file.name}: the editor takes a rig of one line, with [ambient] and [[tube]]. Other rigs can be used under Record.`,
    );
  }
  const plan = {};
  for (const [key, unit] of Object.entries({
    flat_to: "Hz",
    total_length: "m",
    phase_limit: "rad",
    least_amplitude: "",
  })) {
    plan[key] = key in design ? withUnit(String(design[key]), unit).trim() : "";
  }
  return {
    name: file.name.replace(/\.toml$/i, ""),
    isExample: file.isExample,
    isDesign: "design" in settings,
    rig,
    plan: { ...design, ...plan },
    choices: tubesOf(rig.tube).map(({ tube }) => takeChoices(tube)),
  };
}

/** One tube in air, with no uncertainties yet. */
export function newLine() {
  return {
    name: "new line",
    rig: {
      ambient: { pressure: "101.325 kPa", temperature: "293.15 K" },
      tube: [{ length: "500 mm", radius: "0.5 mm" }],
    },
    plan: { flat_to: "", total_length: "", phase_limit: "", least_amplitude: "" },
    choices: [{}],
  };
}

export function fileName(name) {
  return `${name.replace(/[/\\]/g, "_").replace(/^-+/, "") || "rig"}.toml`;
}

export function rigFile({ name, rig }) {
  return textFile(fileName(name), toToml(rig));
}

/** The line with its plan, as `aerometry design` takes it. */
export function designFile(line, flatTo, name = "design") {
  const design = { ...line.plan, flat_to: flatTo };
  design.total_length = withUnit(design.total_length, "mm");
  design.phase_limit = withUnit(design.phase_limit, "deg");
  const rig = copyOf(line.rig);
  tubesOf(rig.tube).forEach(({ tube }, j) =>
    dimensionsOf(tube).forEach((key) => {
      const { mode, text, unit } = line.choices[j][key] || {};
      if (mode) {
        const { value, unit: stated, ...errors } = isTable(tube[key]) ? tube[key] : {};
        // Beside decimal points, every comma parts two sizes; without, "1,5" may be one number.
        const comma = text.includes(".") ? /[,;]/ : /,\s+|;/;
        const sizes = text
          .split(mode === "between" ? /\s+to\s+|\.\./ : comma)
          .filter((each) => each.trim());
        tube[key] = { [mode]: sizes.map((each) => withUnit(each, unit)), ...errors };
      }
    }),
  );
  const stated = Object.fromEntries(Object.entries(design).filter(([, value]) => value !== ""));
  return textFile(fileName(name), toToml({ ...rig, design: stated }));
}
