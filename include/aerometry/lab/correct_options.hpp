#pragma once
// The choices of run_correct.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/named_response.hpp>
#include <aerometry/signal/low_pass.hpp>
#include <aerometry/tubing/large_changes.hpp>

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace aerometry::lab {

/// What run_correct corrects, and how. filter_options tells more of the filter.
struct correct_options {
  /// Names or numbers from 1. By default all, of which those that are plainly no pressures pass
  /// through.
  std::vector<std::string> channels{};
  std::optional<named_response> response{};  ///< measured, in place of every line of the rig
  bool predict = false;                      ///< applies the line instead of removing it
  bool transient = false;  ///< lets the mean change, even if the record ends where it starts
  std::optional<double> cutoff{};            ///< Hz
  double regularisation = 0;                 ///< Wiener's noise-to-signal power ratio
  std::optional<double> transducer_range{};  ///< in the record's unit, in place of the rig's
  roll_off shape = roll_off::steep;
  int order = 2;
  bool remove_mean =
      false;  ///< takes each record's mean out first, as for a sensor that is AC-coupled
  std::optional<std::size_t> trials{};  ///< adds a Monte Carlo interval of each RMS
  std::uint64_t seed = 1;
  bool sample_u95 = false;  ///< adds a channel NAME_u95 for each that is filtered, after all others
  /// Takes the slow_correction in place of the linear one, for a record with this zero.
  std::optional<pressure_zero> nonlinear{};
  /// The result's samples go straight into this .npy file, and are streamed from there.
  std::filesystem::path npy_file{};
};

}  // namespace aerometry::lab

/// @cond
template <>
inline constexpr auto aerometry::detail::released_members<aerometry::lab::correct_options> = [] {
  using options = lab::correct_options;
  return std::tuple{&options::channels,         &options::response, &options::predict,
                    &options::transient,        &options::cutoff,   &options::regularisation,
                    &options::transducer_range, &options::shape,    &options::order,
                    &options::remove_mean,      &options::trials,   &options::seed};
}();
/// @endcond

#include <aerometry/numeric/detail/restore_macros.hpp>
