#pragma once
// A record: named channels of samples, with a time base if the file had one.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/read_options.hpp>
#include <aerometry/io/unit_text.hpp>
#include <aerometry/numeric/array.hpp>

#include <optional>
#include <string>
#include <vector>

namespace aerometry {

/// The most columns that the readers accept.
inline constexpr std::size_t max_record_columns = 20'000;
/// The most values in a record, over all its channels: 8 GB as doubles.
inline constexpr std::size_t max_record_values = 1'000'000'000;

/// What a file tells of one column of numbers.
struct channel {
  std::string name;
  std::string unit{};     ///< as written; empty if the file gives none
  std::string heading{};  ///< the name as written, with any unit in it
};

/// The channels of a file, all equally long. The time column is not one of them: it becomes `rate`
/// and `start_time`.
struct record {
  std::string source;  ///< the file's name, for messages
  std::vector<channel> channels{};
  array_2d samples{};             ///< channels × samples, in the file's own units
  std::optional<double> rate{};   ///< Hz; none if unknown or irregular
  double start_time = 0;          ///< s
  array_1d irregular_times{};     ///< s; only if the time column is not regular
  std::string irregularity{};     ///< where and how it is not
  bool stored_by_sample = false;  ///< whether it came from an array of samples × channels
  warning_list warnings{};

  /// The number of samples in each channel.
  [[nodiscard]] std::size_t length() const { return samples.shape(1); }

  /// The rate, or an error that tells why there is none.
  [[nodiscard]] double required_rate() const {
    if (!rate) {
      detail::fail<file_error>(irregularity.empty()
                                   ? source + ": it has no time column and no sample rate"
                                   : irregularity,
                               "; give the rate with read_options::rate");
    }
    return *rate;
  }

  /// The channel with this name, whatever its case and spaces, or with this number from 1.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const {
    std::vector<std::size_t> exact;
    std::vector<std::size_t> loose;
    const auto wanted = detail::folded(name);
    for (std::size_t i = 0; i < channels.size(); ++i) {
      const auto& each = channels[i];
      if (each.name == name || each.heading == name) {
        exact.push_back(i);
      } else if (detail::folded(each.name) == wanted || detail::folded(each.heading) == wanted) {
        loose.push_back(i);
      }
    }
    const auto& matches = exact.empty() ? loose : exact;
    if (matches.size() > 1) {
      detail::fail<file_error>(source, ": channels ", matches[0] + 1, " and ", matches[1] + 1,
                               " are both called '", name, "'; choose by number");
    }
    for (std::size_t i = 0; i < channels.size() && matches.empty(); ++i) {
      if (wanted == std::to_string(i + 1)) {
        return i;
      }
    }
    return matches.empty() ? std::nullopt : std::optional(matches[0]);
  }

  /// As `find`, but a missing channel is a file_error that lists those there are.
  [[nodiscard]] std::size_t index_of(std::string_view name) const {
    if (const auto found = find(name)) {
      return *found;
    }
    std::string names;
    for (std::size_t i = 0; i < std::min<std::size_t>(channels.size(), 40); ++i) {
      names += (i > 0 ? ", " : "") + channels[i].name;
    }
    detail::fail<file_error>(source, ": it has no numeric column '", name, "'; there are: ", names);
  }

  /// A view of a channel's samples, in the file's own unit.
  [[nodiscard]] std::span<const double> operator[](std::string_view name) const& {
    return row_of(samples, index_of(name));
  }

  /// A temporary record gives a copy, which cannot dangle.
  [[nodiscard]] std::vector<double> operator[](std::string_view name) const&& {
    const auto view = (*this)[name];
    return {view.begin(), view.end()};
  }

  /// A channel in SI. Its unit is the file's or `unit_text`; if both are given they must agree.
  [[nodiscard]] array_1d in_si(std::string_view name, dimension expected,
                               std::string_view unit_text = {}) const {
    const auto& own = channels[index_of(name)].unit;
    try {
      detail::require(!own.empty() || !unit_text.empty() || expected == dimension::none,
                      "its unit is in neither the header nor the settings");
      const auto chosen = unit_text.empty() ? std::string_view(own) : unit_text;
      const unit found = chosen.empty() ? unit{} : parse_unit(chosen, expected);
      const auto in_file = find_unit(own).value_or(found);
      detail::require(in_file.measures == expected && in_file.scale == found.scale &&
                          in_file.offset == found.offset,
                      "the header gives its unit as '", own, "', not '", unit_text, "'");
      const auto values = (*this)[name];
      return tabulate(values.size(), [&](std::size_t i) { return found.to_si(values[i]); });
    } catch (const input_error& error) {
      detail::fail<file_error>(source, ", column '", name, "': ", error.what());
    }
  }
};

namespace detail {

/// The text between the brackets that enclose it.
[[nodiscard]] inline std::optional<std::string> unbracketed(std::string_view text) {
  if (text.size() >= 2 && ((text.front() == '(' && text.back() == ')') ||
                           (text.front() == '[' && text.back() == ']'))) {
    return std::string(trimmed(text.substr(1, text.size() - 2)));
  }
  return std::nullopt;
}

/// Takes the unit out of "p (Pa)", "p [Pa]" and "p / Pa", and notes the one in "p_Pa".
[[nodiscard]] inline channel describe_channel(const std::string& heading,
                                              const std::string& known_unit) {
  const std::string_view whole = heading;
  const auto open = whole.rfind(whole.ends_with(']') ? '[' : '(');
  if (const auto inside =
          open > 0 && open < whole.size() ? unbracketed(whole.substr(open)) : std::nullopt) {
    const bool numbered = !inside->empty() && is_digit(inside->front()) && !contains(*inside, "/");
    const bool like_a_unit =
        is_unit_like(*inside) || whole.ends_with(']') || contains(*inside, "/");
    if (!numbered && (known_unit.empty() ? like_a_unit : *inside == known_unit)) {
      return {std::string(trimmed(whole.substr(0, open))), *inside, heading};
    }
  }
  if (const auto slash = whole.find('/'); known_unit.empty() && slash > 0 && slash < whole.size()) {
    if (const auto after = trimmed(whole.substr(slash + 1)); is_unit_like(after)) {
      return {std::string(trimmed(whole.substr(0, slash))), std::string(after), heading};
    }
  }
  if (const auto bar = whole.find_last_of("_ "); known_unit.empty() && bar < whole.size()) {
    const auto suffix = whole.ends_with("_m_s") ? "m/s" : whole.substr(bar + 1);
    const auto stem = folded(whole.substr(0, bar));
    // These are more often subscripts than units.
    const bool subscript =
        is_one_of(folded(suffix), {"in", "atm", "min", "1", "-", "m3", "ms", "us"}) ||
        (suffix.size() == 1 && suffix != "V" && suffix != "K");
    if (is_unit_like(suffix) && (!subscript || stem == "t" || stem.ends_with("time"))) {
      return {heading, std::string(suffix), heading};
    }
  }
  return {heading, known_unit, heading};
}

}  // namespace detail
}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
