#include "../support.hpp"

#include <aerometry/shock_tube/second_order.hpp>
#include <aerometry/signal.hpp>

namespace {

double resonance_lag(double r, double damping) { return std::atan2(2 * damping * r, 1 - r * r); }

/// The largest change from the true phase, of a table in which it is wrapped from `lowest` on.
template <class Phase>
double phase_error(const am::numbers& frequencies, const Phase& phase,
                   std::optional<double> lowest = {}) {
  std::vector<am::response_point> table;
  for (const double f : frequencies) {
    const double turns = lowest ? std::floor((phase(f) - *lowest) / (2 * am::pi)) : 0;
    table.push_back({f, 1, phase(f) - 2 * am::pi * turns});
  }
  const auto found = am::response_from_points(table).phase.values();
  double worst = 0;
  for (std::size_t i = 0; i < table.size(); ++i) {
    worst = std::max(worst, std::abs(found(i) - phase(frequencies[i])));
  }
  return worst;
}

}  // namespace

TEST_CASE("only a wrapped phase is unwrapped") {
  const std::vector<double> sparse{10, 20, 50, 100, 200, 500, 1000};
  const auto band_pass = [](double f) {
    return am::pi / 2 - resonance_lag(f / 700, 0.02) - 2e-4 * am::pi * f;
  };
  const auto inverted = [](double f) { return am::pi - 1.9e-3 * am::pi * f; };
  const auto resonance = [](double f) { return -resonance_lag(f / 100, 0.1); };
  const auto delay = [](double f) { return -4.1e-3 * am::pi * f; };
  for (const auto& phase :
       std::vector<std::function<double(double)>>{band_pass, inverted, resonance, delay}) {
    CHECK(phase_error(sparse, phase) == 0);
    for (const double lowest : {-am::pi, 0.0}) {
      CHECK(phase_error(am::evenly_spaced(10, 3000, 600), phase, lowest) < 1e-12);
    }
  }
  CHECK(phase_error(sparse, delay, -am::pi) < 1e-12);
  CHECK(phase_error(sparse, delay, 0.0) < 1e-12);
  CHECK(phase_error(sparse, resonance, 0.0) < 1e-12);
  const auto whole_turns = [](double f) { return -2 * am::pi * (f / 500); };
  CHECK(phase_error(sparse, whole_turns, 0.0) < 1e-12);
  CHECK(phase_error({10, 20, 50, 100, 1000}, whole_turns, -am::pi) < 1e-12);
  CHECK(phase_error(am::evenly_spaced(270, 2000, 100), delay, -am::pi) < 1e-12);
}

TEST_CASE("an array of one dimension is filtered as one channel, and one of three is refused") {
  const am::record_filter filter(am::response_of(am::measured_dynamics{1.0, 800.0, 0.3}), 2500);
  const auto flat = am::filter_record(filter, am::array_1d(xt::ones<double>({5000}))).samples;
  CHECK(flat.size() == 5000);
  CHECK(flat(0, 2500) == near(1, 1e-9));
  CHECK_REFUSED(input_error, "3 dimensions",
                am::filter_record(filter, xt::ones<double>({2, 2, 2})));
}

TEST_CASE("the warnings of a transducer reach the record that is corrected with it") {
  const auto natural = am::with_warnings(am::measure("f", 800.0, am::bias(1)), {"It is old."});
  const am::record_filter filter(am::response_of(am::measured_dynamics{1.0, natural, 0.3}), 2500);
  const auto result = am::filter_record(filter, am::single_channel(draws(1).noise(5000)));
  CHECK(mentions(am::warnings_of(result.channels[0].rms), "It is old."));
}

TEST_CASE("the warnings of a measured response are on its amplitude and phase") {
  const auto input = draws(2).noise(8192);
  auto delayed = input;
  std::rotate(delayed.begin(), delayed.end() - 12, delayed.end());
  const auto response = am::estimate_response(input, delayed, 1000, {.segment = 64}).response;
  CHECK(mentions(am::warnings_of(response.amplitude[3]), "too short"));
  CHECK(mentions(am::warnings_of(response.phase), "too short"));
}
