#pragma once
// A record: named channels of samples, with a time base if the file had one.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/read_options.hpp>
#include <aerometry/io/unit_text.hpp>
#include <aerometry/numeric/array.hpp>
#include <aerometry/numeric/detail/released_members.hpp>
#include <aerometry/numeric/sample_source.hpp>

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace aerometry {

/// The most columns that the readers accept.
inline constexpr std::size_t max_record_columns = 20'000;
/// The most values in a record, over all its channels: 8 GB as doubles.
inline constexpr std::size_t max_record_values = 1'000'000'000;

/// How a file gives a column's unit.
enum class unit_source {
  stated,  ///< in brackets, a row or a setting; or not at all
  name,    ///< only as the end of the name, as in p_kPa
  unknown  ///< perhaps in brackets that hold no known unit
};

/// What a file tells of one column of numbers.
struct channel {
  std::string name;
  std::string unit{};     ///< as written; empty if the file gives none
  std::string heading{};  ///< the name as written, with any unit in it
  unit_source source = unit_source::stated;
  std::string unknown_unit{};  ///< what those brackets hold
  diagnostic_list gap{};       ///< where it first lacks a number, if missing cells were kept
};

/// A column of words, such as the names of configurations or of files.
struct text_column {
  std::string name;
  std::vector<std::string> cells{};
};

/// A column, array or table of a file that did not become a channel.
struct omission {
  std::string name;
  std::string reason;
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
  diagnostic_list warnings{};
  std::string time_base{};  ///< the column or variable that gave the times or the rate, if one did
  std::vector<omission> left_out{};  ///< whatever else the file holds
  array_1d clock_times{};  ///< s from the first row, if a column of clock times was left out
  std::vector<text_column> texts{};  ///< see read_options::keep_text
  /// Each channel's samples, in place of `samples`, if they are on disk: see
  /// read_options::stream_above.
  std::vector<sample_source> streamed{};
  /// If faulty rows were left out: their places among the file's rows, from 0 and in order.
  std::vector<std::size_t> dropped_rows{};

  /// The number of samples in each channel.
  [[nodiscard]] std::size_t length() const {
    return streamed.empty() ? samples.shape(1) : streamed[0].size();
  }

  /// The samples of the channel with this place, whether they are in memory or not.
  [[nodiscard]] sample_source source_of(std::size_t channel) const {
    return streamed.empty() ? sample_source(row_of(samples, channel)) : streamed[channel];
  }

  /// The rate, or an error that tells why there is none.
  [[nodiscard]] double required_rate() const;

  /// The channel with this name, whatever its case and spaces, or with this number from 1.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const;

  /// As `find`, but a missing channel is a file_error that lists those there are.
  [[nodiscard]] std::size_t index_of(std::string_view name) const;

  /// A view of a channel's samples, in the file's own unit.
  [[nodiscard]] std::span<const double> operator[](std::string_view name) const& {
    detail::require(streamed.empty(), source,
                    ": it is streamed, so its samples come only from source_of");
    return row_of(samples, index_of(name));
  }

  /// A temporary record gives a copy, which cannot dangle.
  [[nodiscard]] std::vector<double> operator[](std::string_view name) const&&;

  /// The column of text with this name, whatever its case and spaces; null if there is none.
  [[nodiscard]] const text_column* find_text(std::string_view name) const;

  /// A channel in SI. Its unit is `unit_text`, or if that is empty the file's.
  [[nodiscard]] array_1d in_si(std::string_view name, dimension expected,
                               std::string_view unit_text = {}) const;
};

/// What the reader assumed, in one sentence: the rows, the time base, what was left out, and the
/// units that only names give.
[[nodiscard]] std::string assumptions_about(const record& data);

namespace detail {

/// A warning if the stated unit overrules another that the header plainly gives.
[[nodiscard]] diagnostic_list overruled_unit(const channel& column, std::string_view stated);

/// Throws file_error if a cell of the channel is missing.
void require_whole(const record& data, std::size_t channel);

/// Why a column needs its unit stated.
[[nodiscard]] std::string why_no_unit(const channel& column);

template <>
inline constexpr auto released_members<channel> =
    std::tuple{&channel::name, &channel::unit, &channel::heading};

template <>
inline constexpr auto released_members<record> =
    std::tuple{&record::source,       &record::channels,         &record::samples,
               &record::rate,         &record::start_time,       &record::irregular_times,
               &record::irregularity, &record::stored_by_sample, &record::warnings};

}  // namespace detail

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/record/record.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
