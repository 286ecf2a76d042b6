#pragma once

#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/lab/detail/reduction/point_table.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/student_limit.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <set>
#include <span>
#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE test_table::test_table(const test_plan& plan, const point_lookup& lookup,
                                        const std::string& swept,
                                        const std::vector<test_point>& points,
                                        const std::vector<result_figures>& figures,
                                        bool always_student)
    : lookup_(lookup), always_student_(always_student) {
  const auto add = [&](const std::string& name, std::initializer_list<const char*> endings) {
    for (const char* ending : endings) {
      units_.push_back(
          unit_to_write(columns_.emplace_back(name + ending),
                        lookup.find(name).value_or(shown_quantity()).measures.unit_text()));
    }
  };
  for (const auto& key : plan.points.keys) {
    add(key.name, {""});
    labels_.push_back(key.labels != nullptr ? *key.labels : std::vector<std::string>());
  }
  const auto add_result = [&](const std::string& name) {
    add(name, {"", "_u95", "_bias", "_precision"});
  };
  for (std::size_t k = 0; k < plan.results; ++k) {
    add_result(plan.describe(k).name);
  }
  std::ranges::for_each(lookup.comparisons, add_result, &shown_quantity::name);
  for (const auto& name :
       {swept, std::string("point"), std::string(plan.setup.logs.size() > 1 ? "file" : "point")}) {
    if (std::ranges::find(columns_, name) == columns_.end()) {
      add(further_.emplace_back(name), {""});
    }
  }
  add("rows_averaged", {""});
  for (std::size_t k = 0; k < points[0].monte_carlo.size(); ++k) {
    add(plan.describe(k).name, {"_mc_low", "_mc_high"});
  }
  const auto add_student = [&](const std::string& name, bool is_needed) {
    if (always_student || is_needed) {
      add(with_student_.emplace_back(name), {"_dof", "_student_u95"});
      units_[units_.size() - 2].clear();
    }
  };
  for (std::size_t k = 0; k < plan.main_results; ++k) {
    bool is_needed = false;
    for (std::size_t i = k; i < figures.size(); i += plan.results) {
      is_needed = is_needed || figures[i].has_few_dof;
    }
    add_student(plan.describe(k).name, is_needed);
  }
  for (const auto& each : lookup.comparisons) {
    const measured<double>* last = nullptr;
    const auto has_few = [&](const test_point& point) {
      const auto* x = point.find(each.name);
      const bool is_new = x != nullptr && (last == nullptr || x->value() != last->value());
      last = x;
      return is_new && student_limit(*x);
    };
    add_student(each.name, std::ranges::any_of(points, has_few));
  }
  for (std::size_t k = 0; k < plan.results; ++k) {
    if (figures[k].excess) {
      add(plan.describe(lopsided_.emplace_back(k)).name, {"_low", "_high"});
    }
  }
  std::set<std::string_view> seen;
  for (const auto& name : columns_) {
    require(seen.insert(name).second, "two columns of the table would be called '", name,
            "'; rename a result");
  }
}

AEROMETRY_INLINE std::string test_table::units_note() const { return "units: " + listed(units_); }

AEROMETRY_INLINE streamed_table test_table::of(const std::vector<test_point>& points,
                                               const std::vector<result_figures>& figures) const {
  auto cells = std::make_shared<std::vector<double>>();
  cells->reserve(points.size() * columns_.size());
  const auto add = [&](const result_figures& each) {
    constexpr double k = default_coverage_factor;
    const auto& u = each.uncertainty;
    cells->insert(cells->end(), {each.value, k * u.combined(), k * u.systematic, k * u.random});
  };
  // A slope is one input that holds the errors of all its points, and each of them lists it.
  std::map<std::pair<identity, double>, uncertainty_parts> of_input;
  const auto uncertainty_of = [&](const measured<double>& x) {
    const auto terms = x.gradient().terms();
    if (terms.size() != 1) {
      return x.gradient().uncertainty();
    }
    const std::pair key(terms[0].origin->id, terms[0].sensitivity);
    const auto known = of_input.find(key);
    return (known != of_input.end() ? known
                                    : of_input.emplace(key, x.gradient().uncertainty()).first)
        ->second;
  };
  const std::size_t results = figures.size() / points.size();
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto& point = points[i];
    cells->insert(cells->end(), point.keys.begin(), point.keys.end());
    std::ranges::for_each(std::span(figures).subspan(i * results, results), add);
    for (const auto& each : lookup_.comparisons) {
      const auto* found = point.find(each.name);
      add(found != nullptr ? result_figures{found->value(), uncertainty_of(*found)}
                           : result_figures{none, {none, none}});
    }
    for (const auto& name : further_) {
      cells->push_back(lookup_.number(point, name));
    }
    cells->push_back(static_cast<double>(point.rows));
    for (const auto& [low, high] : point.monte_carlo) {
      cells->insert(cells->end(), {low, high});
    }
    for (const auto& name : with_student_) {
      const auto* x = point.find(name);
      const auto limit = x == nullptr      ? std::nullopt
                         : always_student_ ? x->expanded_uncertainty(confidence(0.95))
                                           : student_limit(*x);
      cells->insert(cells->end(),
                    {limit && std::isfinite(x->dof()) ? x->dof() : none, limit.value_or(none)});
    }
    for (const std::size_t k : lopsided_) {
      const auto [low, high] = figures[i * results + k].limits();
      cells->insert(cells->end(), {low, high});
    }
  }
  return {columns_, [cells, labels = labels_,
                     width = columns_.size()](const streamed_table::row_visitor& visit) {
            std::vector<cell> row(width);
            for (std::size_t first = 0; first < cells->size(); first += width) {
              for (std::size_t j = 0; j < width; ++j) {
                if (const double x = (*cells)[first + j]; std::isnan(x)) {
                  row[j] = "";
                } else if (j < labels.size() && !labels[j].empty()) {
                  row[j] = labels[j][static_cast<std::size_t>(x)];
                } else {
                  row[j] = x;
                }
              }
              visit(row);
            }
          }};
}

}  // namespace aerometry::lab::detail
