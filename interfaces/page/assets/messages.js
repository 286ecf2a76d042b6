// Shows one of the server's errors at the field that it is about.

import { showError } from "./dom.js";

/** At the field of its key, or of the nearest key above it. Tells whether there is one. */
export function showAtKey({ key, words }, roots) {
  const above = (place) =>
    place.slice(0, Math.max(place.lastIndexOf("."), place.lastIndexOf("["), 0));
  for (let place = key; place; place = above(place)) {
    if (roots.some((root) => showError(root, place, words))) {
      return true;
    }
  }
  return false;
}
