#pragma once
// The global search. In each round a fresh population evolves briefly (Storn and Price 1997), and
// its best members descend to local minima; so do the best minima so far, after a shake. These then
// trade stock sizes. All that is on few frequencies, and only the last descent is on many. The
// random numbers are always the same, and the counts were tuned on 300 random problems.

#include <aerometry/tubing/detail/design_criterion.hpp>
#include <aerometry/tubing/detail/design_space.hpp>
#include <aerometry/uncertainty/detail/sampling/random_stream.hpp>

#include <vector>

namespace aerometry::detail {

struct design_candidate {
  std::vector<double> genes;
  double merit = 0;
};

class design_search {
 public:
  design_search(const measured_line& line, const design_space& space, const design_options& options,
                double resonances)
      : space_(space),
        options_(options),
        coarse_(line, space.choices(), options,
                8 * static_cast<std::size_t>(std::ceil(2 + 1.5 * resonances))),
        fine_(line, space.choices(), options, fine_count(resonances)),
        size_(space.choices().size()) {}

  /// The sizes of the best design. If none meets the constraints, it is the one that comes nearest.
  [[nodiscard]] std::vector<double> run();

 private:
  /// An excess within the criterion's margin still meets the limit.
  static constexpr double harmless_excess = 2e-5;

  [[nodiscard]] double merit_of(const std::vector<double>& sizes, design_criterion& criterion) {
    criterion.evaluate(sizes, curves_);
    return curves_.merit(weight_);
  }
  [[nodiscard]] bool is_feasible(const std::vector<double>& sizes) {
    fine_.evaluate(sizes, curves_);
    return curves_.excess() <= harmless_excess;
  }
  [[nodiscard]] design_candidate judged(std::vector<double> genes) {
    space_.meet_total(genes);
    const double merit = merit_of(space_.sizes(genes), coarse_);
    return {std::move(genes), merit};
  }

  [[nodiscard]] design_candidate descend(design_candidate start, design_criterion& criterion,
                                         double tolerance, int most_steps);
  [[nodiscard]] design_candidate descend_roughly(design_candidate start) {
    return descend(std::move(start), coarse_, 2e-3, 30);
  }

  [[nodiscard]] bool are_alike(const design_candidate& a, const design_candidate& b,
                               double distance) const;

  /// The best few, of which no two are alike.
  [[nodiscard]] std::vector<design_candidate> leaders(std::vector<design_candidate> all,
                                                      std::size_t count, double distance) const;

  [[nodiscard]] std::vector<design_candidate> evolve(random_stream random);

  /// Tries the stock sizes next to each chosen one, until none is better.
  [[nodiscard]] design_candidate trade_stock(design_candidate best);

  /// A candidate with one or two genes drawn anew.
  [[nodiscard]] design_candidate shaken(std::vector<double> genes, random_stream& random);

  /// Local minima, until the lowest has stood for a while and several populations have found it.
  [[nodiscard]] std::vector<design_candidate> explore();

  void search();

  /// The best sizes, with the fewest digits that cost under 0.05 % of the goal.
  [[nodiscard]] std::vector<double> rounded();

  const design_space& space_;
  const design_options& options_;
  design_criterion coarse_;
  design_criterion fine_;
  std::size_t size_;
  double weight_ = 0;
  sampled_curves curves_;
  design_candidate best_;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/tubing/detail/design_search.inl>
#endif
