#pragma once

#include <aerometry/lab/detail/lines/design_report.hpp>
#include <aerometry/lab/detail/report/response_plots.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <iterator>

namespace aerometry::lab::detail {

[[nodiscard]] inline std::string allowed_sizes(const design_file& file, std::size_t k) {
  const auto& choice = file.choices[k];
  if (choice.between) {
    return text(file.written(k, choice.between->low), " to ",
                file.written(k, choice.between->high));
  }
  constexpr std::size_t listed = 5;
  std::string sizes;
  for (const double size : choice.one_of) {
    sizes += text(sizes.empty() ? "" : ", ", file.written(k, size));
  }
  return choice.one_of.size() > listed ? text(choice.one_of.size(), " stock sizes") : sizes;
}

AEROMETRY_INLINE void show_designs(const design_file& file,
                                   const std::vector<shown_design>& designs, job_writer& out) {
  table data;
  const auto start = [&](const std::string& subject) {
    data = {{subject}};
    std::ranges::transform(designs, std::back_inserter(data.columns), &shown_design::name);
  };
  const auto add = [&](const std::string& name, const auto& of) {
    auto& row = data.rows.emplace_back(1, name);
    std::ranges::for_each(designs, [&](const auto& each) { row.emplace_back(of(each)); });
  };
  start("dimension");
  data.columns.emplace_back("allowed");
  for (std::size_t k = 0; k < file.choices.size(); ++k) {
    add(label_of(file.choices[k]), [&](const shown_design& each) {
      return file.written(k, each.design.dimensions[k].value());
    });
    data.rows.back().emplace_back(allowed_sizes(file, k));
  }
  if (!data.rows.empty()) {
    out.show(data);
  }

  start(text("up to ", file.options.flat_to, " Hz"));
  const auto add_quality = [&](const std::string& name, const auto& of) {
    add(name, [&](const shown_design& each) { return of(each.design.quality); });
  };
  add_quality("largest departure of the amplitude from 1",
              [](const line_quality& q) { return per_cent(q.flatness.value()); });
  if (designs[0].drawn) {
    add_quality("the same, at the edge of its 95 % band",
                [](const line_quality& q) { return per_cent(q.flatness_with_tolerances); });
    add("the same, in 95 % of lines as made (Monte Carlo)",
        [](const shown_design& each) { return "under " + per_cent(each.drawn->bound); });
    add_quality("largest U95 of a corrected amplitude",
                [](const line_quality& q) { return per_cent(q.corrected_uncertainty); });
  }
  const auto rounded = [](const measured<double>& x, const char* unit) {
    return x.standard_uncertainty() > 0 ? summary_of(x, unit)
                                        : text(format_number(x.value(), 3), ' ', unit);
  };
  add_quality("largest departure from linear phase",
              [&](const line_quality& q) { return rounded(to_degrees(q.phase_departure), "deg"); });
  add_quality("delay", [&](const line_quality& q) { return rounded(1000 * q.delay, "ms"); });
  out.show(data);
}

AEROMETRY_INLINE void add_design_plots(const std::vector<shown_design>& designs, double flat_to,
                                       report& page) {
  const auto frequencies = evenly_spaced(0, flat_to, plotted_frequencies);
  response_plots plots;
  plots.phase = {"Departure from linear phase", {"Frequency [Hz]"}, {"Phase + 2π f delay [°]"}};
  for (const auto& [name, design, drawn] : designs) {
    auto response = transfer_function(design.line, frequencies);
    // Each line as made has a delay of its own.
    response.phase = propagate_rows(
        [](auto phase, auto frequency, auto delay) { return phase + 2 * pi * frequency * delay; },
        response.phase, measured_array(frequencies), design.quality.delay);
    drawn ? plots.with_band(name, response) : plots.plain(name, response, stroke::solid);
  }
  plots.add_to(page);
}

AEROMETRY_INLINE std::vector<named_quantity> design_quantities(
    const std::vector<design_choice>& choices, const std::vector<shown_design>& designs) {
  std::vector<named_quantity> results;
  for (const auto& [name, design, drawn] : designs) {
    const auto add = [&, prefix = results.empty() ? "" : name + "_"](
                         const std::string& key, const measured<double>& x, const char* unit = "") {
      results.push_back({prefix + key, x, unit});
    };
    for (std::size_t k = 0; k < choices.size(); ++k) {
      add(text(choices[k].as_diameter ? "inner_" : "", dimension_name(choices[k]), '_',
               choices[k].tube + 1),
          design.dimensions[k], choices[k].dimension == tube_dimension::volume ? "m3" : "m");
    }
    const auto& quality = design.quality;
    add("flatness", quality.flatness);
    add("flatness_with_tolerances", quality.flatness_with_tolerances);
    if (drawn) {
      add("flatness_mc_95", drawn->bound);
    }
    add("corrected_uncertainty", quality.corrected_uncertainty);
    add("least_amplitude", quality.least_amplitude);
    add("phase_departure", to_degrees(quality.phase_departure), "deg");
    add("delay", quality.delay, "s");
  }
  return results;
}

}  // namespace aerometry::lab::detail
