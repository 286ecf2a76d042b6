// The library's SIMD kernels, on every instruction set that this CPU runs.

#include "../every_set.hpp"

#include <aerometry/numeric/detail/pack_math.hpp>
#include <aerometry/numeric/detail/sums.hpp>

#include <numeric>

namespace {

/// The largest error of `ours` on packs against `standard`, over the size of the value plus
/// `floor`.
template <class Set>
double worst_error(const auto& ours, const auto& standard, const std::vector<double>& arguments,
                   double floor = 0) {
  using lanes = am::detail::pack<Set>;
  std::vector<double> found(arguments.size());
  for (std::size_t i = 0; i < found.size(); i += lanes::size) {
    ours(lanes::load(arguments, i)).store(found, i);
  }
  double worst = 0;
  for (std::size_t i = 0; i < found.size(); ++i) {
    const double expected = standard(arguments[i]);
    const double error = std::abs(found[i] - expected) / (std::abs(expected) + floor);
    worst = std::isnan(error) ? HUGE_VAL : std::max(worst, error);
  }
  return worst;
}

/// Of both signs, and with magnitudes spread evenly in their logarithm.
std::vector<double> spread_over(double least, double most) {
  draws random(3);
  std::vector<double> values(1001);
  for (double& x : values) {
    x = random.log_uniform(least, most);
    x = std::copysign(x, random.uniform(-1, 1));
  }
  return values;
}

}  // namespace

TEST_CASE("the elementary functions of packs agree with those of the standard library") {
  on_every_set([]<class Set>(Set) {
    const auto error_of = [](const auto& function, double least, double most, double floor = 0) {
      return worst_error<Set>(function, function, spread_over(least, most), floor);
    };
    CHECK(error_of([](const auto& x) { return exp(x); }, 1e-9, 700) < 5e-16);
    CHECK(error_of([](const auto& x) { return expm1(x); }, 1e-200, 700) < 1e-15);
    CHECK(error_of([](const auto& x) { return log(abs(x)); }, 1e-150, 1e150) < 1e-15);
    CHECK(error_of([](const auto& x) { return log(1.0 + x); }, 1e-12, 0.9) < 1e-15);
    CHECK(error_of([](const auto& x) { return sqrt(abs(x)); }, 1e-150, 1e150) == 0);
    const auto worst_inverse = [](const auto& ours, const auto& standard) {
      return worst_error<Set>(ours, standard, spread_over(1e-300, 1e300));
    };
    CHECK(worst_inverse([](const auto& x) { return one_over(x); }, [](double x) { return 1 / x; }) <
          5e-16);
    CHECK(worst_inverse([](const auto& x) { return one_over_root(abs(x)); },
                        [](double x) { return 1 / std::sqrt(std::abs(x)); }) < 5e-16);
    const auto sine = [](const auto& x) { return am::detail::sine_and_cosine(x).first; };
    const auto cosine = [](const auto& x) { return am::detail::sine_and_cosine(x).second; };
    CHECK(error_of(sine, 1e-200, 1) < 5e-16);
    CHECK(error_of(sine, 0.1, 1e8, 1) < 3e-16);
    CHECK(error_of(cosine, 1e-3, 1e8, 1) < 3e-16);
    for (const double run : {1.0, -1.0}) {
      CHECK(error_of([run]<class T>(const T& y) { return atan2(y, T(run)); }, 1e-4, 1e4) < 1e-15);
    }
    using lanes = am::detail::pack<Set>;
    CHECK(exp(lanes(-800.0)).lanes()[0] == 0);
    CHECK(expm1(lanes(-1e30)).lanes()[0] == -1);
    CHECK(std::isnan(exp(lanes(NAN)).lanes()[0]));
    CHECK(std::isnan(log(lanes(0.0)).lanes()[0]));
  });
}

TEST_CASE("a square of packs is transposed") {
  on_every_set([]<class Set>(Set) {
    std::array<double, Set::width * Set::width> numbers{};
    std::iota(numbers.begin(), numbers.end(), 0.0);
    std::array<am::detail::pack<Set>, Set::width> rows;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      rows[i] = am::detail::pack<Set>::load(&numbers[i * Set::width]);
    }
    transpose_lanes(rows);
    for (std::size_t k = 0; k < numbers.size(); ++k) {
      CHECK(rows[k % Set::width].lanes()[k / Set::width] == numbers[k]);
    }
  });
}

TEST_CASE("sums and ranges take every sample, whatever is left after the last pack") {
  for (std::size_t count = 1; count < 70; ++count) {
    std::vector<double> samples(count);
    std::iota(samples.begin(), samples.end(), 4.0);
    const auto n = static_cast<double>(count);
    const auto [sum, squares] = am::detail::moments_about(samples, 3, 2);
    CHECK(sum == n * (n + 1));
    CHECK(squares == 4 * n * (n + 1) * (2 * n + 1) / 6);
    CHECK(am::detail::range_of(samples) == am::interval{4, n + 3});
    samples[count / 2] = HUGE_VAL;
    CHECK_FALSE(am::detail::all_finite(samples));
  }
}
