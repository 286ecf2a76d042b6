#pragma once
// The job that gives the peak, the duration and the impulse of a blast wave.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/job_writer.hpp>
#include <aerometry/lab/transducer_file.hpp>
#include <aerometry/shock_tube/blast.hpp>

#include <optional>
#include <string>

namespace aerometry::lab {

/// What run_blast looks at.
struct blast_job_options {
  std::string channel{};             ///< its name or number, if the record has several
  std::optional<interval> window{};  ///< s; see blast_options::window
  /// Its dynamics place the fit and add "compensated_peak". Its budget adds "peak_pressure",
  /// "recorded_peak_pressure" and "impulse".
  std::optional<transducer> gauge{};
  measured<double> gain =
      1.0;  ///< what the record reads for a true 1, with its calibration's error
  std::optional<double> time_constant{};  ///< s, of an AC coupling
};

/// What run_blast finds.
struct blast_result : job_result {
  blast_wave wave;  ///< as recorded, before any gain or budget
};

/// Analyses one channel: see analyse_blast.
[[nodiscard]] blast_result run_blast(const record& data, const blast_job_options& options = {},
                                     const job_context& context = {});

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/transducers/blast.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
