#pragma once
// The bookkeeping behind `measured`: labelled inputs, and a result's sensitivity to each.
//
// There are three levels. A source is one independent error of unit size, known by its identity. An
// input is a labelled quantity, with a component (a signed size) for each source that acts on it. A
// result has a term (a sensitivity) for each input behind it. So a source contributes the sum of
// sensitivity × size over the inputs that hold it, and the result's variance is the sum of the
// squared contributions. All correlation comes from inputs that hold the same source.

#include <aerometry/uncertainty/detail/propagation/contribution_table.hpp>
#include <aerometry/uncertainty/detail/propagation/doubts.hpp>
#include <aerometry/uncertainty/detail/propagation/term_list.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

namespace aerometry::detail {

/// A result's sensitivity to each input behind it, as a sparse vector sorted by the inputs'
/// identities.
///
/// Identities rise in order of creation, so a new term usually belongs at the end. Inserting one
/// far from the end would shift all that follow, and a sum over n inputs in reverse order would
/// take O(n²). Such terms are appended instead, as an unsorted tail in which any input may appear,
/// and more than once. So are a few terms for a long list that is shared, which would otherwise be
/// copied. The tail is sorted in when it outgrows the rest, which keeps n additions O(n log n).
class gradient {
 public:
  void add(input_ptr origin, double sensitivity) {
    if (extends_order(*origin)) [[likely]] {
      terms_.push_back(std::move(origin), sensitivity);
    } else {
      add_out_of_order(origin, sensitivity);
    }
  }

  /// Adds factor × other, which must be another object.
  [[gnu::noinline]] void add(const gradient& other, double factor) {
    if (other.terms_.size() == 1 && extends_order(*other.terms_[0].origin)) {
      terms_.push_back(other.terms_[0].origin, factor * other.terms_[0].sensitivity);
    } else if (factor == 1 && is_far_longer(other.terms_, terms_)) [[unlikely]] {
      tail_ = other.tail_;
      add_terms(std::exchange(terms_, other.terms_), 1);
    } else if (!other.terms_.empty()) {
      add_terms(other.terms_, factor);
    }
    kinked_ = kinked_ || (other.kinked_ && factor != 0);
    doubts_.add(other.doubts_);
  }

  void scale(double factor) {
    for (auto& each : terms_.edit()) {
      each.sensitivity *= factor;
    }
    kinked_ = kinked_ && factor != 0;
  }

  /// Notes that the slopes are bounded but undefined, as those of hypot at the origin are. A later
  /// factor of 0 cures that; until then, whatever needs the slopes throws.
  void mark_kink() { kinked_ = true; }
  [[nodiscard]] bool kinked() const { return kinked_; }

  [[nodiscard]] const doubts& doubted() const { return doubts_; }
  void doubt(const doubts& more) { doubts_.add(more); }

  [[nodiscard]] gradient without_doubts() const {
    auto copy = *this;
    copy.doubts_ = {};
    return copy;
  }

  /// Notes that there is no slope to the inputs of `exact`.
  [[gnu::cold]] void doubt_slopes_to(const gradient& exact) {
    std::vector<identity> ids;
    for (const auto& [origin, sensitivity] : exact.terms()) {
      for (const auto& each : origin->behind()) {
        if (sensitivity * each.sensitivity != 0) {
          ids.push_back(each.id);
        }
      }
      if (sensitivity != 0) {
        ids.push_back(origin->id);
      }
    }
    doubt(doubts({}, ids));
  }

  /// Sorts the tail into the other terms.
  void settle() {
    if (tail_ > 0) {
      sort_tail();
    }
  }

  /// The terms in order, each input once.
  [[nodiscard, gnu::noinline]] term_list terms() const {
    require_slopes();
    return tail_ == 0 ? terms_ : sorted_terms();
  }

  /// The sensitivity to an input that is one of the terms; 0 for any other.
  [[nodiscard]] double sensitivity_to(identity id) const {
    const std::size_t sorted = terms_.size() - tail_;
    const std::size_t place = lower_bound(id);
    double total =
        place < sorted && terms_[place].origin->id == id ? terms_[place].sensitivity : 0.0;
    for (std::size_t i = sorted; i < terms_.size(); ++i) {
      total += terms_[i].origin->id == id ? terms_[i].sensitivity : 0.0;
    }
    return total;
  }

  /// The sensitivity to an input, even if a composite hides it.
  [[nodiscard]] double total_sensitivity_to(const input& wanted) const {
    require_slopes();
    doubts_.require_slope_to(wanted.id, wanted.label);
    double total = 0;
    for (const auto& [origin, sensitivity] : terms_) {
      total += sensitivity * origin->sensitivity_to(wanted.id);
    }
    return total;
  }

  /// The terms, and those that composites hide. An input may appear more than once.
  [[nodiscard]] std::vector<hidden_term> all_terms() const {
    std::vector<hidden_term> all;
    for (const auto& [origin, sensitivity] : terms()) {
      for (const auto& each : origin->behind()) {
        all.push_back({each.id, sensitivity * each.sensitivity});
      }
      all.push_back({origin->id, sensitivity});
    }
    return all;
  }

  /// The parts of all inputs in their sources, as a composite holds them.
  [[nodiscard]] std::vector<component> components() const {
    const auto sorted = terms();
    std::vector<component> all(count_components(sorted));
    auto* next = all.data();
    for (const auto& [origin, sensitivity] : sorted) {
      for (const auto& part : origin->components()) {
        *next++ = {part.traits, part.source, sensitivity * part.size};
      }
    }
    return all;
  }

  /// Each source's contribution, sorted by source.
  [[nodiscard]] std::vector<contribution> contributions() const {
    require_slopes();
    std::vector<contribution> parts(count_components(terms_));
    auto* next = parts.data();
    for (const auto& [origin, sensitivity] : terms_) {
      for (const auto& part : origin->components()) {
        *next++ = {part.traits.get(), part.source, sensitivity * part.size};
      }
    }
    merge_sources(parts);
    return parts;
  }

  /// The result's standard uncertainties. Independent inputs combine by root sum square; if any may
  /// share a source, or appear twice, the sum must go source by source.
  [[nodiscard, gnu::noinline]] uncertainty_parts uncertainty() const {
    require_slopes();
    root_sum_square systematic;
    root_sum_square random;
    for (const auto& [origin, sensitivity] : terms_) {
      if (origin->shares_sources || tail_ > 0) {
        return uncertainty_by_source();
      }
      systematic.add(sensitivity * origin->uncertainty.systematic);
      random.add(sensitivity * origin->uncertainty.random);
    }
    return {systematic.value(), random.value()};
  }

  /// Effective degrees of freedom by Welch and Satterthwaite (GUM G.2b). Sources whose sizes were
  /// estimated from one sample (an ensemble) count as one term, which extends the formula to
  /// correlated inputs (Willink, Metrologia 44).
  [[nodiscard]] double dof() const {
    require_slopes();
    if (!has_finite_dof()) {
      return infinite_dof;
    }
    contribution_table sources(count_components(terms_));
    add_sources_to(sources);
    const double total = combine_by_kind(sources.entries()).combined();
    if (total == 0) {
      return infinite_dof;
    }
    contribution_table samples(sources.entries().size());  // its sizes are shares of the variance
    for (const auto& [traits, source, size] : sources.entries()) {
      if (std::isfinite(traits->dof)) {
        samples.add(traits, traits->ensemble != 0 ? traits->ensemble : source,
                    square(size / total));
      }
    }
    double inverse = 0;
    for (const auto& part : samples.entries()) {
      inverse += square(part.size) / part.traits->dof;
    }
    return inverse > 0 ? 1 / inverse : infinite_dof;
  }

 private:
  [[nodiscard]] static std::size_t count_components(const term_list& terms) {
    std::size_t count = 0;
    for (const auto& each : terms) {
      count += each.origin->components().size();
    }
    return count;
  }

  [[nodiscard]] bool has_finite_dof() const {
    return std::any_of(terms_.begin(), terms_.end(), [](const term& each) {
      const auto parts = each.origin->components();
      return std::any_of(parts.begin(), parts.end(),
                         [](const component& part) { return std::isfinite(part.traits->dof); });
    });
  }

  [[gnu::noinline]] void add_sources_to(contribution_table& sums) const {
    for (const auto& [origin, sensitivity] : terms_) {
      for (const auto& part : origin->components()) {
        sums.add(part.traits.get(), part.source, sensitivity * part.size);
      }
    }
  }

  [[nodiscard]] uncertainty_parts uncertainty_by_source() const {
    contribution_table sources(count_components(terms_));
    add_sources_to(sources);
    return combine_by_kind(sources.entries());
  }

  /// Whether copying `a` would cost much more than adding `b`.
  [[nodiscard]] static bool is_far_longer(const term_list& a, const term_list& b) {
    return a.size() > 16 * b.size() + 128;
  }

  [[nodiscard]] bool extends_order(const input& next) const {
    return tail_ == 0 && (terms_.empty() || terms_.back().origin->id < next.id);
  }

  [[gnu::noinline]] void add_terms(const term_list& more, double factor) {
    const bool appends = is_far_longer(terms_, more) && terms_.is_shared();
    // Results of the same inputs have their terms in the same places, which saves the search.
    std::size_t k = 0;
    if (!appends && !more.empty() && !terms_.empty() && terms_[0].origin == more[0].origin) {
      const auto mine = terms_.edit();
      const term* const theirs = more.begin();
      for (const std::size_t both = std::min(mine.size(), more.size());
           k < both && mine[k].origin == theirs[k].origin; ++k) {
        mine[k].sensitivity += factor * theirs[k].sensitivity;
      }
    }
    for (const auto& [origin, sensitivity] : std::span(more.begin() + k, more.end())) {
      if (extends_order(*origin)) {
        terms_.push_back(origin, factor * sensitivity);
      } else if (appends) {
        add_to_tail(origin, factor * sensitivity);
      } else {
        add_out_of_order(origin, factor * sensitivity);
      }
    }
  }

  /// Out of line, so that the usual case of `add` can be inlined.
  [[gnu::noinline]] void add_out_of_order(const input_ptr& origin, double sensitivity) {
    constexpr std::size_t long_tail = 1024;  // which shows that a search will hardly find it
    if (tail_ > long_tail) {
      return add_to_tail(origin, sensitivity);
    }
    const std::size_t place = lower_bound(origin->id);
    constexpr std::size_t cheap_shift = 16;  // terms; moving so few beats sorting later
    if (place < terms_.size() && terms_[place].origin->id == origin->id) {
      terms_.edit()[place].sensitivity += sensitivity;
    } else if (tail_ == 0 && terms_.size() - place <= cheap_shift) {
      terms_.push_back(origin, sensitivity);
      const auto all = terms_.edit();
      for (std::size_t i = all.size() - 1; i > place; --i) {
        std::swap(all[i], all[i - 1]);
      }
    } else {
      add_to_tail(origin, sensitivity);
    }
  }

  [[gnu::noinline]] void add_to_tail(const input_ptr& origin, double sensitivity) {
    terms_.push_back(origin, sensitivity);
    if (2 * ++tail_ > terms_.size()) {
      settle();
    }
  }

  [[gnu::noinline]] void sort_tail() {
    terms_ = sorted_terms();
    tail_ = 0;
  }

  [[nodiscard, gnu::noinline]] term_list sorted_terms() const {
    const auto order = order_by(terms_, [](const term& each) { return each.origin->id; });
    term_list sorted;
    double sum = 0;
    for (std::size_t k = 0; k < order.size(); ++k) {
      const auto& [origin, sensitivity] = terms_[order[k].second];
      sum += sensitivity;
      if (k + 1 == order.size() || order[k + 1].first != order[k].first) {
        sorted.push_back(origin, std::exchange(sum, 0));
      }
    }
    return sorted;
  }

  void require_slopes() const {
    if (kinked_) [[unlikely]] {
      fail<domain_error>(
          "the result lies at a kink, such as that of hypot at the origin, so first order gives no "
          "uncertainty; use monte_carlo");
    }
  }

  /// Where an identity is, or would go, among the sorted terms.
  [[nodiscard]] std::size_t lower_bound(identity id) const {
    const auto* const place = std::partition_point(
        terms_.begin(), terms_.end() - tail_, [id](const term& t) { return t.origin->id < id; });
    return static_cast<std::size_t>(place - terms_.begin());
  }

  term_list terms_;
  std::size_t tail_ = 0;  ///< how many of the last terms are unsorted
  doubts doubts_;
  bool kinked_ = false;
};

}  // namespace aerometry::detail
