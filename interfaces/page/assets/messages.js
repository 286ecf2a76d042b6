// Finds all errors of a line, and shows each at the field that it is about.

import { ask } from "./api.js";
import { showError } from "./dom.js";
import { copyOf, rigFile, tubesOf } from "./rig.js";
import { isTable } from "./toml.js";

const MOST_ERRORS = 30;

/** Values that the server accepts, to stand for faulty ones while it looks for further errors. */
const sound = {
  pressure: 1e5,
  temperature: 293,
  length: 0.1,
  radius: 5e-4,
  inner_diameter: 1e-3,
  volume: 1e-9,
};

/** Takes the fault at this key out of the request or the rig. Tells whether it could. */
function mend(request, rig, key) {
  if (key in request) {
    request[key] = "100 Hz";
    return true;
  }
  const owners = [{ tube: rig.ambient, place: "ambient" }, ...tubesOf(rig.tube)];
  const found = owners.reverse().find(({ place }) => key.startsWith(`${place}.`));
  if (!found) {
    return false;
  }
  const owner = found.tube;
  const [name, part] = key.slice(found.place.length + 1).split(".");
  if (name in sound && isTable(owner[name]) && part && part !== "value") {
    return delete owner[name][part];
  }
  if (name in sound) {
    owner[name] = isTable(owner[name]) ? { ...owner[name], value: sound[name] } : sound[name];
    return true;
  }
  return delete owner[name];
}

/**
 * The server's reply about a line. The library stops at the first error, so a copy is mended and
 * sent again, until `causes` has them all.
 */
export async function askAbout(line, frequencies, waiting) {
  const [request, rig] = [{ ...frequencies }, copyOf(line.rig)];
  const send = () =>
    ask("line", { ...request, name: "rig.toml" }, [rigFile({ name: "rig", rig })], { waiting });
  const first = await send();
  const causes = [];
  let reply = first;
  while (reply.error && causes.length < MOST_ERRORS) {
    const { cause, error } = reply;
    if (causes.some(({ key }) => key === cause.key)) {
      break;
    }
    causes.push({ ...cause, text: error });
    reply = mend(request, rig, cause.key) ? await send() : {};
  }
  return { shown: first.error ? null : first, causes };
}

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
