#pragma once

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/record_parts.hpp>
#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/shots/shot_traces.hpp>
#include <aerometry/lab/quantity_reader.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tube/detail/front_choice.hpp>
#include <aerometry/shock_tube/step_analysis.hpp>
#include <aerometry/shock_tube/window_mean.hpp>
#include <aerometry/signal/detail/clipping.hpp>
#include <aerometry/signal/screen.hpp>
#include <aerometry/uncertainty/detail/records/drift.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE std::vector<std::string_view> trace_keys(std::vector<std::string_view> own) {
  own.insert(own.end(), {"trace", "channel", "rate", "time_unit"});
  return own;
}

AEROMETRY_INLINE measured<double> shot_traces::next_arrival(const setting& given,
                                                            double least_jump) {
  auto& each = open(given);
  return about_file(each.name, [&] {
    if (each.fronts.empty()) {
      each.fronts = arriving_fronts(each.samples(), least_jump);
    }
    require(each.taken < each.fronts.size(), coded("too_few_arrivals"), "it shows ",
            each.fronts.size(),
            " arrival(s), too few for its stations; least_jump lets smaller steps count");
    auto arrival = each.fronts[each.taken].arrival(text("arrival ", each.taken + 1),
                                                   each.data.start_time, each.data.required_rate());
    ++each.taken;
    each.marks.push_back(arrival.value());
    return arrival;
  });
}

AEROMETRY_INLINE void shot_traces::check_precursors(double transit) {
  for (const auto& each : traces_) {
    for (std::size_t k = 0; k < each.taken && k + 1 < each.fronts.size(); ++k) {
      const auto& next = each.fronts[k + 1];
      const double gap = (next.foot() - each.fronts[k].foot()) / each.data.required_rate();
      // A pulse that is over before a larger front, which no station takes, may be a glitch.
      const bool is_passing =
          k + 1 == each.taken && std::abs(next.height) > std::abs(each.fronts[k].height) &&
          !reaches(next.before - each.fronts[k].before, main_share, each.fronts[k].height);
      if (is_passing ||
          (gap < transit / 2 && !reaches(each.fronts[k].height, main_share, next.height))) {
        warnings.add(warning("possible_precursor", about(text("arrival ", k + 1)), "In ", each.name,
                             ", arrival ", k + 1, " has ",
                             percentage(each.fronts[k].height / next.height),
                             " of the height of a front ", round_to_digits(1e6 * gap, 3),
                             " µs later. If it is only a precursor, the shock "
                             "speed is wrong; a larger least_jump passes over it."));
      }
    }
  }
}

AEROMETRY_INLINE bool shot_traces::counts_from_arrival() const {
  return window_->choose<bool>("from", {{"arrival", true}, {"record", false}});
}

AEROMETRY_INLINE interval shot_traces::stated_window(const setting& given) const {
  if (window_ == nullptr) {
    given.fail(R"(a trace needs a test_window, such as { start = "1 ms", end = "2 ms" })");
  }
  const double delay = given.has("delay") ? number_in(given["delay"], dimension::time) : 0;
  const interval stated{number_in((*window_)["start"], dimension::time) + delay,
                        number_in((*window_)["end"], dimension::time) + delay};
  if (stated.low >= stated.high) {
    window_->fail("the end must come after the start");
  }
  return stated;
}

AEROMETRY_INLINE measured<double> shot_traces::step_in(const setting& given, bool is_in_end_wall) {
  auto& each = open(given);
  return about_file(each.name, [&] {
    const double rate = each.data.required_rate();
    const auto [baseline, fronts] = find_fronts(each.samples(), rate, {each.data.start_time});
    const auto large =
        first_reaching(fronts.begin(), fronts.end(), step_share, span_of_trace(each.samples()),
                       [](const shock_front& one) { return one.jump.value(); });
    require(large != fronts.end(), coded("no_step"), "it has no step that lasts");
    if (is_in_end_wall && large + 1 != fronts.end() && (large + 1)->jump / large->jump > 1) {
      warnings.add(
          warning("larger_front_follows", "In ", each.name,
                  " a larger step follows the first. A gauge in the end wall sees the reflected "
                  "step at once; if this one is short of the wall, the sensitivity is wrong, and "
                  "it needs wall = \"side\"."));
    }
    each.marks.push_back(large->arrival_time.value());
    each.window = large->plateau;
    each.level = large->level.value();
    // A mean leans with what is left of the ringing, so a fit that holds is better.
    std::optional<step_analysis> fit;
    const bool is_fitted = !refusal_of([&] {
      fit = analyse_step(each.samples(), rate, {each.data.start_time});
    }) && fit && fit->warnings.empty();
    // The fit's plateau is of another stretch, so a level that moves shows between the two.
    auto step =
        large->jump + measure("level of the plateau", 0.0,
                              bias(fit ? 2 * std::abs((fit->plateau - large->jump).value()) : 0));
    auto window = large->plateau;
    if (is_fitted) {
      step = fit->plateau;
      each.window = window = fit->window;
      each.level = (fit->baseline + fit->plateau).value();
    }
    // An AC coupling, or the tube, may make the level creep. The step is that at the front.
    const double arrival = large->arrival_time.value();
    const double end = fit ? fit->window.high : window.high;
    const auto later =
        within_window(each.samples(), rate, {each.data.start_time, {{(arrival + end) / 2, end}}})
            .samples;
    const auto count = static_cast<double>(later.size());
    const double creep = drift_over(later, level_of(later).rms / std::sqrt(count)) * rate / count *
                         ((std::max(window.low, arrival) + window.high) / 2 - arrival);
    constexpr double notable_creep = 0.002;  // of the step
    const double quantum = recorder_step(each.samples(), 1e-4 * std::abs(step.value()));
    const double by_rounding = level_of(later).rms < quantum / 2 ? 2 * quantum : 0;
    if (std::abs(creep) > std::max(notable_creep * std::abs(step.value()), by_rounding)) {
      warnings.add(
          warning("plateau_creeps", "In ", each.name,
                  " the level creeps, so the step is carried back to the front, by ",
                  round_to_digits(100 * std::abs(creep / step.value()), 2),
                  " %. If the creep starts only later, that is wrong in all shots alike."));
    }
    return step - measure("creep of the plateau", creep, bias(std::abs(creep)));
  });
}

AEROMETRY_INLINE measured<double> shot_traces::mean_heat_flux(const setting& given,
                                                              const surface_gauge& gauge) {
  const auto stated = stated_window(given);
  auto& each = open(given);
  return about_file(each.name, [&] {
    const surface_heating heating(each.samples(), each.data.required_rate(), gauge,
                                  each.data.start_time);
    const double shift = counts_from_arrival() ? origin_.value_or(heating.onset()) : 0;
    const auto& window = each.window.emplace(interval{stated.low + shift, stated.high + shift});
    auto mean = heating.mean_over(window);
    warnings.merge(warnings_of(mean));
    each.marks.push_back(heating.onset());
    each.level = mean.value();
    each.flux = heating.flux().values();
    return mean;
  });
}

AEROMETRY_INLINE void shot_traces::note_pressure(const setting& given, const std::string& key,
                                                 double pressure, double scale) {
  auto& each = open(given);
  each.pressure = pressure;
  each.scale = scale;
  pressures_.emplace(key, &each);
}

AEROMETRY_INLINE plot shot_traces::ratio_plot(const trace& supply, const trace& pitot,
                                              const std::string& prefix) const {
  const auto window = pitot.window.value_or(interval());
  const double delay = window.low - supply.window.value_or(interval()).low;
  const double length = window.high - window.low;
  const double start = std::min(origin_.value_or(window.low - length) + delay, window.low);
  const auto range = samples_between(pitot.data, start, window.high + length);
  const auto times = times_of(pitot.data, range);
  const auto ratios = tabulate(range.count, [&](std::size_t i) {
    const auto at = [](const trace& each, std::size_t k) {
      return each.pressure + each.scale * (each.samples()[k] - each.level);
    };
    const double driving =
        at(supply, samples_between(supply.data, times(i) - delay, times(i) - delay).first);
    // While the supply is still rising, the ratio is noise.
    return driving > supply.pressure / 4 ? at(pitot, range.first + i) / driving : NAN;
  });
  const double mean = pitot.pressure / supply.pressure;
  return plot(prefix + "Pitot over supply pressure, with the Pitot trace's delay", {"Time [ms]"},
              {"Ratio"})
      .line("ratio", scaled(times, 1e3), ratios)
      .line("in the test window", {1e3 * window.low, 1e3 * window.high}, {mean, mean})
      .marks("its ends", {1e3 * window.low, 1e3 * window.high});
}

AEROMETRY_INLINE measured<double> shot_traces::window_mean(const setting& given,
                                                           const std::string& label, bool zeroed) {
  const auto stated = stated_window(given);
  const bool from_arrival = counts_from_arrival();
  auto& each = open(given);
  return about_file(each.name, [&] {
    const double rate = each.data.required_rate();
    std::optional<trace_start> start;
    if (zeroed || (from_arrival && !origin_)) {
      constexpr double lead = 200e-6;  // s, by which a second supply gauge may lie upstream
      if (const auto refusal = refusal_of([&] {
            start.emplace(each.samples(), rate, each.data.start_time,
                          origin_.value_or(-HUGE_VAL) - lead);
          })) {
        fail(*refusal, R"(; a trace with no front needs from = "record" in test_window)",
             zeroed ? ", and absolute = true" : "");
      }
    }
    const double arrival = start ? each.marks.emplace_back(start->arrival()) : -HUGE_VAL;
    origin_ = start && !origin_ ? arrival : origin_;
    const double shift = from_arrival ? origin_.value_or(0) : 0;
    const interval window{stated.low + shift, stated.high + shift};
    require(window.low > arrival, coded("window_before_arrival"), "the test window starts at ",
            window.low, " s, before the trace rises at ", arrival, " s");
    const auto found = from_window(with_unit(label, each.data.channels[each.channel].unit),
                                   each.samples(), rate, {each.data.start_time, window});
    each.window = window;
    each.level = found.mean.value();
    notes.push_back(text(label, " is from ", each.name, ", over the ", found.count,
                         " samples from ", format_number(1e3 * window.low, 5), " to ",
                         format_number(1e3 * window.high, 5), " ms of its clock."));
    return zeroed && start ? found.mean - as_input("zero of " + label,
                                                   start->zero_at((window.low + window.high) / 2))
                           : found.mean;
  });
}

AEROMETRY_INLINE const channel& shot_traces::channel_of(const setting& given) {
  const auto& each = open(given);
  return each.data.channels[each.channel];
}

AEROMETRY_INLINE std::vector<plot> shot_traces::plots(const std::string& prefix,
                                                      const named_quantity* predicted) const {
  std::vector<plot> figures;
  for (const auto& each : traces_) {
    auto times = each.marks;
    if (each.window) {
      times.insert(times.end(), {each.window->low, each.window->high});
    }
    const auto [first, last] = std::ranges::minmax(times);
    const double reach = std::max(last - first, 200 / each.data.required_rate());
    const auto range = samples_between(each.data, first - reach / 4, last + reach);
    const auto shown =
        (each.flux ? numbers(*each.flux).span() : each.samples()).subspan(range.first, range.count);
    auto& figure = figures.emplace_back(
        prefix + each.name, axis{"Time [ms]"},
        each.flux ? axis{"Heat flux [W/m²]"} : axis_of(each.data.channels[each.channel]));
    figure.line(each.flux ? "measured" : "recorded", scaled(times_of(each.data, range), 1e3),
                shown);
    if (each.window) {
      const auto [low, high] = std::ranges::minmax(shown);
      const std::array ends{1e3 * each.window->low, 1e3 * each.window->high};
      figure.line("mean", ends, {each.level, each.level})
          .band("test window", ends, {low, low}, {high, high});
      if (each.flux && predicted != nullptr) {
        const double value = predicted->quantity.value();
        const double limit = predicted->quantity.expanded_uncertainty();
        figure.line_with_band("predicted", ends, {value, value}, {limit, limit});
      }
    }
    if (!each.marks.empty()) {
      figure.marks("arrivals", scaled(each.marks, 1e3));
    }
  }
  if (pressures_.size() == 2) {
    figures.push_back(
        ratio_plot(*pressures_.at("supply_pressure"), *pressures_.at("pitot_pressure"), prefix));
  }
  return figures;
}

AEROMETRY_INLINE double shot_traces::number_in(const setting& given, dimension measures) const {
  if (!given.has("column")) {
    return given.in_si(measures);
  }
  given.allow({"column", "unit"});
  const double value = quantity_reader::column(given, measures, campaign_)(row_);
  require(!std::isnan(value), coded("missing_cell"), "its ", naming(given.key()), " is missing");
  return value;
}

AEROMETRY_INLINE std::filesystem::path shot_traces::path_of(const setting& given) const {
  auto path = given.path().string();
  const auto& word = given.word();
  for (auto open = word.find('{'); open != std::string::npos; open = word.find('{', open + 1)) {
    const auto close = word.find('}', open);
    if (close == std::string::npos || campaign_ == nullptr) {
      given.fail("a name in { } stands for a column of a campaign, given after the settings");
    }
    const auto field = word.substr(open + 1, close - open - 1);
    const auto colon = field.find(':');
    const auto* words = campaign_->find_text(field.substr(0, colon));
    const double number = words != nullptr ? 0 : (*campaign_)[field.substr(0, colon)][row_];
    require(words != nullptr ? !words->cells[row_].empty() : !std::isnan(number),
            coded("missing_cell"), "its ", naming(field), " is missing");
    const auto width = colon == std::string::npos
                           ? std::optional(0.0)
                           : parse_number(field.substr(colon + 1), '.', false);
    if (!width || *width < 0 || *width > 20) {
      given.fail("expected a number of digits up to 20 after the colon");
    }
    auto digits = words != nullptr ? words->cells[row_] : format_number(number, 15);
    digits.insert(0, std::max(static_cast<std::size_t>(*width), digits.size()) - digits.size(),
                  '0');
    path = replaced(path, text('{', field, '}'), digits);
  }
  return path;
}

AEROMETRY_INLINE const record& shot_traces::file_of(const setting& given,
                                                    const std::filesystem::path& path) {
  read_options options;
  options.time_unit = given.has("time_unit") ? given["time_unit"].word() : "";
  if (given.has("rate")) {
    options.rate = given["rate"].in_si(dimension::frequency);
  }
  if (const auto known = files_.find(path); known != files_.end()) {
    const auto& [first, data] = known->second;
    const bool differs = (options.rate && options.rate != first.rate) ||
                         (given.has("time_unit") && options.time_unit != first.time_unit);
    constexpr double rounding = 1e-6;  // of a rate that is found from written times
    if (differs &&
        std::abs(load_(path, options).rate.value_or(0) / data.required_rate() - 1) > rounding) {
      given.fail(
          text(data.source, " is read at ", data.required_rate(),
               " Hz for another trace; give each of its traces the same 'rate' or 'time_unit'"));
    }
    return data;
  }
  auto data = load_(path, options);
  require_samples(data);
  if (!data.rate) {
    given.fail(text(data.irregularity.empty() ? data.source + " has no times" : data.irregularity,
                    "; give the key 'rate'"));
  }
  warnings.merge(data.warnings);
  notes.push_back(assumptions_about(data));
  return files_.emplace(path, loaded_file{options, std::move(data)}).first->second.data;
}

AEROMETRY_INLINE shot_traces::trace& shot_traces::open(const setting& given) {
  const auto path = path_of(given["trace"]);
  const auto& data = file_of(given, path);
  const auto* chosen = given.find("channel");
  const auto name = chosen == nullptr                   ? ""
                    : chosen->is(setting::kind::number) ? format_number(chosen->number())
                                                        : chosen->word();
  const std::size_t channel = chosen_channel(data, name, "the key 'channel'");
  for (auto& each : traces_) {
    if (&each.data == &data && each.channel == channel) {
      return each;
    }
  }
  const auto faults =
      describe_faults(data.channels[channel].name, find_faults(row_of(data.samples, channel)));
  for (const auto& each : faults.diagnostics()) {
    warnings.add(headed(message(file_place(data.source)), each));
  }
  return traces_.emplace_back(
      trace{path.filename().string() + (name.empty() ? "" : ", " + data.channels[channel].name),
            data, channel});
}

}  // namespace aerometry::lab::detail
