#pragma once

#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/reduction/function_tables.hpp>
#include <aerometry/lab/detail/reduction/point_slopes.hpp>
#include <aerometry/lab/detail/reduction/survey.hpp>
#include <aerometry/lab/detail/report/residual_plots.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/probes/boundary_layer.hpp>

#include <algorithm>
#include <functional>
#include <map>
#include <utility>

namespace aerometry::lab::detail {

class survey {
 public:
  survey_findings found;

  survey(const test_plan& plan, shown_quantity swept, point_lookup& lookup,
         std::vector<test_point>& points)
      : model_(plan.setup.model),
        out_(plan.setup.out),
        swept_(std::move(swept)),
        lookup_(lookup),
        points_(points) {}

  void run(const survey_item& item) {
    using enum survey_item::kind;
    const auto& given = *item.given;
    if (item.what == slope) {
      std::ranges::for_each(add_slope(given, lookup_, points_, out_),
                            [&](const named_quantity& each) { list(each); });
      return;
    }
    for (const auto& [key, formula] : item.formulas) {
      types_[key] = type_of(formula, item.what == result ? given : given[key]);
    }
    if (item.what == result) {
      return add_result(item);
    }
    const auto x = item.what == reference && !given.has("against")
                       ? swept_
                       : lookup_.numeric(given["against"].word(), given["against"]);
    item.what == reference  ? add_reference(item, x)
    : item.what == integral ? add_integral(item, x)
    : item.what == fit      ? add_fit(item, x)
                            : add_layer(item, x);
  }

 private:
  /// The chosen points of one sweep.
  struct profile {
    std::string name;
    std::vector<std::size_t> points{};
    measured_list x{};
    measured_list y{};
  };

  [[nodiscard]] quantity_type type_of(const expression& formula, const setting& given) const {
    std::vector<quantity_type> types;
    for (const auto& name : formula.names()) {
      const auto place = model_.find(name);
      types.push_back(place ? model_.slots()[*place].type
                            : quantity_type{lookup_.numeric(name, given).measures});
    }
    auto type = given.guard([&] { return formula.type_for(types, {}); });
    out_.warn(type.doubts, given.key() + ": ");
    return type;
  }

  /// Nothing, if the point lacks one of its names.
  [[nodiscard]] std::optional<measured<double>> value_at(const expression& formula,
                                                         std::size_t point) const {
    measured_list values;
    for (const auto& name : formula.names()) {
      const auto value = lookup_.value(points_[point], name);
      if (!value) {
        return std::nullopt;
      }
      values.push_back(*value);
    }
    return formula.evaluate(values);
  }

  void add_result(const survey_item& item) {
    const auto& name = item.given->key();
    const auto measures = types_["of"].measures;
    lookup_.add_comparison(*item.given, measures);
    repeated_warnings failures("Point", "has no " + name);
    for (std::size_t k = 0; k < points_.size(); ++k) {
      try {
        if (auto value = item.given->guard([&] { return value_at(item.formulas.at("of"), k); })) {
          points_[k].comparisons.push_back({name, std::move(*value), measures.unit_text()});
        }
      } catch (const file_error& error) {
        failures.add(static_cast<double>(points_[k].number), stated_cause(error));
      }
    }
    out_.warn_once(failures);

    // One that is the same all along the sweeps of what it uses is listed once for each.
    std::vector<sweep> sweeps;
    for (const auto& each : item.needs) {
      sweeps =
          sweeps_.contains(each) && sweeps_[each].size() > sweeps.size() ? sweeps_[each] : sweeps;
    }
    const auto is_steady = [&](const sweep& each) {
      return std::ranges::all_of(each.all, [&](std::size_t k) {
        return lookup_.number(points_[k], name) == lookup_.number(points_[each.all[0]], name);
      });
    };
    if (sweeps.empty() || !std::ranges::all_of(sweeps, is_steady)) {
      return found.at_points.push_back(lookup_.comparisons.back());
    }
    for (const auto& each : sweeps_[name] = sweeps) {
      list({name + each.ending, points_[each.all[0]].at(name), measures.unit_text()});
    }
  }

  void list(const named_quantity& quantity) {
    found.quantities.push_back(quantity);
    found.budgeted.push_back(quantity);
  }

  [[nodiscard]] profile profile_of(const survey_item& item, const shown_quantity& x,
                                   const sweep& along) const {
    profile chosen{item.given->key() + along.ending};
    const auto where = item.formulas.find("where");
    for (const std::size_t k : along.within) {
      if (where != item.formulas.end() && value_at(where->second, k).value_or(0) == 0) {
        continue;
      }
      if (auto y = value_at(item.formulas.at("of"), k)) {
        chosen.points.push_back(k);
        chosen.x.push_back(lookup_.value(points_[k], x.name).value_or(0));
        chosen.y.push_back(std::move(*y));
      }
    }
    require(!chosen.points.empty(), "it takes in no point");
    return chosen;
  }

  /// `find` gives a sweep's quantities. A sweep for which it fails is left out, unless all are.
  void for_each_sweep(const survey_item& item, const shown_quantity& x,
                      const std::vector<shown_quantity>& quantities,
                      const std::function<measured_list(const profile&)>& find) {
    std::ranges::for_each(quantities,
                          [&](const auto& each) { lookup_.add_comparison(*item.given, each); });
    diagnostic_list failures;
    const auto sweeps = sweeps_of(*item.given, x, lookup_, points_, out_);
    for (const auto& each : sweeps) {
      try {
        const auto values = item.given->guard([&] { return find(profile_of(item, x, each)); });
        for (std::size_t j = 0; j < values.size(); ++j) {
          const named_quantity quantity{quantities[j].name + each.ending, values[j],
                                        quantities[j].measures.unit_text()};
          // One term, however many points hold it. Behind a reference, budgets are to see its
          // instrument.
          constexpr std::size_t most_open = 256;
          const bool stays_open = item.what == survey_item::kind::reference &&
                                  values[j].gradient().terms().size() <= most_open;
          const auto whole = stays_open ? values[j] : as_input(quantity.name, values[j]);
          std::ranges::for_each(each.all, [&](std::size_t k) {
            points_[k].comparisons.push_back({quantities[j].name, whole, quantity.unit});
          });
          sweeps_[quantities[j].name].push_back(each);
          list(quantity);
        }
      } catch (const file_error& error) {
        failures.add(warning("sweep_left_out", naming(item.given->key() + each.ending),
                             " is left out: ", error));
        if (failures.size() == sweeps.size()) {
          throw;
        }
      }
    }
    out_.warn(failures);
  }

  [[nodiscard]] traverse traverse_of(const profile& chosen, const shown_quantity& x,
                                     const shown_quantity& y) {
    traverse sorted(chosen.x, chosen.y,
                    lookup_.key(x.name) != nullptr ? lookup_.key(x.name)->tolerance : 0);
    if (has_room_for_plot()) {
      const auto values = to_measured_array(sorted.values);
      const auto across = lookup_.for_reading(x);
      const auto up = lookup_.for_reading(y);
      out_.page().add(plot("Profile of " + chosen.name, {across.heading()}, {up.heading()})
                          .error_bars("with 95 % limits",
                                      scaled(values_of(sorted.places), across.scale()),
                                      scaled(values.values(), up.scale()),
                                      scaled(values.expanded_uncertainties(), up.scale())));
    }
    return sorted;
  }

  [[nodiscard]] bool has_room_for_plot() {
    constexpr std::size_t most_plotted = 24;
    return out_.wants_plots() && ++plots_ <= most_plotted;
  }

  [[nodiscard]] shown_quantity subject_of(const survey_item& item) {
    return {(*item.given)["of"].word(), types_["of"].measures};
  }

  void add_reference(const survey_item& item, const shown_quantity& x) {
    for_each_sweep(
        item, x, {{item.given->key(), types_["of"].measures}}, [](const profile& chosen) {
          // Its points are no record, so one's warnings do not apply.
          return measured_list{chosen.y.size() == 1
                                   ? chosen.y[0]
                                   : with_warnings(without_warnings(time_average(
                                                       chosen.name, to_measured_array(chosen.y))),
                                                   warnings_of(sum(chosen.y)))};
        });
  }

  void add_integral(const survey_item& item, const shown_quantity& x) {
    auto measures = types_["of"].measures * x.measures;
    measures.powers.back() =
        x.measures.is_angle() ? types_["of"].measures.powers.back() : measures.powers.back();
    for_each_sweep(item, x, {{item.given->key(), measures}}, [&](const profile& chosen) {
      const auto sorted = traverse_of(chosen, x, subject_of(item));
      const double first = sorted.places.front().value();
      const double last = sorted.places.back().value();
      const auto misses = [&](const char* key, double end) {
        return item.given->has(key) &&
               !lookup_.same(x.name, quantity_kind(x.measures).in_si((*item.given)[key]), end);
      };
      if (misses("from", first) || misses("to", last)) {
        out_.warn(warning("limits_between_points", "The integral ", naming(chosen.name),
                          " runs from ", x.written(first), " to ", x.written(last),
                          ", as no point lies at its limits."));
      }
      return measured_list{sorted.integral()};
    });
  }

  void add_fit(const survey_item& item, const shown_quantity& x) {
    const auto model = read_curve_model(*item.given);
    const auto y = subject_of(item);
    std::vector<shown_quantity> parameters;
    for (std::size_t j = 0; j < model.parameters.size(); ++j) {
      parameters.push_back({model.parameters[j], model.measures[j]});
    }
    std::ranges::for_each(model.predictors, [&](const auto& name) {
      std::ignore = lookup_.numeric(name, (*item.given)["model"]);
    });
    lookup_.add_comparison(*item.given, y.measures);
    found.at_points.push_back(lookup_.comparisons.back());
    for_each_sweep(item, x, parameters, [&](const profile& chosen) {
      std::vector<measured_list> rows(chosen.points.size());
      std::vector<measured_numbers> columns;
      for (const auto& name : model.predictors) {
        measured_list column;
        for (std::size_t i = 0; i < rows.size(); ++i) {
          const auto& point = points_[chosen.points[i]];
          const auto value = lookup_.value(point, name);
          rows[i].push_back(column.emplace_back(value ? *value : point.at(name)));
        }
        columns.emplace_back(column);
      }
      const calibration fitted(chosen.name, model.law, columns, {chosen.y});
      measured_list curve;
      for (std::size_t i = 0; i < rows.size(); ++i) {
        points_[chosen.points[i]].comparisons.push_back(
            {item.given->key(), curve.emplace_back(fitted.curve(rows[i])), y.measures.unit_text()});
      }
      if (has_room_for_plot()) {
        add_fit_plots("fit " + chosen.name, {x.heading()}, {y.heading()},
                      scaled(values_of(chosen.x), x.scale()),
                      scaled(values_of(chosen.y), y.scale()), scaled(values_of(curve), y.scale()),
                      out_.page(report_part::details));
      }
      return fitted.coefficients();
    });
  }

  void add_layer(const survey_item& item, const shown_quantity& x) {
    const auto& given = *item.given;
    const auto speed = types_["of"].measures;
    const bool has_viscosity = given.has("viscosity");
    if (given.has("edge_speed") && !fits(types_["edge_speed"], speed, {})) {
      given["edge_speed"].fail("it must be of the dimension of 'of'");
    }
    if (has_viscosity && !fits(types_["viscosity"], speed * x.measures, {})) {
      given["viscosity"].fail(
          "it must be the kinematic viscosity, and 'of' and 'against' need their units");
    }
    const log_law law{given.has("kappa") || given.has("B")
                          ? log_law{given["kappa"].number(), given["B"].number()}
                          : log_law()};
    const std::array measures{x.measures,     x.measures, x.measures,
                              si_dimension(), speed,      si_dimension()};
    std::vector<shown_quantity> quantities;
    std::ranges::transform(item.defines, measures, std::back_inserter(quantities),
                           [](const auto& name, const auto& each) {
                             return shown_quantity{name, each};
                           });
    for_each_sweep(item, x, quantities, [&](const profile& chosen) {
      const auto mean_of = [&](const char* key) {
        measured_list values;
        std::ranges::for_each(chosen.points, [&](std::size_t k) {
          values.push_back(value_at(item.formulas.at(key), k).value_or(0));
        });
        return mean(values);
      };
      const auto speeds = traverse_of(chosen, x, subject_of(item));
      const auto edge = given.has("edge_speed") ? mean_of("edge_speed") : speeds.values.back();
      const auto layer = thicknesses_of(speeds, edge);
      out_.warn(layer.warnings, chosen.name + ": ");
      measured_list values{layer.delta99, layer.displacement, layer.momentum, layer.shape_factor()};
      try {
        if (has_viscosity) {
          values.push_back(
              friction_velocity(speeds, layer.delta99.value(), mean_of("viscosity"), law));
          values.push_back(2 * square(values.back() / edge));
        }
      } catch (const input_error& error) {
        out_.warn(warning("no_friction", naming(chosen.name), " has no u_tau: ", error));
      }
      return values;
    });
  }

  const test_model& model_;
  job_writer& out_;
  shown_quantity swept_;
  point_lookup& lookup_;
  std::vector<test_point>& points_;
  std::map<std::string, quantity_type> types_;        ///< of the present item's formulas
  std::map<std::string, std::vector<sweep>> sweeps_;  ///< of each name that has one value for each
  std::size_t plots_ = 0;
};

AEROMETRY_INLINE survey_findings run_survey(const test_plan& plan, const shown_quantity& swept,
                                            point_lookup& lookup, std::vector<test_point>& points) {
  survey all(plan, swept, lookup, points);
  std::ranges::for_each(plan.survey, [&](const survey_item& item) { all.run(item); });
  return std::move(all.found);
}

}  // namespace aerometry::lab::detail
