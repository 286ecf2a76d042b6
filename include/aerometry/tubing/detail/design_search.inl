#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/tubing/detail/design_search.hpp>

#include <algorithm>
#include <tuple>

namespace aerometry::detail {

/// A candidate's ranges, with its stock sizes held.
struct range_problem {
  const design_space& space;
  design_criterion& criterion;
  std::vector<double> sizes;

  void evaluate(const std::vector<double>& point, sampled_curves& curves) {
    move_to(point);
    criterion.evaluate(sizes, curves);
  }

  [[nodiscard]] std::vector<double> slopes(const std::vector<double>& point,
                                           const std::vector<std::size_t>& rows) {
    move_to(point);
    auto found = criterion.slopes(sizes, rows, space.ranged());
    for (std::size_t i = 0; i < point.size(); ++i) {
      const std::size_t k = space.ranged()[i];
      const double stretch = space.stretch(k, sizes[k]);
      for (std::size_t at = i; at < found.size(); at += point.size()) {
        found[at] *= stretch;
      }
    }
    return found;
  }

  void move_to(const std::vector<double>& point) {
    for (std::size_t i = 0; i < point.size(); ++i) {
      sizes[space.ranged()[i]] = space.size(space.ranged()[i], point[i]);
    }
  }
};

AEROMETRY_INLINE std::vector<double> design_search::run() {
  // A light penalty lets the search slide along the constraints, and mostly suffices.
  for (const double weight : {10.0, 1000.0}) {
    weight_ = weight;
    search();
    if (is_feasible(space_.sizes(best_.genes))) {
      break;
    }
  }
  return rounded();
}

AEROMETRY_INLINE design_candidate design_search::descend(design_candidate start,
                                                         design_criterion& criterion,
                                                         double tolerance, int most_steps) {
  const auto& ranged = space_.ranged();
  range_problem problem{space_, criterion, space_.sizes(start.genes)};
  std::vector<double> point(ranged.size());
  std::ranges::transform(ranged, point.begin(), [&](std::size_t k) { return start.genes[k]; });
  std::tie(point, start.merit) =
      minimax_descent(problem, point, space_.directions(0.1),
                      {weight_, tolerance, ranged.empty() ? 0 : most_steps})
          .run();
  for (std::size_t i = 0; i < ranged.size(); ++i) {
    start.genes[ranged[i]] = point[i];
  }
  return start;
}

AEROMETRY_INLINE bool design_search::are_alike(const design_candidate& a, const design_candidate& b,
                                               double distance) const {
  const auto same_stock = [&](std::size_t k) {
    return space_.stock_index(k, a.genes[k]) == space_.stock_index(k, b.genes[k]);
  };
  const auto close = [&](std::size_t k) { return std::abs(a.genes[k] - b.genes[k]) < distance; };
  return std::ranges::all_of(space_.stocked(), same_stock) &&
         std::ranges::all_of(space_.ranged(), close);
}

AEROMETRY_INLINE std::vector<design_candidate> design_search::leaders(
    std::vector<design_candidate> all, std::size_t count, double distance) const {
  std::vector<design_candidate> found;
  while (found.size() < count && !all.empty()) {
    found.push_back(*std::ranges::min_element(all, {}, &design_candidate::merit));
    std::erase_if(all, [&](const auto& each) { return are_alike(each, found.back(), distance); });
  }
  return found;
}

AEROMETRY_INLINE std::vector<design_candidate> design_search::evolve(random_stream random) {
  std::vector<design_candidate> members(8 + 4 * size_);
  std::vector<double> genes(size_);
  for (auto& member : members) {
    std::ranges::generate(genes, [&] { return random.fraction(); });
    member = judged(genes);
  }
  const auto anyone = [&]() -> const auto& { return members[random() % members.size()].genes; };
  for (std::size_t generation = 0; generation < size_; ++generation) {
    for (auto& member : members) {
      const auto& base = anyone();
      const auto& from = anyone();
      const auto& to = anyone();
      const double stride = 0.4 + 0.5 * random.fraction();
      for (std::size_t k = 0; k < size_; ++k) {
        const double mutant = std::clamp(base[k] + stride * (to[k] - from[k]), 0.0, 1.0);
        genes[k] = random.fraction() < 0.8 ? mutant : member.genes[k];
      }
      if (auto trial = judged(genes); trial.merit < member.merit) {
        member = std::move(trial);
      }
    }
  }
  return members;
}

AEROMETRY_INLINE design_candidate design_search::trade_stock(design_candidate best) {
  for (bool improved = true; std::exchange(improved, false);) {
    for (const std::size_t k : space_.stocked()) {
      const std::size_t index = space_.stock_index(k, best.genes[k]);
      const std::size_t reach = space_.ranged().empty() ? max_stock_sizes : 2;
      const std::size_t end = std::min(index + reach + 1, space_.choices()[k].one_of.size());
      for (std::size_t other = index - std::min(index, reach); other < end; ++other) {
        auto genes = best.genes;
        genes[k] = space_.stock_gene(k, other);
        if (auto trial = other == index ? best : descend_roughly(judged(genes));
            trial.merit < best.merit - 1e-3) {
          best = std::move(trial);
          improved = true;
        }
      }
    }
  }
  return best;
}

AEROMETRY_INLINE design_candidate design_search::shaken(std::vector<double> genes,
                                                        random_stream& random) {
  for (int draws = 0; draws < 2; ++draws) {
    const std::size_t k = random() % size_;
    genes[k] = random.fraction();
  }
  return judged(std::move(genes));
}

AEROMETRY_INLINE std::vector<design_candidate> design_search::explore() {
  constexpr double as_good = 0.01;
  const std::size_t patience = 2 + size_;
  const std::size_t most_rounds = 3 * patience;
  std::vector<design_candidate> minima;
  double lowest = HUGE_VAL;
  std::size_t found_in = 0;
  std::size_t confirmed = 0;
  for (std::size_t round = 0; round < most_rounds && (round < found_in + patience || confirmed < 3);
       ++round) {
    if (options_.progress) {
      options_.progress(static_cast<double>(round) / static_cast<double>(most_rounds));
    }
    double fresh = HUGE_VAL;
    for (auto& each : leaders(evolve({1, round}), 4, 0.2)) {
      fresh = std::min(fresh, minima.emplace_back(descend_roughly(std::move(each))).merit);
    }
    random_stream random(2, round);
    for (const auto& each : leaders(minima, 3, 0.05)) {
      minima.push_back(descend_roughly(shaken(each.genes, random)));
    }
    const double reached = std::ranges::min(minima, {}, &design_candidate::merit).merit;
    if (reached < lowest - as_good) {
      lowest = reached;
      found_in = round;
      confirmed = 0;
    }
    confirmed += fresh < lowest + as_good ? 1 : 0;
  }
  return minima;
}

AEROMETRY_INLINE void design_search::search() {
  auto minima = explore();
  if (!best_.genes.empty()) {
    minima.push_back(descend_roughly(best_));
  }
  for (auto& each : leaders(minima, 3, 0.05)) {
    minima.push_back(trade_stock(std::move(each)));
  }
  best_.merit = HUGE_VAL;
  for (auto& each : leaders(minima, 4, 0.05)) {
    // Few frequencies can only flatter a design.
    if (each = descend(std::move(each), coarse_, 1e-5, 300); each.merit < best_.merit - 1e-3) {
      each = descend(std::move(each), fine_, 1e-6, 300);
      best_ = each.merit < best_.merit ? each : best_;
    }
  }
  if (options_.progress) {
    options_.progress(1);
  }
}

AEROMETRY_INLINE std::vector<double> design_search::rounded() {
  space_.meet_total(best_.genes);
  auto exact = space_.sizes(best_.genes);
  const bool feasible = is_feasible(exact);
  for (int digits = 3; digits < 12; ++digits) {
    if (const auto sizes = space_.rounded(exact, digits);
        sizes && merit_of(*sizes, fine_) < best_.merit + 5e-4 &&
        (!feasible || curves_.excess() <= harmless_excess)) {
      return *sizes;
    }
  }
  return exact;
}

}  // namespace aerometry::detail
