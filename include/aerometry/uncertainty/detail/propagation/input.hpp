#pragma once
// A labelled input, with its part in each error source. See gradient.hpp for the whole scheme.

#include <aerometry/uncertainty/source.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <new>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace aerometry::detail {

/// A root sum of squares that neither overflows nor underflows. Terms whose squares would near the
/// limits of a double, 1e±308, are scaled and summed apart (Blue, ACM TOMS 4, 1978).
class root_sum_square {
 public:
  void add(double x) {
    const double magnitude = std::abs(x);
    if (magnitude > 1e140) [[unlikely]] {
      large_ += (x / scale) * (x / scale);
    } else if (magnitude < 1e-140 && magnitude > 0) [[unlikely]] {
      tiny_ += (x * scale) * (x * scale);
    } else {
      sum_ += x * x;
    }
  }
  [[nodiscard]] double value() const {
    return large_ + tiny_ == 0 ? std::sqrt(sum_)
                               : std::hypot(std::sqrt(sum_), large_ > 0 ? std::sqrt(large_) * scale
                                                                        : std::sqrt(tiny_) / scale);
  }

 private:
  static constexpr double scale = 0x1p664;  // about 1e200

  double sum_ = 0;
  double large_ = 0;
  double tiny_ = 0;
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

/// The sensitivity to an input that a composite hides.
struct hidden_term {
  identity id = 0;
  double sensitivity = 0;
};

/// A labelled quantity and its errors: one row of a budget. Its arrays follow it in one allocation.
/// An input_builder makes it, and it is immutable from then on.
class input {
 public:
  identity id;
  std::string label;
  double value;
  uncertainty_parts uncertainty{};
  /// Static text. Budgets show the inputs of a group as one row of that name. A bare pointer keeps
  /// an input of one error within the 120 bytes that glibc's malloc serves quickest.
  const char* group = "";
  holder_count holders{};
  bool shares_sources = false;  ///< whether another input may hold one of its sources
  /// Whether it stands in for the separate errors of several far-apart elements of an array.
  bool folded = false;
  bool is_reading = false;  ///< whether its errors were stated for it, so that they have a `gain`

  /// Each source at most once.
  [[nodiscard]] std::span<const component> components() const {
    return {reinterpret_cast<const component*>(behind().data() + hidden_count_), component_count_};
  }
  /// For a composite, which stands for other inputs: all those at any depth, sorted by identity.
  [[nodiscard]] std::span<const hidden_term> behind() const {
    return {reinterpret_cast<const hidden_term*>(this + 1), hidden_count_};
  }

  /// ∂this/∂other.
  [[nodiscard]] double sensitivity_to(identity other) const {
    const auto* const end = behind().data() + hidden_count_;
    const auto* const place = std::partition_point(
        behind().data(), end, [other](const hidden_term& each) { return each.id < other; });
    return other == id ? 1 : place != end && place->id == other ? place->sensitivity : 0;
  }

  static void destroy(const input* unused) {
    for (const auto& part : unused->components()) {
      part.~component();
    }
    unused->~input();
    ::operator delete(const_cast<input*>(unused));
  }

 private:
  friend class input_builder;

  input(identity own, std::string&& name, double reading)
      : id(own), label(std::move(name)), value(reading) {}

  std::uint32_t hidden_count_ = 0;
  std::uint32_t component_count_ = 0;
};
using input_ptr = boost::intrusive_ptr<const input>;

/// The root sum square of the systematic components, and that of the random ones. Each source must
/// appear only once.
template <class Components>
[[nodiscard]] uncertainty_parts combine_by_kind(const Components& components) {
  root_sum_square systematic;
  root_sum_square random;
  for (const auto& part : components) {
    if (part.traits->kind == error_kind::random) {
      random.add(part.size);
    } else {
      systematic.add(part.size);
    }
  }
  return {systematic.value(), random.value()};
}

class input_builder {
 public:
  /// With room for so many components.
  input_builder(identity id, std::string&& label, double value, std::size_t components,
                std::span<const hidden_term> behind = {}) {
    require((components | behind.size()) <= UINT32_MAX, label, " has over 2³² errors behind it");
    void* const memory =
        ::operator new(sizeof(input) + behind.size_bytes() + components * sizeof(component));
    made_ = new (memory) input(id, std::move(label), value);
    held_ = first_hold<const input>(made_);
    made_->hidden_count_ = static_cast<std::uint32_t>(behind.size());
    auto* place = reinterpret_cast<hidden_term*>(made_ + 1);
    for (const auto& each : behind) {
      new (place++) hidden_term(each);
    }
    parts_ = reinterpret_cast<component*>(place);
  }

  input* operator->() { return made_; }

  /// A source that it holds already takes the sum of both sizes. Quick if the sources rise.
  void add(component&& part) {
    const std::uint32_t count = made_->component_count_++;
    new (parts_ + count) component(std::move(part));
    if (count > 0 && parts_[count - 1].source >= parts_[count].source) [[unlikely]] {
      sort_in_last();
    }
  }

  [[nodiscard]] input_ptr finish() {
    if (auto& [systematic, random] = made_->uncertainty; made_->component_count_ == 1) {
      (parts_->traits->kind == error_kind::random ? random : systematic) = std::abs(parts_->size);
    } else {
      made_->uncertainty = combine_by_kind(made_->components());
    }
    return std::move(held_);
  }

 private:
  [[gnu::noinline]] void sort_in_last() {
    component* const last = parts_ + made_->component_count_ - 1;
    component* place = last;
    while (place > parts_ && place[-1].source > last->source) {
      --place;
    }
    if (place > parts_ && place[-1].source == last->source) {
      place[-1].size += last->size;
      place[-1].gain += last->gain;
      last->~component();
      --made_->component_count_;
      return;
    }
    for (; place < last; ++place) {
      std::swap(*place, *last);
    }
  }

  input* made_;
  component* parts_;
  input_ptr held_;
};

/// A key, and the position of the item that has it.
using keyed_place = std::pair<std::uint64_t, std::size_t>;

/// Every sort of the engine goes through this one, since a sort for each type of item would double
/// the time to compile a small program.
[[gnu::noinline]] inline void sort_places(std::vector<keyed_place>& order) {
  const auto before = [](const keyed_place& a, const keyed_place& b) {
    return a.first < b.first || (a.first == b.first && a.second < b.second);
  };
  if (!std::is_sorted(order.data(), order.data() + order.size(), before)) {
    std::sort(order.data(), order.data() + order.size(), before);
  }
}

/// Pairs of (key, position), sorted by key and then by position.
template <class Sequence, class Key>
[[nodiscard]] std::vector<keyed_place> order_by(const Sequence& items, const Key& key) {
  std::vector<keyed_place> order(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    order[i] = {key(items[i]), i};
  }
  sort_places(order);
  return order;
}

/// Sorts the items by key, and leaves one for each key: fold(first, other) merges the others into
/// the first. Items whose keys already rise strictly are not touched.
template <class Sequence, class Key, class Fold>
void merge_equal(Sequence& items, const Key& key, const Fold& fold) {
  std::size_t rising = 1;
  while (rising < items.size() && key(items[rising - 1]) < key(items[rising])) {
    ++rising;
  }
  if (rising >= items.size()) {
    return;
  }
  const auto order = order_by(items, key);
  Sequence merged(items.size());
  std::size_t count = 0;
  for (std::size_t k = 0; k < order.size(); ++k) {
    if (k > 0 && order[k].first == order[k - 1].first) {
      fold(merged[count - 1], items[order[k].second]);
    } else {
      merged[count++] = std::move(items[order[k].second]);
    }
  }
  while (merged.size() > count) {
    merged.pop_back();
  }
  items.swap(merged);
}

/// Leaves one component for each source. Parts of the same error add with their signs, which is how
/// correlated errors reinforce or cancel.
template <class Components>
void merge_sources(Components& components) {
  merge_equal(
      components, [](const auto& part) { return part.source; },
      [](auto& total, const auto& part) { total.size += part.size; });
}

/// An input with these parts, which may name a source more than once.
[[nodiscard]] inline input_builder input_from(identity id, std::string label, double value,
                                              std::vector<component> components,
                                              std::span<const hidden_term> behind = {}) {
  merge_sources(components);
  input_builder made(id, std::move(label), value, components.size(), behind);
  for (auto& part : components) {
    made.add(std::move(part));
  }
  return made;
}

[[nodiscard]] inline input_ptr make_input(std::string label, double value,
                                          std::vector<component> components, bool shares_sources,
                                          identity id = new_identities(), const char* group = "") {
  auto made = input_from(id, std::move(label), value, std::move(components));
  made->shares_sources = shares_sources;
  made->group = group;
  return made.finish();
}

/// The same input as a member of a group.
[[nodiscard]] inline input_ptr in_group(const input_ptr& alone, const char* group,
                                        bool folded = false) {
  const auto parts = alone->components();
  auto member = input_from(alone->id, alone->label, alone->value, {parts.begin(), parts.end()},
                           alone->behind());
  member->shares_sources = alone->shares_sources;
  member->is_reading = alone->is_reading;
  member->group = group;
  member->folded = folded;
  return member.finish();
}

/// An input that stands for a result, as from as_input. It holds the sources of the inputs behind
/// that result, and so stays correlated with them.
[[nodiscard]] inline input_ptr make_composite(std::string label, double value,
                                              std::vector<component> components,
                                              std::vector<hidden_term> behind,
                                              identity id = new_identities(),
                                              bool is_reading = false) {
  merge_equal(
      behind, [](const hidden_term& each) { return each.id; },
      [](hidden_term& total, const hidden_term& each) { total.sensitivity += each.sensitivity; });
  auto made = input_from(id, std::move(label), value, std::move(components), behind);
  made->shares_sources = true;
  made->is_reading = is_reading;
  return made.finish();
}

}  // namespace aerometry::detail
