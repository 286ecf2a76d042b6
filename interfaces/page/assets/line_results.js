// What the server has found for the lines: the drawing, the figures, the charts and the budget.

import { chart } from "./chart.js";
import { brief, html, withLimit } from "./dom.js";
import { drawing } from "./drawing.js";

const perCent = (fraction) => `${brief(100 * fraction)} %`;

function tiles({ flat_to: flatTo, flatness, resonance, usable_to: usableTo, delay, response }) {
  const tile = (title, figure, note) =>
    html(
      "div",
      { class: "card" },
      html("h2", {}, title),
      html("b", {}, figure),
      html("span", { class: "hint" }, note),
    );
  const end = brief(response.frequency_hz[response.frequency_hz.length - 1], 6);
  return [
    tile(
      "Off flat",
      perCent(flatness[0]),
      `to ${brief(flatTo, 6)} Hz${flatness[1] > flatness[0] ? `; ${perCent(flatness[1])} with its band` : ""}`,
    ),
    tile(
      "First peak",
      resonance ? `${brief(resonance[0], 4)} Hz` : "none",
      resonance ? `amplitude ${brief(resonance[1])}` : `up to ${end} Hz`,
    ),
    tile(
      "Falls to 0.4",
      usableTo ? `${brief(usableTo, 4)} Hz` : "beyond",
      usableTo ? "where a correction stops" : `the plot's ${end} Hz`,
    ),
    tile(
      "Delay",
      `${brief(1e3 * delay[0])} ms`,
      delay[1] > 0 ? `± ${brief(1e3 * delay[1], 2)} ms` : "",
    ),
  ];
}

/** Each line at a row of its `table`, which is "at" for the budget's frequency or "response". */
function readout(lines, table, row) {
  const frequency = brief(lines[0].shown[table].frequency_hz[row], 5);
  const heads = [`Amplitude at ${frequency} Hz ± U95`, "Phase [°] ± U95", "Off flat"];
  const figures = (shown) => [
    withLimit(shown[table].amplitude[row], shown[table].amplitude_u95[row]),
    withLimit(shown[table].phase_deg[row], shown[table].phase_u95_deg[row]),
    perCent(shown.flatness[0]),
  ];
  return html(
    "table",
    {},
    html(
      "tr",
      {},
      html("th", { scope: "col" }, "Line"),
      heads.map((each) => html("th", { scope: "col", class: "number" }, each)),
    ),
    lines.map(({ name, colour, shown }) =>
      html(
        "tr",
        {},
        html("td", {}, html("span", { class: "dot", style: `background: ${colour}` }), name),
        figures(shown).map((each) => html("td", { class: "number" }, each)),
      ),
    ),
  );
}

function budgetTable(budget) {
  if (!budget) {
    return html("p", { class: "hint" }, "No input is uncertain. Give one a bias or a precision.");
  }
  const names = Object.keys(budget).filter((name) => name !== "relative");
  const align = (name) => ({ class: ["input", "unit", "share %"].includes(name) ? "" : "number" });
  const content = (name, value) => {
    if (name === "share %") {
      return [
        html("span", {
          class: "bar",
          style: `width: ${Math.min(Math.max(value, 0), 100) * 0.7}px`,
        }),
        value.toFixed(1),
      ];
    }
    return typeof value === "number" ? brief(value, name === "value" ? 6 : 3) : value;
  };
  return html(
    "table",
    {},
    html(
      "tr",
      {},
      names.map((name) => html("th", { scope: "col", ...align(name) }, name)),
    ),
    budget.input.map((_, i) =>
      html(
        "tr",
        {},
        names.map((name) => html("td", align(name), content(name, budget[name][i]))),
      ),
    ),
  );
}

export class LineResults {
  /** pick(frequency) moves the budget, and choose(index) goes to a tube's fields. */
  constructor({ pick, choose }) {
    Object.assign(this, { pick, choose });
    this.drawing = html("div", { id: "drawing" });
    this.tiles = html("div", { class: "tiles", id: "figures" });
    this.amplitude = html("div", { class: "chart", id: "amplitude" });
    this.phase = html("div", { class: "chart", id: "phase" });
    this.budgetTitle = html("h2");
    this.budget = html("div", { class: "scroll", id: "budget", tabindex: 0 });
    this.readout = html("div", { class: "scroll", id: "readout", tabindex: 0 });
    this.warnings = html("div", { class: "stack" });
    this.note = html("p", { class: "hint" });
    const card = (...parts) => html("section", { class: "card" }, parts);
    this.element = html(
      "div",
      { class: "stack" },
      card(this.drawing),
      this.tiles,
      card(this.readout),
      html(
        "div",
        { class: "charts" },
        card(html("h2", {}, "Amplitude ratio, with its 95 % band"), this.amplitude),
        card(
          html("h2", { style: "text-transform: none" }, "PHASE [°], WITH ITS 95 % BAND"),
          this.phase,
        ),
      ),
      this.warnings,
      card(this.budgetTitle, this.budget),
      this.note,
    );
  }

  /** A line with an error is not drawn. If it is the chosen one, the last picture stays, dimmed. */
  show(lines, chosen) {
    const { shown } = chosen;
    this.element.classList.toggle("stale", !shown);
    if (!shown || this.drawing.clientWidth === 0) {
      return;
    }
    this.drawing.replaceChildren(
      drawing(this.drawing.clientWidth, shown, chosen.colour, this.choose),
    );
    this.tiles.replaceChildren(...tiles(shown));
    const drawn = [...lines.filter((each) => each.shown && each !== chosen), chosen];
    const point = (row) =>
      this.readout.replaceChildren(
        readout(
          lines.filter((each) => each.shown),
          ...(row === null ? ["at", 0] : ["response", row]),
        ),
      );
    point(null);
    const plot = (holder, title, values, limits, level) =>
      holder.replaceChildren(
        chart(holder.clientWidth, {
          title,
          level,
          curves: drawn.map((each) => {
            const { response } = each.shown;
            return {
              x: response.frequency_hz,
              y: response[values],
              limit: response[limits],
              colour: each.colour,
              isChosen: each === chosen,
            };
          }),
          flatTo: shown.flat_to,
          marker: shown.budget_at,
          pick: this.pick,
          point,
        }),
      );
    plot(this.amplitude, "Amplitude", "amplitude", "amplitude_u95", 1);
    plot(this.phase, "Phase", "phase_deg", "phase_u95_deg", 0);
    this.budgetTitle.replaceChildren(
      "Budget of the amplitude at ",
      html("span", { style: "text-transform: none" }, `${brief(shown.budget_at, 6)} Hz`),
    );
    this.budget.replaceChildren(budgetTable(shown.budget));
    this.warnings.replaceChildren(
      ...shown.warnings.map((each) => html("p", { class: "warning" }, each)),
    );
    this.note.replaceChildren(
      "Bergh and Tijdeman's model of rigid tubes, to first order. ",
      shown.fitted
        ? "The band holds the model's error that a fit found, for the line as it was measured. "
        : "The band excludes the model's own error, which a fit to a measured response adds. ",
      "For Monte Carlo and a report, run ",
      html("a", { href: "#tube" }, "tube"),
      " on this line.",
    );
  }
}
