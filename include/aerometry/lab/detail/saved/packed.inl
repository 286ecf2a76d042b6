#pragma once
// The bodies of lab/packed.hpp. The bytes are a CRC-32 in eight hexadecimal digits, and then CBOR:
// the tables of saved results, and what refers to them.

#include <aerometry/lab/detail/saved/results_json.hpp>
#include <aerometry/lab/packed.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <boost/crc.hpp>

#include <algorithm>
#include <map>
#include <memory>
#include <utility>
#include <vector>

namespace aerometry::detail {

/// What only a copy of an error source needs to know.
struct source_access {
  [[nodiscard]] static lab::detail::json encode(const error_source& source,
                                                lab::detail::results_encoder& tables) {
    auto ranges = lab::detail::json::array();
    for (const auto& [up_to, limit] : source.size().ranges()) {
      ranges.push_back({up_to, limit.offset(), limit.fraction()});
    }
    return {{"error", tables.place_of(*source.traits_)},
            {"ranges", std::move(ranges)},
            {"divisor", source.divisor_},
            {"shared", source.is_shared() ? tables.name_of(source.identity_) : ""},
            {"role", source.role_}};
  }

  [[nodiscard]] static error_source decode(const lab::detail::json& given,
                                           const lab::detail::decoded_tables& tables) {
    std::vector<tolerance_range> ranges;
    for (const auto& each : given.at("ranges")) {
      ranges.push_back({each.at(0), {each.at(1), each.at(2)}});
    }
    error_source source(lab::detail::item_at(tables.errors, given.at("error")),
                        error_size(std::move(ranges)), given.at("divisor"));
    const std::string name = given.at("shared");
    source.identity_ = name.empty() ? 0 : tables.names.read(name);
    source.role_ = given.at("role");
    return source;
  }
};

}  // namespace aerometry::detail

namespace aerometry::lab::detail {

inline constexpr int packed_version = 1;
inline constexpr std::size_t check_digits = 8;

[[nodiscard]] inline std::string check_of(std::string_view bytes) {
  boost::crc_32_type sum;
  sum.process_bytes(bytes.data(), bytes.size());
  std::string digits(check_digits, '0');
  for (std::size_t i = 0; i < check_digits; ++i) {
    digits[i] = "0123456789abcdef"[(sum.checksum() >> (4 * i)) % 16];
  }
  return digits;
}

[[nodiscard]] inline std::string sealed(const char* kind, json content, results_encoder& tables) {
  auto whole = tables.tables();
  whole["version"] = packed_version;
  whole[kind] = std::move(content);
  std::string bytes;
  json::to_cbor(whole, bytes);
  return check_of(bytes) + bytes;
}

/// decode(content, tables) of bytes that are whole, and of this kind.
template <class Decode>
[[nodiscard]] auto unsealed(const char* kind, std::string_view bytes, const Decode& decode) {
  const auto body = bytes.substr(std::min(check_digits, bytes.size()));
  require(!body.empty() && bytes.starts_with(check_of(body)), "the packed ", kind, " is damaged");
  const auto whole = json::from_cbor(body);
  require(whole.at("version") <= packed_version, "the ", kind, " was packed by a newer aerometry");
  require(whole.contains(kind), "the bytes are not those of a packed ", kind);
  return decode(whole[kind], decoded_tables(whole));
}

[[nodiscard]] inline json encode_doubts(const doubts& doubted, results_encoder& tables) {
  auto warnings = json::array();
  for (const auto& each : doubted.warnings().diagnostics()) {
    warnings.push_back(json::array({each.code, each.subject, each.heading, each.words}));
  }
  return {{"warnings", std::move(warnings)}, {"no_slope_to", tables.slopeless_of(doubted)}};
}

[[nodiscard]] inline doubts decode_doubts(const json& given, const decoded_tables& tables) {
  diagnostic_list warnings;
  for (const auto& each : given.at("warnings")) {
    warnings.add(
        {.code = each.at(0), .subject = each.at(1), .heading = each.at(2), .words = each.at(3)});
  }
  return tables.doubts_of(warnings, given.at("no_slope_to"));
}

template <class Range>
[[nodiscard]] json list_of(const Range& numbers) {
  return json::array_t(numbers.begin(), numbers.end());
}

[[nodiscard]] inline json encode_column(const input_column& column, results_encoder& tables) {
  auto sources = json::array();
  for (const auto& each : column.sources) {
    sources.push_back(source_access::encode(each, tables));
  }
  return {{"label", column.label},
          {"values", list_of(*column.values)},
          {"sources", std::move(sources)},
          {"first", tables.name_of(column.first)}};
}

[[nodiscard]] inline std::shared_ptr<const input_column> decode_column(
    const json& given, const decoded_tables& tables) {
  std::vector<error_source> sources;
  for (const auto& each : given.at("sources")) {
    sources.push_back(source_access::decode(each, tables));
  }
  return std::make_shared<const input_column>(input_column{
      given.at("label"),
      std::make_shared<const array_1d>(to_array(given.at("values").get<std::vector<double>>())),
      std::move(sources), tables.names.read(given.at("first"))});
}

/// Null if the key is absent.
template <class Element>
[[nodiscard]] std::shared_ptr<const std::vector<Element>> shared_list(const json& given,
                                                                      const char* key) {
  return given.contains(key)
             ? std::make_shared<const std::vector<Element>>(given[key].get<std::vector<Element>>())
             : nullptr;
}

[[nodiscard]] inline measured_array decode_array(const json& given, const decoded_tables& tables) {
  std::vector<std::shared_ptr<const input_column>> columns;
  for (const auto& each : given.at("columns")) {
    columns.push_back(decode_column(each, tables));
  }
  const auto values = given.at("values").get<std::vector<double>>();
  std::vector<array_input> inputs;
  auto jacobian = jacobian_rows::filled(given.at("paths").size(), values.size(), 0);
  for (const auto& path : given.at("paths")) {
    const auto slopes = jacobian[inputs.size()];
    for (std::size_t i = 0; i < slopes.size(); ++i) {
      slopes[i] = path.at("slopes").at(i);
    }
    inputs.push_back(
        path.contains("input")
            ? array_input{item_at(tables.inputs, path["input"])}
            : array_input{nullptr, item_at(columns, path.at("column")),
                          shared_list<std::size_t>(path, "rows"),
                          shared_list<double>(path, "running"),
                          path.contains("derived") ? tables.names.read(path["derived"]) : 0});
  }
  return {to_array(values), std::move(inputs), std::move(jacobian), decode_doubts(given, tables)};
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE std::string pack(const measured<double>& quantity) {
  detail::results_encoder tables(true);
  auto content = detail::encode_doubts(quantity.gradient().doubted(), tables);
  content["value"] = quantity.value();
  content["sensitivities"] = tables.terms_of(quantity.gradient());
  return detail::sealed("quantity", std::move(content), tables);
}

AEROMETRY_INLINE std::string pack(const measured_array& array) {
  detail::results_encoder tables(true);
  auto content = detail::encode_doubts(array.doubted(), tables);
  content["values"] = detail::list_of(array.values());
  auto& columns = content["columns"] = detail::json::array();
  auto& paths = content["paths"] = detail::json::array();
  std::map<detail::identity, std::size_t> places;
  for (const auto& each : array.inputs()) {
    detail::json path{{"slopes", detail::list_of(array.jacobian()[paths.size()])}};
    if (each.common) {
      path["input"] = tables.place_of(*each.common);
    } else {
      const auto [place, is_new] = places.try_emplace(each.column->first, columns.size());
      if (is_new) {
        columns.push_back(detail::encode_column(*each.column, tables));
      }
      path["column"] = place->second;
    }
    if (each.rows) {
      path["rows"] = *each.rows;
    }
    if (each.running) {
      path["running"] = *each.running;
    }
    if (each.derived != 0) {
      path["derived"] = tables.name_of(each.derived);
    }
    paths.push_back(std::move(path));
  }
  return detail::sealed("array", std::move(content), tables);
}

AEROMETRY_INLINE std::string pack(const error_source& source) {
  detail::results_encoder tables(true);
  return detail::sealed("source", detail::source_access::encode(source, tables), tables);
}

AEROMETRY_INLINE measured<double> unpack_quantity(std::string_view bytes) {
  return detail::unsealed("quantity", bytes, [](const detail::json& given, const auto& tables) {
    auto slopes = tables.gradient_of(given.at("sensitivities"));
    slopes.doubt(detail::decode_doubts(given, tables));
    return measured<double>(given.at("value").get<double>(), std::move(slopes));
  });
}

AEROMETRY_INLINE measured_array unpack_array(std::string_view bytes) {
  return detail::unsealed("array", bytes, detail::decode_array);
}

AEROMETRY_INLINE error_source unpack_source(std::string_view bytes) {
  return detail::unsealed("source", bytes, detail::source_access::decode);
}

}  // namespace aerometry::lab
