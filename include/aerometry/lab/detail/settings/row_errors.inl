#pragma once

#include <aerometry/io/detail/units/unit_meanings.hpp>
#include <aerometry/lab/detail/settings/error_sizes.hpp>
#include <aerometry/lab/detail/settings/row_errors.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/array_arithmetic.hpp>

#include <algorithm>
#include <numeric>

namespace aerometry::lab::detail {

/// A column in % is of the reading, as a size that is written so.
[[nodiscard]] inline std::vector<tolerance> sizes_in(const setting& size, const size_reader& reader,
                                                     const record& log, diagnostic_list& doubts) {
  const auto index = log.find(size["column"].word());
  const auto spelling = size.has("unit") ? size["unit"].word()
                        : index          ? log.channels[*index].unit
                                         : "";
  const bool is_relative = fraction_of(spelling) && !reader.kind.percent_is_absolute;
  const auto column =
      values_named_by(size, log,
                      is_relative ? si_dimension()
                                  : reader.kind.compound.value_or(powers_of(reader.kind.measures)));
  doubts.merge(column.doubts);
  // The rules of a written size hold here too.
  std::ignore = size.guard([&] {
    return reader.term(is_relative ? "1 %" : column.measures ? "0" : "1");
  });
  const double factor = column.conversion.scale * (size.key() == "resolution" ? 0.5 : 1);
  std::vector<tolerance> sizes;
  std::ranges::transform(column.numbers, std::back_inserter(sizes), [&](double x) {
    return is_relative ? tolerance(0, factor * x) : tolerance(factor * x);
  });
  return sizes;
}

AEROMETRY_INLINE const record& holder_of(std::string_view name, const record& log,
                                         const record* constants) {
  const auto is_named = [&](const channel& each) { return folded(each.name) == folded(name); };
  return constants != nullptr && std::ranges::any_of(constants->channels, is_named) &&
                 !log.find(name)
             ? *constants
             : log;
}

AEROMETRY_INLINE row_errors::row_errors(const setting& given, const quantity_kind& kind,
                                        const unit& value_unit, const record* log,
                                        const record* constants)
    : given_(&given), reader_({kind, value_unit}) {
  for (const auto key : error_keys()) {
    if (!varies_by_row(given, key)) {
      continue;
    }
    const auto& size = given[key];
    if (log == nullptr) {
      size.fail("an error that is a column needs a log");
    }
    const auto fixed = size.is(setting::kind::table) ? 0 : reader_->size(size);
    errors_.push_back({source_for(size, given).with_size(fixed).repeated(), &size});
  }
  if (log != nullptr) {
    read_sizes(*log, constants);
  }
}

AEROMETRY_INLINE row_errors row_errors::in(const record& log, const record* constants) const {
  row_errors other;
  other.given_ = given_;
  other.reader_ = reader_;
  std::ranges::for_each(errors_, [&](const error& each) {
    other.errors_.push_back({each.source, each.size});
  });
  other.read_sizes(log, constants);
  return other;
}

AEROMETRY_INLINE void row_errors::read_sizes(const record& log, const record* constants) {
  const auto holder = [&](const setting& column) -> const record& {
    return holder_of(column["column"].word(), log, constants);
  };
  for (auto& [source, size, sizes, dofs] : errors_) {
    if (size->is(setting::kind::table)) {
      size->allow({"column", "unit"});
      sizes = sizes_in(*size, *reader_, holder(*size), doubts);
    }
    if (const auto* dof = given_->find("dof");
        size->key() == "standard" && dof != nullptr && dof->is(setting::kind::table)) {
      dof->allow({"column"});
      dofs = values_named_by(*dof, holder(*dof), si_dimension()).numbers;
    }
  }
}

AEROMETRY_INLINE void row_errors::add_to(std::vector<error_source>& sources, std::size_t first,
                                         std::size_t count) const {
  const auto rows = static_cast<double>(count);
  for (const auto& [source, given, sizes, dofs] : errors_) {
    tolerance sum;
    double dof = 0;
    for (std::size_t row = first; row < first + count; ++row) {
      const auto size = sizes.empty() ? tolerance() : sizes[std::min(row, sizes.size() - 1)];
      const double own_dof = dofs.empty() ? 1 : dofs[std::min(row, dofs.size() - 1)];
      require(size.offset() + size.fraction() >= 0 && own_dof > 0, coded("missing_cell"), "the ",
              source.label(), " uncertainty in row ", row + 1,
              " is missing or negative, or has no degrees of freedom");
      sum = sum + size;
      dof += own_dof / rows;
    }
    const auto size =
        sizes.empty() ? source.size() : tolerance(sum.offset() / rows, sum.fraction() / rows);
    sources.push_back(dofs.empty() ? source.with_size(size) : standard(size, dof));
  }
}

AEROMETRY_INLINE measured_array
row_errors::measure_all(const std::string& label, const numbers& readings,
                        const std::vector<error_source>& common) const {
  auto all = measure_rows(label, readings, common);
  for (std::size_t k = 0; k < errors_.size(); ++k) {
    const auto& each = errors_[k];
    std::vector<double> sizes;
    measured_list own;
    for (std::size_t row = 0; row < readings.size(); ++row) {
      std::vector<error_source> sources;
      add_to(sources, row);
      const auto limit = sources[k].size().at(readings[row], label);
      sizes.push_back(limit.offset() + limit.fraction() * readings[row]);
      if (!each.dofs.empty()) {
        own.push_back(measure(label, 0.0, sources[k].with_size(std::abs(sizes.back()))));
      }
    }
    // A column has one number of degrees of freedom, so rows with their own are separate inputs.
    all = all + (each.dofs.empty() ? measured_array(sizes) *
                                         measure_rows(label, std::vector<double>(sizes.size()),
                                                      {each.source.with_size(1)})
                                   : to_measured_array(own));
  }
  return all;
}

}  // namespace aerometry::lab::detail
