// Curves with their 95 % bands against frequency.

import { brief, svg, withLimit } from "./dom.js";

const HEIGHT = 290;
const MARGIN = { left: 46, right: 16, top: 8, bottom: 36 };

function ticksOf(low, high, most) {
  const decade = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = [1, 2, 5, 10]
    .map((each) => each * decade)
    .find((each) => (high - low) / each <= most);
  const first = Math.ceil(low / step);
  return Array.from(
    { length: Math.floor(high / step + 1e-9) - first + 1 },
    (_, i) => (first + i) * step,
  );
}

function rangeOf(curves) {
  const ends = (sign) =>
    curves.flatMap(({ y, limit }) => y.map((each, i) => each + sign * limit[i]));
  const [low, high] = [Math.min(...ends(-1)), Math.max(...ends(1))];
  const margin = Math.max(0.05 * (high - low), 1e-6);
  return [low - margin, high + margin];
}

/**
 * `curves` are {x, y, limit, colour, isChosen}. The band up to `flatTo` is shaded, and `marker`
 * is a frequency that a click moves, through pick(frequency). point(row) is told the row of x under
 * the pointer, and null when that leaves.
 */
export function chart(width, { title, curves, level, flatTo, marker, pick, point }) {
  const highest = Math.max(...curves.map(({ x }) => x[x.length - 1]));
  const [low, high] = rangeOf(curves);
  const [left, right, top, bottom] = [
    MARGIN.left,
    width - MARGIN.right,
    MARGIN.top,
    HEIGHT - MARGIN.bottom,
  ];
  const across = (x) => left + (right - left) * Math.min(x / highest, 1);
  const up = (y) => bottom - ((bottom - top) * (y - low)) / (high - low);
  const rule = (x1, y1, x2, y2, stroke, dashes) =>
    svg("line", { x1, y1, x2, y2, stroke, "stroke-dasharray": dashes });
  const label = (x, y, anchor, text) => svg("text", { x, y, "text-anchor": anchor }, text);
  const points = ({ x, y, limit }, sign) =>
    x.map((each, i) => `${across(each).toFixed(1)},${up(y[i] + sign * limit[i]).toFixed(1)}`);
  const fractionAt = (event) => {
    const x = event.clientX - event.currentTarget.getBoundingClientRect().left;
    return Math.min(Math.max((x - left) / (right - left), 0.002), 1);
  };
  const pointer = svg("g", { class: "pointer" });
  const events = {
    onclick: (event) => pick(highest * fractionAt(event)),
    onpointermove: (event) => {
      const { x, y, limit } = curves.find((each) => each.isChosen);
      const row = Math.round(fractionAt(event) * (x.length - 1));
      const words = `${brief(x[row], 5)} Hz: ${withLimit(y[row], limit[row])}`;
      pointer.replaceChildren(
        rule(across(x[row]), top, across(x[row]), bottom, "#8696a3"),
        label(right - 6, top + 15, "end", words),
      );
      point(row);
    },
    onpointerleave: () => {
      pointer.replaceChildren();
      point(null);
    },
  };
  return svg(
    "svg",
    { width, height: HEIGHT, role: "img", "aria-label": `${title} against frequency`, ...events },
    svg("rect", {
      x: left,
      y: top,
      width: across(flatTo) - left,
      height: bottom - top,
      fill: "#f1f5f8",
    }),
    ticksOf(0, highest, width / 80).map((x) => [
      rule(across(x), top, across(x), bottom, "#e1e7ec"),
      label(across(x), bottom + 16, "middle", brief(x, 6)),
    ]),
    ticksOf(low, high, 7).map((y) => [
      rule(left, up(y), right, up(y), y === level ? "#8696a3" : "#e1e7ec"),
      label(left - 6, up(y) + 4, "end", brief(y, 7)),
    ]),
    curves.map((each) =>
      svg("polygon", {
        points: [...points(each, 1), ...points(each, -1).reverse()].join(" "),
        fill: each.colour,
        "fill-opacity": each.isChosen ? 0.22 : 0.1,
      }),
    ),
    curves.map((each) =>
      svg("polyline", {
        points: points(each, 0).join(" "),
        fill: "none",
        stroke: each.colour,
        "stroke-width": each.isChosen ? 2.2 : 1.3,
      }),
    ),
    marker <= highest && rule(across(marker), top, across(marker), bottom, "#1c2730", "4 3"),
    svg("rect", {
      x: left,
      y: top,
      width: right - left,
      height: bottom - top,
      fill: "none",
      stroke: "#8696a3",
    }),
    label((left + right) / 2, HEIGHT - 3, "middle", "Frequency [Hz]"),
    pointer,
  );
}
