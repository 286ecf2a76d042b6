// A section through the line. Bores are to one scale; lengths are not, so that a short tube shows.

import { brief, svg } from "./dom.js";
import { tubesOf } from "./rig.js";

const HEIGHT = 116;
const AXIS = 50;
const WALL = "#3d4d5a";

const BRANCH_ROW = 44;

const text = (x, y, words, anchor = "middle") =>
  svg("text", { x, y, "text-anchor": anchor }, words);

const sizesOf = ({ length, radius, count }) => [
  `${count > 1 ? `${count} × ` : ""}${brief(1e3 * length[0], 4)} mm`,
  `R ${brief(1e3 * radius[0])}`,
];

/** Each branch has a row below the line, and runs towards the side that has more room. */
function branches(all, ends, width, colour, choose) {
  let y = HEIGHT + 14 - BRANCH_ROW;
  let x = 0;
  let step = 0;
  return all.map((each, j) => {
    if (!each.feeder) {
      return null;
    }
    const joint = ends[all.findIndex(({ tube }) => tube === each.feeder)];
    if (each.index === 0) {
      [x, y] = [joint.x, y + BRANCH_ROW];
      const room = Math.max(x, width - x) - 40;
      step = (x > width / 2 ? -1 : 1) * Math.min(170, room / each.chain.length);
    }
    const [from, sizes] = [x, sizesOf(each).join(", ")];
    x += step;
    ends[j] = { x, y };
    const d = each.index === 0 ? `M${from} ${joint.y}V${y}H${x}` : `M${from} ${y}H${x}`;
    const side = Math.sign(step);
    return svg(
      "g",
      { style: "cursor: pointer", onclick: () => choose(j) },
      svg("title", {}, `Tube ${j + 1}: ${sizes} mm`),
      svg("path", { d, stroke: WALL, "stroke-width": 8, fill: "none" }),
      svg("path", { d, stroke: "white", "stroke-width": 4, fill: "none" }),
      svg("path", { d, stroke: colour, "stroke-opacity": 0.22, "stroke-width": 4, fill: "none" }),
      each.matched
        ? text(x + 12 * side, y + 4, "∞")
        : svg("path", { d: `M${x} ${y - 7}v14`, stroke: WALL, "stroke-width": 2 }),
      each.volume[0] > 0 && svg("circle", { cx: x - 8 * side, cy: y, r: 8, fill: WALL }),
      text(from + step / 2, y + 20, Math.abs(step) > 140 ? `${j + 1}: ${sizes} mm` : `${j + 1}`),
    );
  });
}

/** `shown` is the server's, in SI. A click on a tube calls choose(its index). */
export function drawing(width, shown, colour, choose) {
  const all = tubesOf(shown.shape).map((each, j) => ({ ...each, ...each.tube, ...shown.tubes[j] }));
  const tubes = all.slice(0, shown.shape.length);
  const ends = [];
  const [start, end] = [30, width - 46];
  const largest = (key) => Math.max(...tubes.map((tube) => tube[key][0]));
  const chambers = tubes.map(({ volume }) =>
    volume[0] > 0 ? Math.min(26, (end - start) / 3 / tubes.length) : 0,
  );
  const weights = tubes.map(({ length }) => 0.35 + length[0] / largest("length"));
  const sum = (list) => list.reduce((a, b) => a + b);
  const scale = (end - start - sum(chambers)) / sum(weights);
  const gas = { fill: colour, "fill-opacity": 0.22 };
  let x = start;
  const parts = tubes.map(({ radius, volume }, j) => {
    const [from, span] = [x, scale * weights[j]];
    const half = Math.max(1.5, (14 * radius[0]) / largest("radius"));
    const reach = 18 + 10 * Math.cbrt(volume[0] / largest("volume"));
    const sizes = sizesOf(tubes[j]);
    ends.push({ x: x + span + chambers[j] / 2, y: AXIS + (chambers[j] > 0 ? reach : half) });
    x += span + chambers[j];
    return svg(
      "g",
      { style: "cursor: pointer", onclick: () => choose(j) },
      svg("title", {}, `Tube ${j + 1}: ${sizes.join(", ")} mm`),
      svg("rect", { x: from, y: AXIS - half, width: span, height: 2 * half, ...gas }),
      [-half - 3, half].map((offset) =>
        svg("rect", { x: from, y: AXIS + offset, width: span, height: 3, fill: WALL }),
      ),
      span > 14 && text(from + span / 2, AXIS - half - 9, String(j + 1)),
      svg("path", {
        d: `M${from + 1} 79v8m0-4h${span - 2}m0-4v8`,
        stroke: "#8696a3",
        fill: "none",
      }),
      span > 52 && [
        text(from + span / 2, 99, sizes[0]),
        text(from + span / 2, 113, span > 80 ? `${sizes[1]} mm` : sizes[1]),
      ],
      chambers[j] > 0 && [
        svg("rect", {
          x: from + span,
          y: AXIS - reach,
          width: chambers[j],
          height: 2 * reach,
          rx: 4,
          ...gas,
          stroke: WALL,
          "stroke-width": 2,
        }),
        tubes.length < 8 &&
          text(from + span + chambers[j] / 2, 14, `${brief(1e9 * volume[0])} mm³`),
      ],
    );
  });
  return svg(
    "svg",
    {
      width,
      height: HEIGHT + BRANCH_ROW * all.filter((each) => each.feeder && each.index === 0).length,
      role: "img",
      "aria-label": `The line of ${tubes.length} tubes, from the tap to the transducer`,
    },
    svg("path", {
      d: `M${start - 4} 20v60`,
      stroke: "#8696a3",
      "stroke-width": 8,
      "stroke-dasharray": "22 16",
    }),
    text(0, AXIS + 4, "tap", "start"),
    parts,
    branches(all, ends, width, colour, choose),
    tubes[tubes.length - 1].matched && text(end + 14, AXIS - 22, "→ ∞"),
    svg("rect", { x: end + 1, y: AXIS - 16, width: 26, height: 32, rx: 3, fill: WALL }),
    svg("path", { d: `M${end + 27} ${AXIS - 6}h14m-14 12h14`, stroke: WALL, "stroke-width": 2 }),
    text(width, 82, "sensor", "end"),
  );
}
