// A section through the line. Bores are to one scale; lengths are not, so that a short tube shows.

import { brief, svg } from "./dom.js";

const HEIGHT = 116;
const AXIS = 50;
const WALL = "#3d4d5a";

/** `tubes` are the server's, in SI. A click on one calls choose(its index). */
export function drawing(width, tubes, colour, choose) {
  const [start, end] = [30, width - 46];
  const largest = (key) => Math.max(...tubes.map((tube) => tube[key][0]));
  const chambers = tubes.map(({ volume }) =>
    volume[0] > 0 ? Math.min(26, (end - start) / 3 / tubes.length) : 0,
  );
  const weights = tubes.map(({ length }) => 0.35 + length[0] / largest("length"));
  const sum = (list) => list.reduce((a, b) => a + b);
  const scale = (end - start - sum(chambers)) / sum(weights);
  const text = (x, y, words, anchor = "middle") =>
    svg("text", { x, y, "text-anchor": anchor }, words);
  const gas = { fill: colour, "fill-opacity": 0.22 };
  let x = start;
  const parts = tubes.map(({ length, radius, volume }, j) => {
    const [from, span] = [x, scale * weights[j]];
    const half = Math.max(1.5, (14 * radius[0]) / largest("radius"));
    const reach = 18 + 10 * Math.cbrt(volume[0] / largest("volume"));
    const sizes = [`${brief(1e3 * length[0], 4)} mm`, `R ${brief(1e3 * radius[0])}`];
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
      height: HEIGHT,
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
    svg("rect", { x: end + 1, y: AXIS - 16, width: 26, height: 32, rx: 3, fill: WALL }),
    svg("path", { d: `M${end + 27} ${AXIS - 6}h14m-14 12h14`, stroke: WALL, "stroke-width": 2 }),
    text(width, 82, "sensor", "end"),
  );
}
