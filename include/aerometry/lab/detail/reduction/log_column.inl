#pragma once

#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/reduction/log_column.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/records/dither.hpp>
#include <aerometry/uncertainty/record_statistics.hpp>

#include <cmath>
#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE log_column::log_column(std::string name, std::string label, units given,
                                        const std::vector<error_source>& sources, const char* group)
    : name_(std::move(name)), label_(std::move(label)), units_(std::move(given)), group_(group) {
  for (const auto& source : sources) {
    source.size().validate(label_, source.label());
    sources_.push_back(source.repeated());
  }
  sources_ = error_source::for_both_signs(std::move(sources_));
}

AEROMETRY_INLINE diagnostic_list log_column::bind(const test_logs& logs) {
  diagnostic_list doubts;
  for (std::size_t log = bound_.size(); log < logs.size(); ++log) {
    doubts.merge(bind(logs[log], logs.constants(log)));
  }
  return doubts;
}

AEROMETRY_INLINE diagnostic_list log_column::bind(const record& log, const record* constants) {
  const auto& holder = holder_of(name_, log, constants);
  const std::size_t index = holder.index_of(name_);
  const auto place = [&] {
    return message(file_place(log.source), ", column '", naming(name_), "'");
  };
  const auto varying = varying_ && !bound_.empty()
                           ? std::make_shared<const row_errors>(varying_->in(log, constants))
                           : varying_;
  bound_.push_back({row_of(holder.samples, index),
                    with_place(place, [&] { return conversion_for(holder.channels[index]); }),
                    &holder, varying});
  auto doubts = doubts_about(holder.channels[index]);
  doubts.merge(varying ? varying->doubts : diagnostic_list());
  return doubts;
}

AEROMETRY_INLINE log_column log_column::in(const record& other) const {
  require(!varying_, "the errors of ", label_, " are columns of the log, so they do not hold for ",
          other.source);
  auto copy = *this;
  copy.bound_.clear();
  copy.bind(other);
  return copy;
}

/// Angles that straddle the wrap of their scale, as 359° and 1° do, put beside their circular mean.
/// It is null if they do not: if they span under half a turn, over a whole one, or no less then.
[[nodiscard]] inline std::shared_ptr<const std::vector<double>> unwrapped(
    std::span<const double> rows, double turn) {
  const auto [low, high] = std::ranges::minmax(rows);
  if (!(high - low > turn / 2 && high - low <= turn)) {
    return nullptr;
  }
  double sine = 0;
  double cosine = 0;
  for (const double x : rows) {
    sine += std::sin(2 * pi * x / turn);
    cosine += std::cos(2 * pi * x / turn);
  }
  double centre = std::atan2(sine, cosine) * turn / (2 * pi);
  centre += low >= 0 && centre < -turn / 72 ? turn : 0;  // 330° stays so, but 359° is -1°
  auto moved = std::make_shared<std::vector<double>>();
  std::ranges::transform(rows, std::back_inserter(*moved),
                         [&](double x) { return centre + std::remainder(x - centre, turn); });
  const auto [least, most] = std::ranges::minmax(*moved);
  return most - least < 0.99 * (high - low) ? moved : nullptr;
}

AEROMETRY_INLINE column_reading log_column::read(const row_range& range) const {
  const auto& from = bound_[range.log];
  auto rows =
      from.samples.size() > 1 ? from.samples.subspan(range.first, range.count) : from.samples;
  if (rows.size() == 1 && std::isfinite(rows[0])) {
    return {reading_of(from.conversion.to_si(rows[0]), 0, &range), rows};
  }
  const bool is_angle = units_.measures && units_.measures->is_angle();
  const auto held = is_angle ? unwrapped(rows, 2 * pi / from.conversion.scale) : nullptr;
  rows = held ? std::span(*held) : rows;
  const auto count = static_cast<double>(rows.size());
  // Sums from the first row keep the digits of a large mean.
  const auto [offset, squares] = moments_about(rows, rows[0]);
  for (std::size_t k = 0; k < rows.size() && !std::isfinite(offset); ++k) {
    if (!std::isfinite(rows[k])) {
      fail(coded("missing_cell"), "column '", naming(name_), "' has no number in row ",
           range.first + k + 1,
           rows.size() > 1
               ? message("; ",
                         option_named("read_options::missing", "drop", "missing_cells::drop_row"),
                         " leaves such rows out")
               : message());
    }
  }
  const double mean = rows[0] + offset / count;
  const double rms = std::sqrt(std::max(squares / count - square(offset / count), 0.0));
  const double scale = from.conversion.scale;
  return {
      reading_of(from.conversion.to_si(mean), rms * scale, &range), rows, scale, rms, mean, held};
}

AEROMETRY_INLINE measured<double> log_column::reading_of(double value, double rms,
                                                         const row_range* range) const {
  require_finite(value, label_);
  std::vector<error_source> with_own;
  if (varying_ && range != nullptr) {
    bound_[range->log].varying->add_to(with_own = sources_, range->first, range->count);
  }
  const auto& sources = with_own.empty() ? sources_ : with_own;
  const identity first = new_identities(sources.size() + 1);
  std::vector<component> components;
  components.reserve(sources.size());
  for (std::size_t k = 0; k < sources.size(); ++k) {
    auto part = sources[k].at(value, label_, first + 1 + k);
    if (const double share = sources[k].is_shared() ? 1 : undithered_share(part, rms); share > 0) {
      part.size *= share;
      components.push_back(std::move(part));
    }
  }
  return quantity_of(make_input(label_, value, std::move(components), true, first, group_));
}

AEROMETRY_INLINE unit log_column::conversion_for(const channel& column) {
  const auto in_header = units_.measures ? unit_for(column, *units_.measures) : column.unit;
  first_unit_ = first_unit_.value_or(in_header);
  if (!units_.measures) {
    require(in_header.empty() || first_unit_->empty() || in_header == first_unit_, "its unit is '",
            in_header, "', but '", *first_unit_, "' in the first log");
    return {};
  }
  const auto& spelling = units_.stated.empty() ? in_header : units_.stated;
  if (spelling.empty()) {
    require(first_unit_->empty() &&
                (column.source != unit_source::unknown || units_.measures->unit_text().empty()),
            why_no_unit(column));
    return {};
  }
  const auto meanings = known_meanings_of(spelling);
  const auto found = meaning_for(meanings, *units_.measures);
  require(found.has_value(), "its unit is ", meanings[0].measures.name(), ", where ",
          units_.measures->name(), " is needed");
  return found->conversion;
}

AEROMETRY_INLINE diagnostic_list log_column::doubts_about(const channel& column) const {
  if (units_.measures && units_.stated.empty() && column.source == unit_source::unknown) {
    return warning("unit_unknown", "The column '", naming(column.name),
                   "' is taken as plain numbers, but ", why_no_unit(column), ".");
  }
  return overruled_unit(column, units_.measures ? units_.stated : "");
}

AEROMETRY_INLINE diagnostic_list log_column::faults(std::size_t log, bool averaged) const {
  const auto& holder = *bound_[log].log;
  return faults_in(holder, holder.index_of(name_), averaged ? rows_are::samples : rows_of(holder));
}

}  // namespace aerometry::lab::detail
