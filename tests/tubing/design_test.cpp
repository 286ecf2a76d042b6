#include "../support.hpp"

#include <aerometry/tubing/design.hpp>
#include <aerometry/tubing/detail/design_criterion.hpp>

namespace design_tests {

using enum am::tube_dimension;

/// 500 mm of R 0.75 mm, of which a part is a restrictor.
am::measured_line restricted(double before, double restrictor) {
  return {
      {101325_Pa, 293.15_K},
      {{before, 0.75_mm}, {restrictor, 0.25_mm}, {0.5 - before - restrictor, 0.75_mm, {100_mm3}}}};
}

std::vector<am::design_choice> free_lengths(std::size_t tubes,
                                            am::interval range = {1_mm, 498_mm}) {
  std::vector<am::design_choice> choices;
  choices.reserve(tubes);
  for (std::size_t j = 0; j < tubes; ++j) {
    choices.push_back({length, j, range});
  }
  return choices;
}

/// A goal by its definition, through the engine and not the search's own sums.
double goal_of(const am::measured_line& line, double flat_to, am::design_goal goal) {
  const auto amplitude = am::transfer_function(line, am::evenly_spaced(0, flat_to, 400)).amplitude;
  const auto limit = amplitude.limits().expanded;
  double worst = 0;
  for (std::size_t i = 0; i < limit.size(); ++i) {
    const double value = amplitude.values()(i);
    worst = std::max(worst,
                     goal == am::design_goal::least_uncertainty
                         ? limit(i) / value
                         : std::abs(value - 1) + (goal == am::design_goal::robust ? limit(i) : 0));
  }
  return worst;
}

// The figures of this case are from SciPy's differential evolution on benchmarks/peers.py.
TEST_CASE("a restrictor of 142 mm at 351 mm flattens a tube from 236 % to 3.55 %") {
  const am::measured_line plain{{101325_Pa, 293.15_K}, {{500_mm, 0.75_mm, {100_mm3}}}};
  CHECK(am::assess_line(plain, 200).flatness.value() == within(0.005, 2.36));
  const am::design_options options{.flat_to = 200, .total_length = 500_mm};
  const auto design = am::design_line(restricted(0.1, 0.1), free_lengths(3), options);
  CHECK(design.quality.flatness.value() == within(5e-5, 0.0355));
  CHECK(design.dimensions[0].value() == within(0.5_mm, 351_mm));
  CHECK(design.dimensions[1].value() == within(0.5_mm, 142_mm));
  CHECK(
      am::values_of(am::design_line(restricted(0.4, 0.01), free_lengths(3), options).dimensions) ==
      am::values_of(design.dimensions));
}

TEST_CASE("no allowed line beats a design, which keeps to its ranges, stock and total") {
  draws random(18);
  for (int problem = 0; problem < 9; ++problem) {
    const auto goal = static_cast<am::design_goal>(problem % 3);
    const double total = random.uniform(0.3, 1.2);
    const double flat_to = random.uniform(40, 110) / total;
    const std::vector<double> stock{0.6_mm, 0.4_mm, 1_mm};
    const std::vector tolerances{am::bias(am::tolerance(0.004_mm, 0.01))};
    const auto line_of = [&](double first, double wide, double narrow) {
      return am::measured_line{
          {101325_Pa, am::measure("T", 293.15, am::bias(3.0))},
          {{first, am::measure("R1", wide, tolerances)},
           {total - first, am::measure("d2", narrow, tolerances) / 2, {20_mm3}}}};
    };
    auto choices = free_lengths(2, {0.02, total});
    choices.push_back({radius, 0, {}, stock, tolerances});
    choices.push_back({radius, 1, am::interval{0.4_mm, 1.5_mm}, {}, tolerances, true});
    const auto design =
        am::design_line(line_of(0.1, 1_mm, 1_mm), choices, {flat_to, goal, total, {}, 1e-6});
    const auto sizes = am::values_of(design.dimensions);
    CHECK(sizes[0] + sizes[1] == near(total, 1e-11));
    CHECK(std::min(sizes[0], sizes[1]) >= 0.02);
    CHECK(std::ranges::count(stock, sizes[2]) == 1);
    const double reached = goal_of(line_of(sizes[0], sizes[2], sizes[3]), flat_to, goal);
    double best = HUGE_VAL;
    for (int trial = 0; trial < 150; ++trial) {
      // Half anywhere, and half close by.
      const double reach = trial % 2 == 0 ? 1 : 0.02;
      const auto moved = [&](double from, double low, double high) {
        return std::lerp(from, random.uniform(low, high), reach);
      };
      best = std::min(best, goal_of(line_of(moved(sizes[0], 0.02, total - 0.02),
                                            reach == 1 ? stock[random.below(3)] : sizes[2],
                                            moved(sizes[3], 0.4_mm, 1.5_mm)),
                                    flat_to, goal));
    }
    CHECK_MESSAGE(reached < 1.002 * best, "problem ", problem);
  }
}

TEST_CASE("the search's gradients are exact for every goal and constraint") {
  auto line = restricted(0.3, 0.1);
  const auto batch = am::shared("batch", am::bias(am::percent(2)));
  line.tubes[0].radius = am::measure("R1", 0.75_mm, batch);
  const std::vector<am::design_choice> choices{
      {length, 0, am::interval{0.1, 0.4}, {}, {am::bias(1_mm)}},
      {radius, 1, am::interval{0.3_mm, 1_mm}, {}, {batch, am::precision(0.01_mm)}, true},
      {volume, 2, am::interval{0, 200_mm3}, {}, {am::bias(am::percent(5))}}};
  const std::vector<double> sizes{0.3, 0.55_mm, 80_mm3};
  for (const int goal : {0, 1, 2}) {
    const am::design_options options{200, static_cast<am::design_goal>(goal), {}, 0.05, 0.4};
    am::detail::design_criterion criterion(line, choices, options, 8);
    am::detail::sampled_curves curves;
    criterion.evaluate(sizes, curves);
    for (std::size_t row = 2; row < curves.values.size(); row += 4) {
      const auto slopes = criterion.slopes(sizes, {row}, {0, 1, 2});
      for (std::size_t k = 0; k < sizes.size(); ++k) {
        const auto value_at = [&](double size) {
          auto moved = sizes;
          moved[k] = size;
          criterion.evaluate(moved, curves);
          return curves.values[row];
        };
        CHECK(slopes[k] == near(central_difference(value_at, sizes[k], 1e-5 * sizes[k]), 1e-5));
      }
    }
  }
}

TEST_CASE("a limit on the phase binds, and costs flatness") {
  const auto design =
      am::design_line(restricted(0.1, 0.1), free_lengths(3),
                      {.flat_to = 200, .total_length = 500_mm, .phase_limit = 5_deg});
  const auto frequencies = am::evenly_spaced(0.05, 199.95, 2000);
  const auto phase = am::transfer_function(design.line, frequencies).phase.values();
  const double slope =
      std::inner_product(phase.begin(), phase.end(), frequencies.begin(), 0.0) /
      std::inner_product(frequencies.begin(), frequencies.end(), frequencies.begin(), 0.0);
  double worst = 0;
  for (std::size_t i = 0; i < phase.size(); ++i) {
    worst = std::max(worst, std::abs(phase(i) - slope * frequencies(i)));
  }
  CHECK(worst == near(5_deg, 0.01));
  CHECK(design.quality.phase_departure.value() <= 5_deg);
  CHECK(design.quality.delay.value() == near(-slope / (2 * am::pi), 1e-4));
  CHECK(design.quality.flatness.value() > 0.036);
}

TEST_CASE("stock lengths alone find the one way to make the total") {
  const std::vector<am::design_choice> choices{{length, 0, {}, {0.1, 0.33, 0.2}},
                                               {length, 1, {}, {0.05, 0.11, 0.31}},
                                               {length, 2, {}, {0.06, 0.28}}};
  const auto solve = [&](double total) {
    return am::design_line(restricted(0.1, 0.1), choices, {.flat_to = 200, .total_length = total});
  };
  CHECK(am::values_of(solve(0.5).dimensions) == std::vector{0.33, 0.11, 0.06});
  CHECK_REFUSED(input_error, "make nothing between 500 mm and 530 mm", solve(0.51));
}

TEST_CASE("impossible designs are refused by name") {
  const auto solve = [](const std::vector<am::design_choice>& choices,
                        const am::design_options& options) {
    return am::design_line(restricted(0.1, 0.1), choices, options);
  };
  const auto lengths = free_lengths(3, {0.1, 0.2});
  CHECK_REFUSED(input_error, "total_length is 700 mm, but the choices of tube 1 length",
                solve(lengths, {.flat_to = 200, .total_length = 0.7}));
  CHECK_REFUSED(input_error, "at least 300 mm",
                solve(lengths, {.flat_to = 200, .total_length = 0.2}));
  CHECK_REFUSED(input_error, "no length is free", solve({}, {.flat_to = 200, .total_length = 0.2}));
  CHECK_REFUSED(input_error, "phase_limit = 0.1°",
                solve(lengths, {.flat_to = 200, .phase_limit = 0.1_deg}));
  CHECK_REFUSED(input_error, "least_amplitude = 0.9",
                solve(lengths, {.flat_to = 400, .least_amplitude = 0.9}));
  CHECK_REFUSED(input_error, "no dimension has a tolerance",
                solve(lengths, {200, am::design_goal::least_uncertainty}));
  CHECK_REFUSED(input_error, "resonances", solve(lengths, {.flat_to = 1e5}));
  CHECK_REFUSED(input_error, "low end first", solve(free_lengths(1, {0.2, 0.1}), {200}));
  CHECK_REFUSED(input_error, "tube 4 length", solve(free_lengths(4), {200}));
  CHECK_REFUSED(input_error, "chosen twice", solve({lengths[0], lengths[0]}, {200}));
}

TEST_CASE("the flatness of lines as made follows a lone tolerance") {
  // Below its resonance a tube departs most at the end of the band, and more if it is longer.
  const auto line_of = [](const am::measured<double>& size) {
    return am::measured_line{{101325_Pa, 293.15_K}, {{size, 1_mm}}};
  };
  const auto departure = [&](double size) {
    return am::line_response(am::nominal(line_of(size)), 100.0).amplitude - 1;
  };
  const auto drawn =
      am::simulate_flatness(line_of(am::measure("L", 0.3, am::rectangular(0.1))), 100);
  CHECK(drawn.symmetric.low == near(departure(0.205), 0.01));
  CHECK(drawn.bound == near(departure(0.39), 0.01));
  CHECK(drawn.symmetric.high == near(departure(0.395), 0.01));
}

}  // namespace design_tests
