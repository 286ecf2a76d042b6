#pragma once
// The bookkeeping behind `measured`: labelled inputs, and a result's sensitivity to each.
//
// There are three levels. A source is one independent error of unit size, known by its identity. An
// input is a labelled quantity, with a component (a signed size) for each source that acts on it. A
// result has a term (a sensitivity) for each input behind it. So a source contributes the sum of
// sensitivity × size over the inputs that hold it, and the result's variance is the sum of the
// squared contributions. All correlation comes from inputs that hold the same source.

#include <aerometry/uncertainty/source.hpp>

#include <aerometry/numeric/detail/small_vector.hpp>

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <vector>

namespace aerometry::detail {

/// A root sum of squares that neither overflows nor underflows. Ordinary terms are squared and
/// added, which is fast. Those whose squares would near the limits of a double, 1e±308, go through
/// the slower hypot.
class root_sum_square {
 public:
  void add(double x) {
    const double magnitude = std::abs(x);
    if (magnitude > 1e140 || (magnitude < 1e-140 && magnitude > 0)) [[unlikely]] {
      extreme_ = std::hypot(extreme_, x);
    } else {
      sum_ += x * x;
    }
  }
  [[nodiscard]] double value() const {
    return extreme_ == 0 ? std::sqrt(sum_) : std::hypot(std::sqrt(sum_), extreme_);
  }

 private:
  double sum_ = 0;
  double extreme_ = 0;
};

/// Standard uncertainties, by kind.
struct uncertainty_parts {
  double systematic = 0;
  double random = 0;

  [[nodiscard]] double combined() const {
    root_sum_square sum;
    sum.add(systematic);
    sum.add(random);
    return sum.value();
  }
};

/// A labelled quantity and its errors: one row of a budget. Immutable once made.
struct input {
  identity id = 0;
  std::string label;
  double value = 0;
  std::vector<component> components;  ///< each source at most once
  bool shares_sources = false;        ///< whether another input may hold one of them
  uncertainty_parts uncertainty;
  bool composite = false;  ///< whether it stands for other inputs, and holds their sources
};
using input_ptr = std::shared_ptr<const input>;

/// The root sum square of the systematic components, and that of the random ones. Each source must
/// appear only once.
template <class Components>
[[nodiscard]] uncertainty_parts combine_by_kind(const Components& components) {
  root_sum_square systematic;
  root_sum_square random;
  for (const auto& part : components) {
    (part.traits->kind == error_kind::random ? random : systematic).add(part.size);
  }
  return {systematic.value(), random.value()};
}

/// Pairs of (key, position), sorted by key and then by position. Every sort of the engine goes
/// through this one type, since a sort for each type of item would double the time to compile a
/// small program.
template <class Sequence, class Key>
[[nodiscard]] std::vector<std::pair<std::uint64_t, std::size_t>> order_by(const Sequence& items,
                                                                          const Key& key) {
  std::vector<std::pair<std::uint64_t, std::size_t>> order(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    order[i] = {key(items[i]), i};
  }
  if (!std::is_sorted(order.begin(), order.end())) {
    std::sort(order.begin(), order.end());
  }
  return order;
}

/// Sorts the items by key, and leaves one for each key: fold(first, other) merges the others into
/// the first. Items whose keys already rise strictly are not touched.
template <class Sequence, class Key, class Fold>
void merge_equal(Sequence& items, const Key& key, const Fold& fold) {
  if (std::adjacent_find(items.begin(), items.end(), [&](const auto& a, const auto& b) {
        return key(a) >= key(b);
      }) == items.end()) {
    return;
  }
  Sequence merged;
  for (const auto& [rank, i] : order_by(items, key)) {
    if (!merged.empty() && key(merged.back()) == rank) {
      fold(merged.back(), items[i]);
    } else {
      merged.push_back(std::move(items[i]));
    }
  }
  items = std::move(merged);
}

/// Leaves one component for each source. Parts of the same error add with their signs, which is how
/// correlated errors reinforce or cancel.
template <class Components>
void merge_sources(Components& components) {
  merge_equal(
      components, [](const auto& part) { return part.source; },
      [](auto& total, const auto& part) { total.size += part.size; });
}

[[nodiscard]] inline input_ptr make_input(std::string label, double value,
                                          std::vector<component> components, bool shares_sources,
                                          identity id = new_identities()) {
  merge_sources(components);
  const auto uncertainty = combine_by_kind(components);
  return std::make_shared<const input>(
      input{id, std::move(label), value, std::move(components), shares_sources, uncertainty});
}

/// An input that stands for a result, as from as_input. It holds the sources of the inputs behind
/// that result, and so stays correlated with them.
[[nodiscard]] inline input_ptr make_composite(std::string label, double value,
                                              std::vector<component> components) {
  auto made = *make_input(std::move(label), value, {}, true);
  merge_sources(components);
  made.uncertainty = combine_by_kind(components);
  made.components = std::move(components);
  made.composite = true;
  return std::make_shared<const input>(std::move(made));
}

/// ∂result/∂input for one input.
struct term {
  input_ptr origin;
  double sensitivity = 0;
};

/// One source's whole contribution to a result, summed over the inputs that hold it. `traits`
/// points into those inputs, so it is valid only while the result lives.
struct contribution {
  const source_traits* traits = nullptr;
  identity source = 0;
  double size = 0;
};

/// A result's sensitivity to each input behind it, as a sparse vector sorted by the inputs'
/// identities.
///
/// Identities rise in order of creation, so a new term usually belongs at the end. Inserting one
/// far from the end would shift all that follow, and a sum over n inputs in reverse order would
/// take O(n²). Such terms are appended instead, as an unsorted tail in which an input may appear
/// more than once. The tail is sorted in when it outgrows the rest, which keeps n additions O(n log
/// n).
class gradient {
 public:
  using term_list = small_vector<term, 4>;

  void add(const input_ptr& origin, double sensitivity) {
    const bool no_tail = tail_ == 0;
    has_composite_ = has_composite_ || origin->composite;
    if (no_tail && (terms_.empty() || terms_.back().origin->id < origin->id)) [[likely]] {
      terms_.push_back({origin, sensitivity});
      return;
    }
    const auto position = static_cast<std::ptrdiff_t>(lower_bound(origin->id));
    const auto place = terms_.begin() + position;
    constexpr std::ptrdiff_t cheap_shift = 16;  // terms; moving so few beats sorting later
    if (place != terms_.end() && place->origin->id == origin->id) {
      place->sensitivity += sensitivity;
    } else if (no_tail && terms_.end() - place <= cheap_shift) {
      terms_.insert(place, {origin, sensitivity});
    } else {
      terms_.push_back({origin, sensitivity});
      if (2 * ++tail_ > terms_.size()) {
        settle();
      }
    }
  }

  /// Adds factor × other, which must be another object.
  void add(const gradient& other, double factor) {
    for (const auto& [origin, sensitivity] : other.terms_) {
      add(origin, factor * sensitivity);
    }
  }

  void scale(double factor) {
    for (auto& each : terms_) {
      each.sensitivity *= factor;
    }
  }

  /// Sorts the tail into the other terms.
  void settle() {
    if (tail_ > 0) {
      merge_equal(
          terms_, [](const term& each) { return each.origin->id; },
          [](term& total, const term& each) { total.sensitivity += each.sensitivity; });
      tail_ = 0;
    }
  }

  /// Calls `visitor` with the terms in order, each input once.
  template <class Visitor>
  [[nodiscard]] auto visit(const Visitor& visitor) const {
    if (tail_ == 0) [[likely]] {
      return visitor(terms_);
    }
    auto copy = *this;
    copy.settle();
    return visitor(copy.terms_);
  }

  [[nodiscard]] term_list terms() const {
    return visit([](const term_list& terms) { return terms; });
  }

  /// The sensitivity to an input that is one of the terms; 0 for any other.
  [[nodiscard]] double sensitivity_to(identity id) const {
    const std::size_t sorted = terms_.size() - tail_;
    if (const auto i = lower_bound(id); i < sorted && terms_[i].origin->id == id) {
      return terms_[i].sensitivity;
    }
    double total = 0;
    for (std::size_t i = sorted; i < terms_.size(); ++i) {
      total += terms_[i].origin->id == id ? terms_[i].sensitivity : 0.0;
    }
    return total;
  }

  /// The sensitivity to an input, even if a composite input hides it. A composite has no term for
  /// the inputs behind it, but still holds their sources. So take a source that only `origin` has:
  /// its contribution to the result, over its size in `origin`, is the sensitivity.
  [[nodiscard]] double total_sensitivity_to(const input& origin) const {
    for (const auto& own : origin.components) {
      // The sources of a reading that are not shared take the identities just after its own.
      if (has_composite_ && own.size != 0 && own.source > origin.id &&
          own.source <= origin.id + origin.components.size()) {
        const auto parts = contributions();
        const auto found = std::find_if(parts.begin(), parts.end(), [&](const contribution& c) {
          return c.source == own.source;
        });
        return found == parts.end() ? 0.0 : found->size / own.size;
      }
    }
    return sensitivity_to(origin.id);
  }

  /// Each source's contribution, sorted by source.
  [[nodiscard]] std::vector<contribution> contributions() const {
    std::vector<contribution> parts;
    for (const auto& [origin, sensitivity] : terms_) {
      for (const auto& part : origin->components) {
        parts.push_back({part.traits.get(), part.source, sensitivity * part.size});
      }
    }
    merge_sources(parts);
    return parts;
  }

  /// The result's standard uncertainties. Independent inputs combine by root sum square; if any may
  /// share a source, or appear twice, the sum must go source by source.
  [[nodiscard]] uncertainty_parts uncertainty() const {
    root_sum_square systematic;
    root_sum_square random;
    for (const auto& [origin, sensitivity] : terms_) {
      if (origin->shares_sources || tail_ > 0) {
        return combine_by_kind(contributions());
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
    auto parts = contributions();
    const double total = combine_by_kind(parts).combined();
    if (total == 0) {
      return infinite_dof;
    }
    merge_equal(
        parts,
        [](const contribution& c) {
          return c.traits->ensemble != 0 ? c.traits->ensemble : c.source;
        },
        [](contribution& sum, const contribution& c) { sum.size = std::hypot(sum.size, c.size); });
    double inverse = 0;
    for (const auto& part : parts) {
      inverse += square(square(part.size / total)) / part.traits->dof;
    }
    return inverse > 0 ? 1 / inverse : infinite_dof;
  }

 private:
  /// Where an identity is, or would go, among the sorted terms.
  [[nodiscard]] std::size_t lower_bound(identity id) const {
    const auto sorted_end = terms_.end() - static_cast<std::ptrdiff_t>(tail_);
    const auto place = std::partition_point(terms_.begin(), sorted_end,
                                            [id](const term& t) { return t.origin->id < id; });
    return static_cast<std::size_t>(place - terms_.begin());
  }

  term_list terms_;
  std::size_t tail_ = 0;  ///< how many of the last terms are unsorted
  bool has_composite_ = false;
};

}  // namespace aerometry::detail
