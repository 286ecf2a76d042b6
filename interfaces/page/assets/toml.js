// Writes settings as TOML. The server reads them, so the page needs no parser.

/** The key under which a table holds the texts of its fields. It is never written. */
export const TYPED = "";

const entriesOf = (table) => Object.entries(table).filter(([key]) => key !== TYPED);

export function isTable(value) {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function keyText(key) {
  return /^\w+$/.test(key) ? key : JSON.stringify(key);
}

const assignment = ([key, value]) => `${keyText(key)} = ${valueText(value)}`;

export function valueText(value) {
  if (Array.isArray(value)) {
    return `[${value.map(valueText).join(", ")}]`;
  }
  if (isTable(value)) {
    return `{ ${entriesOf(value).map(assignment).join(", ")} }`;
  }
  // A whole number of TOML has only 64 bits.
  return typeof value === "number" && Math.abs(value) > 1e15
    ? value.toExponential()
    : JSON.stringify(value);
}

/** The tables of the root become sections, and all within them is inline. */
export function toToml(settings) {
  const lines = (table) =>
    entriesOf(table)
      .map((each) => `${assignment(each)}\n`)
      .join("");
  let values = "";
  let sections = "";
  for (const [key, value] of Object.entries(settings)) {
    if (isTable(value)) {
      sections += `\n[${keyText(key)}]\n${lines(value)}`;
    } else if (Array.isArray(value) && value.length > 0 && value.every(isTable)) {
      sections += value.map((each) => `\n[[${keyText(key)}]]\n${lines(each)}`).join("");
    } else {
      values += lines({ [key]: value });
    }
  }
  return (values + sections).trimStart();
}
