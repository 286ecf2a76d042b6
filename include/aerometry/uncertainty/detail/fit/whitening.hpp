#pragma once
// A matrix W with Wᵀ W = V⁻¹, where V is the covariance of a fit's residuals. W r is then a set of
// independent residuals of unit size.
//
// The points are taken in turn. Each residual is reduced by what the earlier ones tell of the
// errors that it shares with them, and divided by what is left of its uncertainty. That is a Kalman
// filter whose state is the shared errors, in Potter's square-root form (Bierman 1977, ch. II). An
// error is in the state only from its first point to its last, so for k at a time the cost is n k².

#include <aerometry/numeric/detail/matrix.hpp>
#include <aerometry/uncertainty/detail/fit/point_errors.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <span>
#include <vector>

namespace aerometry::detail {

class whitening {
 public:
  /// The most n k²: some seconds, and enough for 2000 points that all share all their errors.
  static constexpr double max_work = 1e10;

  /// For independent residuals of these sizes.
  explicit whitening(const std::vector<double>& deviations) {
    steps_.reserve(deviations.size());
    for (const double each : deviations) {
      steps_.push_back({steps_.size(), each, 1, 0});
    }
  }

  /// For the residuals y - Σ slope × predictor, where `slopes` is [predictor][point]. `more` is a
  /// further independent error of each, or empty.
  whitening(const point_errors& errors, const coordinate_values& slopes,
            const std::vector<double>& more) {
    const auto order = errors.order();
    std::vector<std::size_t> last(errors.errors());
    for (const auto& [key, point] : order) {
      for (const auto& each : errors.of_point(point)) {
        last[each.error] = point;
      }
    }
    std::vector<std::size_t> places(errors.errors(), unplaced);
    std::vector<std::size_t> vacant;
    for (const auto& [key, point] : order) {
      root_sum_square own;
      own.add(more.empty() ? 0.0 : more[point]);
      const auto loads = errors.of_point(point);
      std::vector<std::size_t> finished;
      double size = 0;
      for (std::size_t k = 0; k < loads.size(); ++k) {
        const auto& each = loads[k];
        size += each.size * (each.coordinate == 0 ? 1.0 : -slopes[each.coordinate - 1][point]);
        if (k + 1 < loads.size() && loads[k + 1].error == each.error) {
          continue;
        }
        if (errors.is_shared(each.error)) {
          const bool opens = places[each.error] == unplaced;
          places[each.error] = opens ? take_place(vacant) : places[each.error];
          links_.push_back({places[each.error], size, opens});
          if (last[each.error] == point) {
            finished.push_back(places[each.error]);
          }
        } else {
          own.add(size);
        }
        size = 0;
      }
      vacant.insert(vacant.end(), finished.begin(), finished.end());
      add_step(point, own.value());
    }
    require(work() <= max_work, "the ", steps_.size(), " points share ", width_,
            " errors at once, which is too many to fit; thin them out, or group their errors");
    factorise();
  }

  [[nodiscard]] double work() const {
    return static_cast<double>(steps_.size()) * square(static_cast<double>(width_));
  }

  /// How many residuals have no error beyond those of the others, and so count for nothing.
  [[nodiscard]] std::size_t redundant() const {
    return static_cast<std::size_t>(std::count_if(
        steps_.begin(), steps_.end(), [](const step& each) { return each.deviation == 0; }));
  }

  /// Replaces r by W r. Returns false if a redundant residual is not what the others make it, to
  /// within the rounding of numbers of the size `magnitude`: then the stated errors cannot explain
  /// r.
  bool apply(std::vector<double>& r, double magnitude = 0) const {
    bool explained = true;
    std::vector<double> state(width_);
    for (std::size_t s = 0; s < steps_.size(); ++s) {
      const auto& [point, scale, deviation, end] = steps_[s];
      double news = r[point] / scale;
      double size = std::abs(news);
      for (const auto& link : links_of(s)) {
        state[link.place] = link.opens ? 0.0 : state[link.place];
        news -= link.size * state[link.place];
        size += std::abs(link.size * state[link.place]);
      }
      explained =
          explained && (deviation > 0 || std::abs(news) <= 1e-9 * size + 1e-14 * magnitude / scale);
      r[point] = deviation > 0 ? news / deviation : 0.0;
      for (std::size_t k = 0; k < width_; ++k) {
        state[k] += gains_[s * width_ + k] * r[point];
      }
    }
    return explained;
  }

  /// Replaces e by Wᵀ e: the steps of `apply` backwards.
  void apply_transposed(std::vector<double>& e) const {
    std::vector<double> state(width_);
    for (std::size_t s = steps_.size(); s-- > 0;) {
      const auto& [point, scale, deviation, end] = steps_[s];
      double news = e[point];
      for (std::size_t k = 0; k < width_; ++k) {
        news += gains_[s * width_ + k] * state[k];
      }
      news = deviation > 0 ? news / deviation : 0.0;
      for (const auto& link : links_of(s)) {
        state[link.place] = link.opens ? 0.0 : state[link.place] - link.size * news;
      }
      e[point] = news / scale;
    }
  }

 private:
  static constexpr std::size_t unplaced = std::numeric_limits<std::size_t>::max();

  /// A shared error's part in a residual.
  struct link {
    std::size_t place;  ///< in the state
    double size;
    bool opens;
  };

  struct step {
    std::size_t point;
    double scale;      ///< the unit of its sizes, which keeps their squares in range
    double deviation;  ///< of its own errors, and after factorise of all that is new in it
    std::size_t end;   ///< of its links
  };

  std::size_t take_place(std::vector<std::size_t>& vacant) {
    if (vacant.empty()) {
      return width_++;
    }
    const std::size_t place = vacant.back();
    vacant.pop_back();
    return place;
  }

  [[nodiscard]] std::span<const link> links_of(std::size_t s) const {
    const std::size_t first = s > 0 ? steps_[s - 1].end : 0;
    return std::span(links_).subspan(first, steps_[s].end - first);
  }

  void add_step(std::size_t point, double own) {
    const auto links = std::span(links_).subspan(steps_.empty() ? 0 : steps_.back().end);
    double scale = own;
    for (const auto& each : links) {
      scale = std::max(scale, std::abs(each.size));
    }
    scale = scale > 0 ? scale : 1.0;
    for (auto& each : links) {
      each.size /= scale;
    }
    steps_.push_back({point, scale, own / scale, links_.size()});
  }

  /// `root` times its transpose is the covariance of the state. Each error that opens takes a new
  /// column.
  void factorise() {
    gains_.resize(steps_.size() * width_);
    matrix root(width_, 2 * width_);
    std::size_t columns = 0;
    std::vector<double> seen;
    for (std::size_t s = 0; s < steps_.size(); ++s) {
      open_errors(root, columns, links_of(s));
      seen.assign(columns, 0.0);
      for (const auto& link : links_of(s)) {
        for (std::size_t j = 0; j < columns; ++j) {
          seen[j] += link.size * root(link.place, j);
        }
      }
      const double own = steps_[s].deviation;
      const double deviation = std::hypot(
          own, std::sqrt(std::inner_product(seen.begin(), seen.end(), seen.begin(), 0.0)));
      // Rounding leaves a little of a shared error that earlier points have fixed exactly.
      steps_[s].deviation = deviation > 1e-10 || own > 1e-15 ? deviation : 0.0;
      for (std::size_t k = 0; k < width_ && steps_[s].deviation > 0; ++k) {
        const double gain =
            std::inner_product(seen.begin(), seen.end(), &root(k, 0), 0.0) / deviation;
        gains_[s * width_ + k] = gain;
        const double shrink = gain / (deviation + own);
        for (std::size_t j = 0; j < columns && gain != 0; ++j) {
          root(k, j) -= shrink * seen[j];
        }
      }
    }
  }

  void open_errors(matrix& root, std::size_t& columns, std::span<const link> links) const {
    for (const auto& link : links) {
      if (!link.opens) {
        continue;
      }
      if (columns == root.columns()) {
        compress(root);
        columns = width_;
      }
      std::fill_n(&root(link.place, 0), columns, 0.0);
      root(link.place, columns++) = 1;
    }
  }

  /// The same covariance in half the columns.
  void compress(matrix& root) const {
    qr_accumulator columns(width_);
    std::vector<double> column(width_ + 1);
    for (std::size_t j = 0; j < root.columns(); ++j) {
      for (std::size_t k = 0; k < width_; ++k) {
        column[k] = root(k, j);
      }
      columns.add_row(column);
    }
    const auto factor = columns.transposed_factor();
    for (std::size_t k = 0; k < width_; ++k) {
      for (std::size_t j = 0; j < root.columns(); ++j) {
        root(k, j) = j < width_ ? factor(k, j) : 0.0;
      }
    }
  }

  std::vector<step> steps_;
  std::vector<link> links_;
  std::vector<double> gains_;  ///< steps × width: how each whitened residual moves the state
  std::size_t width_ = 0;
};

}  // namespace aerometry::detail
