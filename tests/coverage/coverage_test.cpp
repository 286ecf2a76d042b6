#include "../support.hpp"
#include "bench_experiments.hpp"
#include "engine_experiments.hpp"
#include "line_experiments.hpp"
#include "probe_experiments.hpp"
#include "transient_experiments.hpp"
#include "tunnel_experiments.hpp"

#ifdef AEROMETRY_COMPILED
#include "fault_experiments.hpp"
#endif

namespace {

/// Why a row may be wider than twice the true scatter, as docs/validation.md lists them; or
/// nothing.
std::optional<std::string> reason_for_width(const coverage::finding& row) {
  struct wide_row {
    const char* estimate;
    const char* data;
    double ratio;
    const char* reason;
  };
  for (const auto& [estimate, data, ratio, reason] : std::vector<wide_row>{
           {"corrected RMS", "", 4, "either sensor's gain may be off"},
           {"cd_pressure", "Joukowski", 8,
            "the parts of its error cancel, which cannot be counted on"},
           {"reduce_wake", "2 deviations", 4, "trapezoids are unusually good on a Gaussian"},
           {"shock_speed_at", "4 stations", 8, "it holds Student's factor for 1 degree of freedom"},
           {"a slope", "hysteresis", 4, "the two directions cancel in a slope"},
           {"reduce", "drift with time", 15, "a steady drift cancels over a sweep up and down"},
           {"analyse_step", " kHz", 4, "the hum counts as noise"},
           {"analyse_blast, negative", "", 5, "the suction fades too gently to show its end"},
           {"analyse_blast, duration", "shallow", 5,
            "the record's own crossing is lost in the noise"},
           {"analyse_blast, duration", "70 samples", 5, "few samples lie near the crossing"},
           {"analyse_blast, peak", "slow gauge", 3, "a slow rise could hide another shape"},
           {"surface_heating, a mean", "noise", 3, "the baseline cannot rule out a slight drift"},
           {"analyse_step", "second mode", 4, "the second mode counts as noise"}}) {
    if (mentions(row.estimate, estimate) && mentions(row.data, data) && row.ratio < ratio) {
      return reason;
    }
  }
  return std::nullopt;
}

/// The interval holds the truth in 90 % of trials, or a warning names the cause. At most 5 % of
/// clean runs draw any warning. An interval is at most twice as wide as it need be.
bool meets_the_standard(const coverage::finding& row, const coverage::experiment& experiment) {
  return row.neither <= 0.1 && (row.warned <= 0.05 || !experiment.causes.empty()) &&
         (row.ratio <= 2 || reason_for_width(row));
}

/// A few trials may miss the standard by chance, so ten times as many then decide.
void check_all(const std::vector<coverage::experiment>& experiments, std::size_t trials,
               unsigned seed) {
  for (const auto& experiment : experiments) {
    const auto meets = [&](const coverage::finding& row) {
      return meets_the_standard(row, experiment);
    };
    auto rows = coverage::repeat(experiment, trials, ++seed);
    if (!std::ranges::all_of(rows, meets)) {
      rows = coverage::repeat(experiment, 10 * trials, seed);
    }
    for (const auto& row : rows) {
      CHECK_MESSAGE(meets(row), row.estimate, ", ", row.data, ": neither ", row.neither,
                    ", warned ", row.warned, ", ratio ", row.ratio);
    }
  }
}

}  // namespace

TEST_CASE("the engine's intervals meet the standard") {
  check_all(coverage::engine_experiments(), 150, 100);
}

TEST_CASE("the intervals of calibrations meet the standard") {
  check_all(coverage::bench_experiments(), 150, 150);
}

TEST_CASE("the intervals of a line from a noisy bench meet the standard") {
  check_all(coverage::line_experiments(), 30, 200);
}

TEST_CASE("the intervals of probes, statistics and traverses meet the standard") {
  check_all(coverage::probe_experiments(), 100, 600);
}

TEST_CASE("the intervals of blasts, heat fluxes and a gauge's chain meet the standard") {
  check_all(coverage::transient_experiments(), 60, 700);
}

TEST_CASE("the intervals of taps, rakes and balances meet the standard") {
  check_all(coverage::tunnel_experiments(), 150, 300);
}

#ifdef AEROMETRY_COMPILED
TEST_CASE("faulty logs and traces meet the standard") {
  check_all(coverage::log_experiments(), 150, 400);
  check_all(coverage::trace_experiments(), 100, 500);
}
#endif
