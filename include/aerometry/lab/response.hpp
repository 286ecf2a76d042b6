#pragma once
// The job that measures a line's response against a reference sensor at the tap.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/job_writer.hpp>
#include <aerometry/lab/response_file.hpp>
#include <aerometry/signal/response_estimate.hpp>

#include <optional>
#include <string>

namespace aerometry::lab {

/// The two channels for run_response, by name or number, and how their spectra are averaged.
struct response_options {
  std::string reference;                 ///< at the tap
  std::string channel;                   ///< through the line
  std::optional<std::size_t> segment{};  ///< samples; by default enough for the line's ringing
  double min_coherence = 0.5;            ///< frequencies below it are left out
  measured<double> reference_gain = 1;   ///< see estimate_options, as for the next two
  measured<double> channel_gain = 1;
  measured<double> delay = 0;
};

/// What run_response finds.
struct response_result : job_result {
  named_response response;  ///< for run_fit, or for correct_options::response
  array_1d coherence;       ///< γ², at the response's frequencies
  std::size_t segment = 0;  ///< samples
};

/// Estimates the response from two channels of a record. load_response reads its table back.
[[nodiscard]] response_result run_response(const record& data, const response_options& options,
                                           const job_context& context = {});

namespace detail {

/// Ends a job with a response's table, in the format that load_response reads. `coherence` may be
/// empty.
[[nodiscard]] job_result finish_response_table(const frequency_response& response,
                                               const numbers& coherence, job_writer& out);

}  // namespace detail

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/lines/response.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
