// The random numbers of Monte Carlo, and the order statistics taken from them.

#include "../every_set.hpp"

#include <aerometry/uncertainty/detail/sampling/deviates.hpp>
#include <aerometry/uncertainty/detail/sampling/tails.hpp>

#include <numeric>

namespace {

/// Pearson's χ² over bins with these inner edges, as a number of its standard deviations.
double misfit_of(const std::vector<double>& sample, const std::vector<double>& edges,
                 double (*share_below)(double)) {
  std::vector<double> counts(edges.size() + 1);
  for (const double x : sample) {
    ++counts[static_cast<std::size_t>(std::ranges::upper_bound(edges, x) - edges.begin())];
  }
  double chi_squared = 0;
  for (std::size_t k = 0; k < counts.size(); ++k) {
    const double expected =
        static_cast<double>(sample.size()) *
        ((k < edges.size() ? share_below(edges[k]) : 1) - (k > 0 ? share_below(edges[k - 1]) : 0));
    chi_squared += am::square(counts[k] - expected) / expected;
  }
  const auto dof = static_cast<double>(edges.size());
  return (chi_squared - dof) / std::sqrt(2 * dof);
}

}  // namespace

TEST_CASE("a seed gives the same normal deviates on every instruction set") {
  std::vector<double> first;
  on_every_set([&]<class Set>(Set) {
    std::vector<double> drawn(8008);
    am::detail::random_stream stream(5, 2);
    am::detail::fill_normal_on<Set>(drawn, stream);
    first = first.empty() ? drawn : first;
    CHECK(drawn == first);
  });
}

TEST_CASE("normal deviates follow the bell into its tails, and neighbours are independent") {
  std::vector<double> sample(1U << 20U);
  for (std::size_t block = 0; block < 1024; ++block) {
    am::detail::random_stream stream(1, block);
    am::detail::fill_normal(std::span(sample).subspan(1024 * block, 1024), stream);
  }
  std::vector<double> edges;
  for (int k = -21; k <= 21; ++k) {
    edges.push_back(0.2 * k);
  }
  CHECK(misfit_of(sample, edges, [](double x) { return std::erfc(-x / std::sqrt(2.0)) / 2; }) <
        3.5);
  for (const std::size_t lag : {1U, 8U, 1024U}) {
    const double product = std::inner_product(&sample[lag], &sample.back(), sample.data(), 0.0);
    CHECK(std::abs(product) < 3.5 * 1024);
  }
}

TEST_CASE("χ² deviates have the closed forms of one, two and four degrees of freedom") {
  const auto misfit_at = [](double dof, double (*share_below)(double)) {
    am::detail::random_stream stream(2, 0);
    std::vector<double> sample(50'000);
    std::ranges::generate(sample, [&] { return am::detail::draw_chi_squared(dof, stream); });
    return misfit_of(sample, {0.05, 0.1, 0.3, 0.6, 1, 1.5, 2, 3, 4, 6, 8, 11}, share_below);
  };
  CHECK(misfit_at(1, [](double x) { return std::erf(std::sqrt(x / 2)); }) < 3.5);
  CHECK(misfit_at(2, [](double x) { return 1 - std::exp(-x / 2); }) < 3.5);
  CHECK(misfit_at(4, [](double x) { return 1 - (1 + x / 2) * std::exp(-x / 2); }) < 3.5);
}

TEST_CASE("the tails of a sample are those of sorting it, however it is distributed") {
  const std::array<double (*)(double, double), 7> shapes{
      [](double u, double) { return u; },
      [](double u, double) { return std::tan(1.5707963 * u); },
      [](double u, double) { return std::pow(10.0, 300 * u); },
      [](double u, double) { return 1.7e308 * u; },
      [](double u, double) { return std::round(2 * u); },
      [](double, double place) { return place; },
      [](double, double) { return 3.0; }};
  am::detail::random_stream stream(3, 0);
  for (const auto shape : shapes) {
    for (const std::size_t size : {100U, 20'011U}) {
      std::vector<double> sample(size);
      for (std::size_t i = 0; i < size; ++i) {
        sample[i] = shape(stream.centred(), static_cast<double>(i));
      }
      const std::size_t count = size / 20;
      auto [lowest, highest] = am::detail::sorted_tails(sample, count);
      std::ranges::sort(sample);
      std::ranges::transform(highest, highest.begin(), std::negate<>());
      CHECK(std::equal(lowest.begin(), lowest.end(), sample.data(), sample.data() + count));
      CHECK(highest.size() == count);
      CHECK(std::equal(highest.begin(), highest.end(), sample.rbegin()));
    }
  }
}
