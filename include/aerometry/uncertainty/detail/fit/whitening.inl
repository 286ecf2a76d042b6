#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/fit/whitening.hpp>

#include <cmath>
#include <numeric>

namespace aerometry::detail {

AEROMETRY_INLINE whitening::whitening(const std::vector<double>& deviations) {
  steps_.reserve(deviations.size());
  for (const double each : deviations) {
    steps_.push_back({steps_.size(), each, 1, 0});
  }
}

AEROMETRY_INLINE whitening::whitening(const point_errors& errors, const coordinate_values& slopes,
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

AEROMETRY_INLINE bool whitening::apply(std::vector<double>& r, double magnitude) const {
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

AEROMETRY_INLINE void whitening::apply_transposed(std::vector<double>& e) const {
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

AEROMETRY_INLINE std::size_t whitening::take_place(std::vector<std::size_t>& vacant) {
  if (vacant.empty()) {
    return width_++;
  }
  const std::size_t place = vacant.back();
  vacant.pop_back();
  return place;
}

AEROMETRY_INLINE void whitening::add_step(std::size_t point, double own) {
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

AEROMETRY_INLINE void whitening::factorise() {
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
    const double deviation =
        std::hypot(own, std::sqrt(std::inner_product(seen.begin(), seen.end(), seen.begin(), 0.0)));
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

AEROMETRY_INLINE void whitening::open_errors(matrix& root, std::size_t& columns,
                                             std::span<const link> links) const {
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

AEROMETRY_INLINE void whitening::compress(matrix& root) const {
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

}  // namespace aerometry::detail
