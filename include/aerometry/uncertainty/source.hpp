#pragma once
// Error sources. One model serves AIAA S-071A and the GUM: a source has a label, a standard
// uncertainty, a kind (systematic or random), a distribution, degrees of freedom and an identity.
// A bias limit is B = 2b and a precision limit P = 2s.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/detail/holder_count.hpp>
#include <aerometry/numeric/error.hpp>
#include <aerometry/uncertainty/detail/propagation/identity.hpp>

#include <cassert>  // this, <cstring> and <memory> are for programs that relied on release 0.1 for them
#include <cstdint>
#include <cstring>
#include <limits>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace aerometry {

/// AIAA's large-sample coverage factor K, which turns a standard uncertainty into a 95 % limit.
inline constexpr double default_coverage_factor = 2;
/// The degrees of freedom of an uncertainty that is itself known exactly.
inline constexpr double infinite_dof = std::numeric_limits<double>::infinity();

/// Whether an error stays the same when a reading is repeated (it counts towards the bias limit B),
/// or is drawn anew (towards the precision limit P).
enum class error_kind { systematic, random };

/// Monte Carlo draws a normal source with finite degrees of freedom from Student's t, scaled by
/// the standard uncertainty (JCGM 101, 6.4.9).
enum class distribution {
  normal,
  rectangular,
  triangular,
  arcsine,
  curvilinear_trapezoid,
  log_normal,
  gamma,
  sampled
};

/// The size of an error: a fixed part, in the quantity's unit, plus a fraction of the reading.
class tolerance {
 public:
  constexpr tolerance(double offset = 0, double fraction = 0)
      : offset_(offset), fraction_(fraction) {}

  /// The fixed part, in the quantity's unit.
  [[nodiscard]] constexpr double offset() const { return offset_; }
  /// The part that grows with the reading: 0.01 for 1 %.
  [[nodiscard]] constexpr double fraction() const { return fraction_; }

  friend constexpr tolerance operator+(const tolerance& a, const tolerance& b) {
    return {a.offset_ + b.offset_, a.fraction_ + b.fraction_};
  }

 private:
  double offset_;
  double fraction_;
};

/// So many per cent of the reading.
[[nodiscard]] constexpr tolerance percent(double of_reading) { return {0, of_reading / 100}; }

/// So many per cent of a fixed value: percent_of(0.05, full_scale).
[[nodiscard]] constexpr tolerance percent_of(double percentage, double full_scale) {
  return percentage / 100 * full_scale;
}

/// The tolerance of readings up to a magnitude.
struct tolerance_range {
  double up_to = std::numeric_limits<double>::infinity();
  tolerance limit;
};

/// One tolerance, or one for each range of readings: see by_range.
class error_size {
 public:
  error_size(double limit) : error_size(tolerance(limit)) {}
  error_size(tolerance limit) : only_{.limit = limit} {}
  explicit error_size(std::vector<tolerance_range> several)
      : several_(detail::share(std::move(several))) {
    detail::require(!ranges().empty(), "a specification needs at least one range");
    double previous = 0;
    for (const auto& range : ranges()) {
      detail::require(range.up_to > previous, "the range up to ", range.up_to,
                      " must end above the one before, at ", previous);
      previous = range.up_to;
    }
  }

  /// Throws if a tolerance is negative or not finite; it is the `what` of the quantity `name`.
  void validate(const std::string& name, const std::string& what) const {
    for (const auto& range : ranges()) {
      detail::require_non_negative(range.limit.offset(), "the ", what, " uncertainty of ", name);
      detail::require_non_negative(100 * range.limit.fraction(), "the ", what, " uncertainty of ",
                                   name, ", in per cent,");
    }
  }

  /// Whether it is the same for every reading.
  [[nodiscard]] bool is_fixed() const {
    return ranges().size() == 1 && ranges()[0].limit.fraction() == 0;
  }

  /// Whether a range has both a fixed part and a fraction.
  [[nodiscard]] bool is_mixed() const {
    bool mixed = false;
    for (const auto& range : ranges()) {
      mixed = mixed || (range.limit.offset() > 0 && range.limit.fraction() > 0);
    }
    return mixed;
  }

  /// The tolerance for a reading of the quantity `name`.
  [[nodiscard]] tolerance at(double reading, const std::string& name) const {
    for (const auto& [up_to, limit] : ranges()) {
      if (std::abs(reading) <= up_to) {
        return limit;
      }
    }
    detail::fail(name, " is ", reading, "; its instrument is specified only up to ",
                 ranges().back().up_to);
  }

  /// The ranges, rising. A single tolerance has one with no end.
  [[nodiscard]] std::span<const tolerance_range> ranges() const {
    return several_ ? std::span(several_->data(), several_->size()) : std::span(&only_, 1);
  }

 private:
  tolerance_range only_;  ///< unless there are several
  detail::shared_const<std::vector<tolerance_range>> several_;
};

/// A specification that changes with the magnitude of the reading. The ranges must rise, and a
/// reading beyond the last is refused.
///
///   by_range({{.up_to = 100, .limit = 0.03}, {.up_to = 630, .limit = 0.95}})
[[nodiscard]] inline error_size by_range(std::vector<tolerance_range> ranges) {
  return error_size(std::move(ranges));
}

namespace detail {

/// What is known of a source besides its size and identity.
struct source_traits {
  std::string label;
  error_kind kind = error_kind::systematic;
  distribution shape = distribution::normal;
  double dof = infinite_dof;
  double inexactness = 0;  ///< of a curvilinear trapezoid's half-width, as a fraction of it
  /// Sources whose sizes were estimated from one sample share an ensemble; 0 for none.
  identity ensemble = 0;
  double relative_deviation = 0;  ///< of a log-normal or gamma distribution, which fixes its shape
  std::vector<double> unit_samples{};  ///< of a sampled one, with mean 0 and variance 1
};

using traits_ptr = shared_const<source_traits>;

/// Traits that last as long as the program, for the usual sources.
class permanent_traits {
 public:
  [[gnu::cold, gnu::noinline]] permanent_traits(const char* label, error_kind kind)
      : traits_{{label, kind}, holder_count(holder_count::permanent)} {}
  [[nodiscard]] traits_ptr get() const { return first_hold(&traits_); }

 private:
  counted<source_traits> traits_;
};

/// One source's part in one input: the input is off by `size` times the source's unit error.
struct component {
  traits_ptr traits;
  identity source = 0;
  double size = 0;
  double gain = 0;  ///< d size / d reading, if the size was stated as a percentage of a reading
};

struct source_access;

}  // namespace detail

/// Describes an error source to `measure`. Each quantity measured with it gets an independent
/// error, unless it has been made `shared`.
class error_source {
 public:
  /// For the library's own use.
  /// `divisor` turns the size into a standard uncertainty.
  error_source(detail::traits_ptr traits, error_size size, double divisor)
      : traits_(std::move(traits)), size_(std::move(size)), divisor_(divisor) {}
  error_source(detail::source_traits traits, error_size size, double divisor)
      : error_source(detail::share(std::move(traits)), std::move(size), divisor) {
    detail::require(traits_->dof > 0, "the degrees of freedom are ", traits_->dof,
                    "; they must be positive");
  }

  /// Its name: that of the function that made it, such as "bias", until it is `named` or `shared`.
  [[nodiscard]] const std::string& label() const { return traits_->label; }
  /// Whether it counts towards the bias limit or the precision limit.
  [[nodiscard]] error_kind kind() const { return traits_->kind; }
  /// The size as it was stated: a 95 % limit, a half-width or a standard uncertainty.
  [[nodiscard]] const error_size& size() const { return size_; }
  /// Whether it is one and the same error in every quantity measured with it.
  [[nodiscard]] bool is_shared() const { return identity_ != 0; }

  /// A copy with another label.
  [[nodiscard]] error_source named(std::string label) const {
    return changed([&](detail::source_traits& traits) { traits.label = std::move(label); });
  }
  /// A copy that counts as random. Throws input_error if the source is already shared.
  [[nodiscard]] error_source as_random() const { return of_kind(error_kind::random); }
  /// A copy that counts as systematic. Throws input_error if the source is already shared.
  [[nodiscard]] error_source as_systematic() const { return of_kind(error_kind::systematic); }

  /// The same source with another size. If shared, it stays shared.
  [[nodiscard]] error_source with_size(error_size size) const {
    auto copy = *this;
    copy.size_ = std::move(size);
    return copy;
  }

  /// This source for repeated readings: a systematic error is common to them, and a random one is
  /// drawn anew for each, from one estimate of its size.
  [[nodiscard]] error_source repeated() const {
    if (is_shared() || traits_->ensemble != 0) {
      return *this;
    }
    if (kind() == error_kind::systematic) {
      return shared(label(), *this);
    }
    return changed([](auto& traits) { traits.ensemble = detail::new_identities(); });
  }

  /// For the library's own use.
  /// Its part in a reading of the quantity `name`; `own` is its identity if it is not shared.
  [[nodiscard]] detail::component at(double reading, const std::string& name,
                                     detail::identity own) const {
    const auto limit = size_.at(reading, name);
    const double gain = role_ == role::across ? 0 : signed_fraction(limit, reading) / divisor_;
    return {traits_, is_shared() ? identity_ : own, standard_within(limit, reading), gain};
  }
  /// The standard uncertainty that it gives a reading of the quantity `name`. A pure percentage
  /// keeps the sign of the reading, as a gain error does.
  [[nodiscard]] double standard_at(double reading, const std::string& name) const {
    return standard_within(size_.at(reading, name), reading);
  }

  /// For the library's own use.
  /// Prepares sources for readings that may be negative. A shared tolerance of "offset a plus a
  /// fraction of the reading" has the size a + g, where g is that fraction of |reading|. But an
  /// offset moves all readings the same way, while a gain error moves negative ones the other way,
  /// so positive and negative readings cannot be fully correlated. Each such source is split in two
  /// independent errors:
  /// - `along` has the size a + g at a positive reading, and a - g at a negative one;
  /// - `across` is 0 at a positive reading, and 2 sqrt(a g) at a negative one.
  /// Since (a - g)² + 4 a g = (a + g)², every reading still has the stated uncertainty.
  [[nodiscard]] static std::vector<error_source> for_both_signs(std::vector<error_source> sources) {
    for (std::size_t i = sources.size(); i-- > 0;) {
      if (sources[i].splits_by_sign()) {
        sources.push_back(sources[i].across());
        sources[i] = sources[i].along();
      }
    }
    return sources;
  }
  [[nodiscard]] bool splits_by_sign() const { return is_shared() && size_.is_mixed(); }
  [[nodiscard]] error_source along() const {
    auto part = *this;
    part.role_ = role::along;
    return part;
  }
  [[nodiscard]] error_source across() const {
    auto part = *this;
    part.role_ = role::across;
    ++part.identity_;
    return part;
  }

  friend error_source shared(std::string label, const error_source& source);
  friend struct detail::source_access;

 private:
  [[nodiscard]] double signed_fraction(const tolerance& limit, double reading) const {
    const bool by_magnitude = role_ != role::along && limit.offset() != 0;
    return by_magnitude && reading < 0 ? -limit.fraction() : limit.fraction();
  }

  [[nodiscard]] double standard_within(const tolerance& limit, double reading) const {
    if (role_ == role::across) {
      const double gain = limit.fraction() * reading;
      return gain < 0 ? 2 * std::sqrt(limit.offset()) * std::sqrt(-gain) / divisor_ : 0.0;
    }
    return (limit.offset() + signed_fraction(limit, reading) * reading) / divisor_;
  }

  template <class Change>
  [[nodiscard]] error_source changed(const Change& change) const {
    detail::source_traits traits = *traits_;
    change(traits);
    auto copy = *this;
    copy.traits_ = detail::share(std::move(traits));
    return copy;
  }
  [[nodiscard]] error_source of_kind(error_kind kind) const {
    detail::require(!is_shared(), "the kind of '", label(), "' must be set before it is shared");
    return changed([kind](detail::source_traits& traits) { traits.kind = kind; });
  }

  detail::traits_ptr traits_;
  error_size size_;
  double divisor_;
  detail::identity identity_ = 0;
  /// Which part of the stated tolerance this object stands for: all of it, or one of the two errors
  /// that for_both_signs splits it into.
  enum class role { whole, along, across } role_ = role::whole;
};

/// A source that is one and the same error in every quantity measured with it, such as a
/// calibration standard. It gives AIAA's correlated-bias terms.
[[nodiscard]] inline error_source shared(std::string label, const error_source& source) {
  auto copy = source.named(std::move(label));
  copy.identity_ = detail::new_identities(2);  // the second is for `across`: see for_both_signs
  return copy;
}

/// A systematic error, by its 95 % limit B.
[[nodiscard]] inline error_source bias(error_size limit) {
  static const detail::permanent_traits traits("bias", error_kind::systematic);
  return {traits.get(), std::move(limit), default_coverage_factor};
}

/// A random error, by its 95 % limit P.
[[nodiscard]] inline error_source precision(error_size limit) {
  static const detail::permanent_traits traits("precision", error_kind::random);
  return {traits.get(), std::move(limit), default_coverage_factor};
}

/// A standard uncertainty. With finite degrees of freedom it is taken to come from repeated
/// readings and is random; otherwise it is systematic.
[[nodiscard]] inline error_source standard(error_size uncertainty, double dof = infinite_dof) {
  static const detail::permanent_traits exactly_known("standard", error_kind::systematic);
  if (dof == infinite_dof) {
    return {exactly_known.get(), std::move(uncertainty), 1};
  }
  return {{.label = "standard", .kind = error_kind::random, .dof = dof}, std::move(uncertainty), 1};
}

/// A systematic error with a scaled t distribution, as a calibration certificate gives it. First
/// order takes the scale as the standard uncertainty (JCGM 101, 6.4.9.7).
[[nodiscard]] inline error_source student_t(error_size scale, double dof) {
  return {{.label = "t", .dof = dof}, std::move(scale), 1};
}

/// A systematic error that is equally likely anywhere within ± half_width: u = half_width / √3.
/// `dof` tells how well the half-width is known (GUM G.4.2).
[[nodiscard]] inline error_source rectangular(error_size half_width, double dof = infinite_dof) {
  return {{.label = "rectangular", .shape = distribution::rectangular, .dof = dof},
          std::move(half_width),
          std::sqrt(3.0)};
}
/// A systematic error within ± half_width that is likeliest at 0: u = half_width / √6 (GUM 4.3.9).
[[nodiscard]] inline error_source triangular(error_size half_width, double dof = infinite_dof) {
  return {{.label = "triangular", .shape = distribution::triangular, .dof = dof},
          std::move(half_width),
          std::sqrt(6.0)};
}
/// A systematic error that swings like a sine between ± half_width, as a thermostat's does: u =
/// half_width / √2 (JCGM 101, 6.4.6).
[[nodiscard]] inline error_source arcsine(error_size half_width, double dof = infinite_dof) {
  return {{.label = "arcsine", .shape = distribution::arcsine, .dof = dof},
          std::move(half_width),
          std::sqrt(2.0)};
}

/// A rectangular error whose half-width is itself known to ± inexactness (JCGM 101, 6.4.3).
[[nodiscard]] inline error_source curvilinear_trapezoid(double half_width, double inexactness) {
  detail::require(inexactness >= 0 && inexactness < half_width, "the inexactness is ", inexactness,
                  "; it must lie between 0 and the half-width, ", half_width);
  const double ratio = inexactness / half_width;
  return {
      {.label = "trapezoid", .shape = distribution::curvilinear_trapezoid, .inexactness = ratio},
      half_width,
      1 / std::sqrt(1.0 / 3 + ratio * ratio / 9)};
}

/// Rounding to a display's last digit: random, and rectangular within half a step (GUM F.2.2.1).
template <plain_number Number>
[[nodiscard]] error_source resolution(Number step) {
  return rectangular(static_cast<double>(step) / 2).named("resolution").as_random();
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
