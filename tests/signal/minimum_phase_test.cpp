#include "../support.hpp"

#include <aerometry/signal/measured_response.hpp>
#include <aerometry/signal/minimum_phase.hpp>

#include <complex>

namespace {

/// Bode's integral over a table, piece by piece, for ln A = logarithm(j) at point j.
template <class Logarithm>
double direct_bode_sum(const std::vector<am::response_point>& points, double frequency,
                       const Logarithm& logarithm) {
  const auto term = [](long double y) { return y == 0 ? 0 : y * std::log(std::abs(y)); };
  const auto primitive = [&](long double x) { return term(x + frequency) - term(x - frequency); };
  long double sum = 0;
  for (std::size_t j = 0; j + 1 < points.size(); ++j) {
    const long double low = points[j].frequency;
    const long double high = points[j + 1].frequency;
    sum += (logarithm(j + 1) - logarithm(j)) * (primitive(high) - primitive(low)) / (high - low);
  }
  return static_cast<double>(sum) / am::pi;
}

}  // namespace

TEST_CASE("a minimum phase and its sensitivities are Bode's sum, on any grid") {
  draws random(17);
  for (const std::size_t count : {2U, 16U, 17U, 100U, 333U}) {
    for (const double growth : {0.0, 0.03}) {
      std::vector<am::response_point> points;
      double frequency = 0;
      for (std::size_t i = 0; i < count; ++i) {
        // A rising amplitude gets no slope beyond the table.
        points.push_back({frequency, 1 + frequency + random.uniform(0, 0.1), 0, 0.01});
        frequency += random.log_uniform(0.2, 50) + growth * frequency;
      }
      const auto table = am::response_from_points(points);
      const auto found = am::with_minimum_phase(table);
      const std::size_t moved = random.below(count);
      const auto slopes = found.phase.jacobian()[moved];
      for (std::size_t i = 0; i < count; i += count / 30 + 1) {
        const double phase = direct_bode_sum(points, points[i].frequency, [&](std::size_t j) {
          return std::log(points[j].amplitude);
        });
        const double slope = direct_bode_sum(points, points[i].frequency, [&](std::size_t j) {
          return j == moved ? 1 / points[j].amplitude : 0.0;
        });
        CHECK(found.phase.values()(i) == within(1e-9, phase));
        CHECK(slopes[i] == within(1e-9 / points[moved].amplitude, slope));
      }
    }
  }
}

TEST_CASE("a level piece of the least width adds nothing to a minimum phase") {
  const auto plain = am::with_minimum_phase(am::response_from_points({{0, 1}, {1e3, 2}}));
  for (const double width : {1e-307, 5e-324}) {
    const auto cut =
        am::with_minimum_phase(am::response_from_points({{0, 1}, {width, 1}, {1e3, 2}}));
    CHECK(cut.phase.values()(2) == near(plain.phase.values()(1)));
  }
}

TEST_CASE("two points a hair apart leave a minimum phase as it is") {
  // A step of ln A at x gives the phase (step / π) ln |(x + f) / (x - f)|.
  const auto found = am::with_minimum_phase(
      am::response_from_points({{0, 1}, {100, 1}, {100 + 1e-11, 0.5}, {5e4, 0.5}, {1e5, 0.5}}));
  CHECK(found.phase.values()(3) ==
        near(std::log(0.5) / am::pi * std::log(50'100.0 / 49'900), 1e-9));
}
