// Shows each error of a line at the field that it is about.

import { showError } from "./dom.js";

/** At the field of its key, or of the nearest key above it. Returns that field's controls. */
export function showAtKey({ key, words }, roots) {
  const above = (place) =>
    place.slice(0, Math.max(place.lastIndexOf("."), place.lastIndexOf("["), 0));
  for (let place = key; place; place = above(place)) {
    for (const root of roots) {
      const controls = showError(root, place, words);
      if (controls) {
        return controls;
      }
    }
  }
  return null;
}
