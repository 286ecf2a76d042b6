// Builds elements. Text goes in as text nodes only, so that nothing a user wrote becomes markup.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) {
      node.addEventListener(name.slice(2), value);
    } else if (value !== false && value !== undefined) {
      node.setAttribute(name, value === true ? "" : value);
    }
  }
  node.append(...children.flat(Infinity).filter((each) => each || each === 0));
  return node;
}

export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(label, onclick, attributes = {}) {
  return html("button", { type: "button", onclick, ...attributes }, label);
}

/** `options` are texts, or pairs of a value and its text. */
export function select(options, chosen, attributes = {}) {
  const pairs = options.map((each) => (Array.isArray(each) ? each : [each, each]));
  if (!pairs.some(([value]) => value === chosen)) {
    pairs.push([chosen, chosen]);
  }
  return html(
    "select",
    attributes,
    pairs.map(([value, text]) => html("option", { value, selected: value === chosen }, text)),
  );
}

export function textInput(value, attributes = {}) {
  return html("input", { value, autocomplete: "off", spellcheck: "false", ...attributes });
}

let identities = 0;

/** The place under some controls where their error shows. `key` is what messages call them. */
export function errorPlace(key, ...controls) {
  const place = html("p", {
    class: "error",
    id: `error-${++identities}`,
    role: "alert",
    "data-key": key,
  });
  controls.forEach((each) => each.setAttribute("aria-describedby", place.id));
  return place;
}

export function field(label, control, key, hint = "") {
  control.id = control.id || `field-${++identities}`;
  return html(
    "div",
    { class: "field" },
    html("label", { for: control.id }, label),
    control,
    html("p", { class: "hint" }, hint),
    errorPlace(key, control),
  );
}

export function clearErrors(root) {
  root.querySelectorAll(".error").forEach((each) => each.replaceChildren());
  root.querySelectorAll("[aria-invalid]").forEach((each) => each.removeAttribute("aria-invalid"));
}

/** Shows a message at the place with this key, if there is one. Returns the controls there. */
export function showError(root, key, message) {
  const place = [...root.querySelectorAll("[data-key]")].find((each) => each.dataset.key === key);
  if (!place) {
    return null;
  }
  place.textContent = message;
  const folded = place.closest("details");
  if (folded) {
    folded.open = true;
  }
  const controls = [...root.querySelectorAll(`[aria-describedby=${place.id}]`)];
  controls.forEach((each) => each.setAttribute("aria-invalid", "true"));
  return controls;
}

/** "value ± limit", to two digits of the limit. */
export function withLimit(value, limit) {
  if (!(limit > 1e-12)) {
    return brief(value, 5);
  }
  const decimals = Math.max(1 - Math.floor(Math.log10(Number(limit.toPrecision(2)))), 0);
  return `${value.toFixed(decimals)} ± ${limit.toFixed(decimals)}`;
}

/** So many significant digits, without trailing zeros. */
export function brief(number, digits = 3) {
  const rounded = Number(number.toPrecision(digits));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}
