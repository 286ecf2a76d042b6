#pragma once
// The job that reduces a wind-tunnel test, from its logs to coefficients with their uncertainties.
//
//   const auto test = run_reduce(load_settings("test.toml"), load_campaign("log.csv"));
//   test.points[3].at("CD") - test.points[0].at("CD");   // shared bias cancels

#include <aerometry/lab/screening.hpp>
#include <aerometry/numeric/detail/hide_macros.hpp>
#include <aerometry/numeric/detail/released_members.hpp>

#include <aerometry/lab/input_file.hpp>
#include <aerometry/lab/setting.hpp>
#include <aerometry/lab/test_point.hpp>

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace aerometry::lab {

/// The most points times quantities in a test; each takes about 0.7 kB.
inline constexpr std::size_t max_test_values = 20'000'000;

/// The most entries in each table of a test's settings.
inline constexpr std::size_t max_test_entries = 2000;

/// The choices of run_reduce.
struct reduce_options {
  std::optional<std::size_t> point{};   ///< of the budgets and the goals; by default the middle one
  std::vector<std::string> budgets{};   ///< the results that get one; by default lift and drag
  std::optional<std::size_t> trials{};  ///< adds Monte Carlo intervals, from so many at each point
  std::uint64_t seed = 1;
  read_options reading{};         ///< for the logs that the job reads itself
  screening_options screening{};  ///< the same
};

/// What run_reduce finds. Its quantities are those of whole sweeps, such as slopes and integrals,
/// and the results if there is one point.
struct reduce_result : job_result {
  std::vector<test_point> points;  ///< those that could be reduced; the warnings name the others
  std::vector<std::filesystem::path> files;  ///< those that the settings name
  std::vector<std::string> units{};          ///< of each of a point's values
};

/// Reduces the logs; see load_campaign. With none, it takes those that the settings name, or plans
/// the test from the values that they hold. A point that fails is left out with a warning; the job
/// fails only if all do.
[[nodiscard]] reduce_result run_reduce(const setting& setup, std::vector<record> logs = {},
                                       const reduce_options& options = {},
                                       const job_context& context = {});

/// The same for files. It reads them a few at a time, so a long traverse needs little memory.
[[nodiscard]] reduce_result reduce_files(const setting& setup, std::vector<input_file> logs,
                                         const reduce_options& options = {},
                                         const job_context& context = {});

/// The same for one log.
[[nodiscard]] inline reduce_result run_reduce(const setting& setup, std::same_as<record> auto log,
                                              const reduce_options& options = {},
                                              const job_context& context = {}) {
  std::vector<record> logs;
  logs.push_back(std::move(log));
  return run_reduce(setup, std::move(logs), options, context);
}

}  // namespace aerometry::lab

/// @cond
template <>
inline constexpr auto aerometry::detail::released_members<aerometry::lab::reduce_options> = [] {
  using options = lab::reduce_options;
  return std::tuple{&options::point, &options::budgets, &options::trials, &options::seed,
                    &options::reading};
}();
/// @endcond

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/reduce.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
