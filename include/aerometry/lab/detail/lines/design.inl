#pragma once
// The bodies of lab/design.hpp.

#include <aerometry/lab/design.hpp>
#include <aerometry/lab/detail/lines/design_report.hpp>
#include <aerometry/lab/detail/lines/line_notes.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/detail/settings/toml_text.hpp>
#include <aerometry/lab/rig_file.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <tuple>
#include <utility>
#include <vector>

namespace aerometry::lab::detail {

inline void show_design_budget(const shown_design& chosen, design_goal goal, job_writer& out) {
  const auto& quality = chosen.design.quality;
  if (goal == design_goal::least_uncertainty) {
    const double frequency = quality.most_uncertain_frequency;
    const auto amplitude = transfer_function(chosen.design.line, {frequency}).amplitude[0];
    out.show(text("Budget of a corrected amplitude at ", format_number(frequency, 4), " Hz"),
             budget(amplitude.value() / amplitude));
  }
  out.show(text("Budget of the flatness: that of the amplitude at ",
                format_number(quality.limiting_frequency, 4), " Hz"),
           budget(quality.flatness));
  if (const double worst = chosen.drawn->bound;
      worst > quality.flatness.value() + 1.1 * quality.flatness.expanded_uncertainty()) {
    out.warn(
        warning("flatness_understated",
                "The band understates the flatness of lines as made: 5 % of them depart by over ",
                per_cent(worst), ". Use that figure, flatness_mc_95."));
  }
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE design_result run_design(const setting& setup, const design_job_options& options,
                                          const job_context& context) {
  using namespace detail;
  job_writer out("Design of " + short_name(setup.source()), context, setup.as_given());
  const design_file file(setup);
  const auto simulation = out.monte_carlo(options.trials.value_or(10'000), options.seed);
  const auto solve = [&](design_goal goal) {
    auto wanted = file.options;
    wanted.goal = goal;
    wanted.progress =
        out.progress(goal == design_goal::robust ? "searching under tolerances" : "searching");
    auto design =
        setup["design"].guard([&] { return design_line(file.line, file.choices, wanted); });
    // The line is read as it will be saved, so that it has the settings' own labels.
    auto settings = file.with_sizes(values_of(design.dimensions));
    auto built = lab::read_rig(settings);
    design.line = built.only_line();
    design.quality = assess_line(design.line, wanted.flat_to);
    for (std::size_t k = 0; k < file.choices.size(); ++k) {
      design.dimensions[k] = dimension_of(design.line, file.choices[k]);
    }
    shown_design shown{replaced(goal_names().at(static_cast<std::size_t>(goal)).first, "_", " "),
                       std::move(design)};
    if (shown.design.quality.corrected_uncertainty > 0) {
      shown.drawn = simulate_flatness(shown.design.line, wanted.flat_to, *simulation);
      out.warn(shown.drawn->warnings);
    }
    return std::tuple{std::move(shown), std::move(settings), std::move(built)};
  };
  const auto goal = options.goal.value_or(file.options.goal);
  auto [chosen, settings, built] = solve(goal);
  std::vector designs{chosen};
  if (file.choices.empty()) {
    designs[0].name = "as given";
    out.say("No dimension is free, so the line is judged as it is.");
  } else if (chosen.drawn && goal == design_goal::flattest) {
    designs.push_back(std::get<0>(solve(design_goal::robust)));
  }

  const auto& line = chosen.design.line;
  out.use_units(built.units);
  out.warn(chosen.design.quality.warnings);
  out.warn(check_linearity(line, evenly_spaced(0, file.options.flat_to, 65)).warnings);
  show_designs(file, designs, out);
  if (designs.size() > 1) {
    out.say(
        "The robust design is the flattest at the edge of its band. To take it, set goal = "
        "\"robust\" in [design].");
  } else if (!chosen.drawn) {
    out.say(
        "No tolerance is stated, so the flatness has no band. Give a dimension one as, for "
        "example, bias = \"0.01 mm\".");
  }
  name_line_model(line, out);
  tell_if_unmeasured(line, out);
  if (out.wants_plots()) {
    add_design_plots(designs, file.options.flat_to, out.page());
  }
  if (chosen.drawn) {
    show_design_budget(chosen, goal, out);
  }
  return {out.finish(design_quantities(file.choices, designs)), std::move(built),
          std::move(settings), std::move(chosen.design),
          designs.size() > 1 ? std::optional(designs[1].design) : std::nullopt};
}

AEROMETRY_INLINE void write_rig(std::ostream& out, const design_result& result,
                                const std::string& comment) {
  auto header =
      detail::toml_header(comment, !aerometry::detail::is_plain_series(result.design.line));
  header.pop_back();  // a section brings its own empty line
  out << header + detail::setting_editor::toml(result.rig_settings);
}

}  // namespace aerometry::lab
