// Finds the place in the settings that one of the server's messages is about.

import { showError } from "./dom.js";

/** Splits "rig.toml, line 3, tube[1].radius: cause". Null for a message about anything else. */
export function placeIn(name, message) {
  const found =
    message.startsWith(name) &&
    /^(?:, line (\d+)(?:, (.*?))?)?: (.*)$/.exec(message.slice(name.length));
  return found ? { line: Number(found[1] || 0), key: found[2] || "", cause: found[3] } : null;
}

/** Shows a message at the field of its key, or of the nearest key above it, if there is one. */
export function showAtKey(message, name, roots) {
  const { key, cause } = placeIn(name, message) || {
    key: message.split(": ")[0],
    cause: message.replace(/^\w+: /, ""),
  };
  const above = (place) =>
    place.slice(0, Math.max(place.lastIndexOf("."), place.lastIndexOf("["), 0));
  for (let place = key; place; place = above(place)) {
    if (roots.some((root) => showError(root, place, cause))) {
      return true;
    }
  }
  return false;
}
