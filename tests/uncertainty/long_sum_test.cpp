// Long gradients share their terms, which must never show.

#include "../support.hpp"

#include <aerometry/numeric/parallel.hpp>
#include <aerometry/uncertainty/propagate.hpp>

#include <numeric>

namespace {

am::measured_list unit_inputs(std::size_t count) {
  am::measured_list inputs(count);
  std::ranges::generate(inputs, [] { return am::measure("x", 1.0, am::standard(1)); });
  return inputs;
}

/// A quantity beside its sensitivities, which are kept as plain numbers.
struct tracked_sum {
  am::measured<double> quantity;
  std::vector<double> slopes;
};

}  // namespace

TEST_CASE("a sum written as total = total + x does not copy its terms") {
  const auto gain = am::measure("gain", 2.0, am::standard(0.5));
  const auto inputs = unit_inputs(5000);
  std::array<am::measured<double>, 3> totals;
  std::array<int, 2> copies{};
  for (const auto& x : inputs) {
    const auto before = totals;
    totals = {totals[0] + x, x + totals[1], totals[2] - gain * x};
    // Only a sum with no unsorted tail shows its own terms.
    for (std::size_t k = 0; k < 2; ++k) {
      const bool moved =
          totals[k].gradient().terms().begin() != before[k].gradient().terms().begin();
      copies[k] += moved ? 1 : 0;
    }
  }
  CHECK(std::ranges::max(copies) < 200);
  CHECK(totals[0].standard_uncertainty() == near(std::sqrt(5000.0)));
  CHECK(totals[1].standard_uncertainty() == near(std::sqrt(5000.0)));
  CHECK(am::propagate([](const auto& x) { return x[0] / 2; }, am::measured_list{totals[2]})
            .standard_uncertainty() == near(std::sqrt(5000 + 1250.0 * 1250)));
  CHECK(totals[2].standard_uncertainty() == near(std::sqrt(4 * 5000 + 2500.0 * 2500)));
}

TEST_CASE("copies of long sums stay apart through any sequence of changes") {
  const auto inputs = unit_inputs(900);
  std::mt19937 random(4);
  std::vector<tracked_sum> sums(5, {0.0, std::vector<double>(inputs.size())});
  for (std::size_t step = 0; step < 2500; ++step) {
    auto made = sums[random() % sums.size()];
    const auto& other = sums[random() % sums.size()];
    const std::size_t fresh = std::min(step / 2, inputs.size() - 1);
    const std::size_t k = random() % 3 == 0 ? random() % (fresh + 1) : fresh;
    if (const auto choice = random() % 16; choice == 0) {
      made.quantity = 0.5 * made.quantity - other.quantity / 2;
      std::ranges::transform(made.slopes, other.slopes, made.slopes.begin(),
                             [](double a, double b) { return (a - b) / 2; });
    } else {
      made.quantity = choice < 6   ? inputs[k] + made.quantity
                      : choice < 9 ? am::propagate(std::plus<>(), made.quantity, inputs[k])
                                   : made.quantity + inputs[k];
      made.slopes[k] += 1;
    }
    sums[random() % sums.size()] = made;
    const auto& [quantity, slopes] = sums[random() % sums.size()];
    const double variance = std::inner_product(slopes.begin(), slopes.end(), slopes.begin(), 0.0);
    REQUIRE(quantity.standard_uncertainty() == near(std::sqrt(variance)));
    REQUIRE(am::sensitivity(quantity, inputs[k]) == within(1e-12, slopes[k]));
    REQUIRE(quantity.gradient().sensitivity_to(inputs[k].gradient().terms()[0].origin->id) ==
            within(1e-12, slopes[k]));
  }
}

TEST_CASE("threads may each extend one long sum") {
  for (int round = 0; round < 20; ++round) {
    const auto inputs = unit_inputs(300);
    const auto total = std::accumulate(inputs.begin(), inputs.end(), am::measured<double>());
    am::measured_list extended(4);
    am::detail::parallel_for(4, 4, [&](std::size_t k) {
      extended[k] = total;
      for (const auto& x : unit_inputs(50)) {
        extended[k] = extended[k] + x;
      }
    });
    CHECK(total.standard_uncertainty() == near(std::sqrt(300.0)));
    CHECK((extended[0] - extended[3]).standard_uncertainty() == near(10));
  }
}
