#pragma once
// The bodies of lab/record_files.hpp.

#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/io/detail/text/text_reader.hpp>
#include <aerometry/lab/detail/formats/file_kind.hpp>
#include <aerometry/lab/detail/formats/held_columns.hpp>
#include <aerometry/lab/detail/formats/sample_files.hpp>
#include <aerometry/lab/hdf5_file.hpp>
#include <aerometry/lab/record_files.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <array>
#include <span>
#include <utility>

namespace aerometry::lab::detail {

/// The record with its irregular times as a first channel, where a reader finds them again.
[[nodiscard]] inline record with_time_channel(const record& data) {
  require(data.irregular_times.size() == data.length(), data.source, ": it has ",
          data.irregular_times.size(), " times for ", data.length(), " samples");
  record timed{data.source, data.channels, unset_array(data.channels.size() + 1, data.length())};
  timed.channels.insert(timed.channels.begin(), {"time_s", "s"});
  require(data.streamed.empty(), data.source, ": a streamed record needs a rate to be saved");
  std::copy_n(data.samples.data(), data.samples.size(),
              std::copy_n(data.irregular_times.data(), data.length(), timed.samples.data()));
  return timed;
}

inline void write_xlsx_record(std::ostream& out, const record& data,
                              const std::vector<std::string>& comments) {
  std::vector<std::string> headings(data.rate ? 1 : 0, "time [s]");
  for (const auto& each : data.channels) {
    const bool misleads = each.unit != unit_to_write(each.name, each.unit);
    headings.push_back(misleads ? each.name + " [-]" : with_unit(each.name, each.unit));
  }
  const auto rows = [&data](const streamed_table::row_visitor& visit) {
    const double rate = data.rate.value_or(0);
    std::vector<cell> row;
    for (std::size_t i = 0; i < data.length(); ++i) {
      row.assign(rate > 0 ? 1 : 0,
                 rate > 0 ? (data.start_time * rate + static_cast<double>(i)) / rate : 0);
      for (std::size_t k = 0; k < data.channels.size(); ++k) {
        row.emplace_back(data.samples(k, i));
      }
      visit(row);
    }
  };
  write_xlsx(out, std::vector<named_table>{{"record", {std::move(headings), rows}}}, comments);
}

inline void write_mat_record(std::ostream& out, const record& data) {
  const std::array timing{data.rate.value_or(0), data.start_time};
  std::vector<mat_variable> variables;
  if (data.rate) {
    variables = {{"rate_hz", std::span(timing).first(1)},
                 {"start_time_s", std::span(timing).last(1)}};
  }
  for (std::size_t k = 0; k < data.channels.size(); ++k) {
    variables.push_back({data.channels[k].name, row_of(data.samples, k)});
  }
  write_mat(out, variables);
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE record load_record(const input_file& file, const read_options& options) try {
  using enum detail::file_kind;
  const auto kind = detail::kind_of_file(file);
  detail::require_fitting_options(kind, file.name(), options);
  if (kind == npy) {
    return !file.bytes() && file.name() == file.path().string() &&
                   std::filesystem::is_regular_file(file.path())
               ? read_npy(file.path(), options)
               : read_npy(*file.open(), file.name(), options);
  }
  if (kind == text) {
    return detail::text_record_reader(*file.open(), file.name(), options).read(file.size());
  }
  const auto read = kind == mat       ? read_mat
                    : kind == xlsx    ? read_xlsx
                    : kind == npz     ? read_npz
                    : kind == hdf5    ? read_hdf5
                    : kind == columns ? detail::read_columns
                                      : read_wav;
  return read(file, options);
} catch (const std::bad_alloc&) {
  detail::fail_for_room(file.name(), detail::text("it has ", file.size(), " bytes"));
}

AEROMETRY_INLINE record load_table(const input_file& file, read_options options) {
  options.time_column = "none";
  options.keep_text = true;
  return load_record(file, options);
}

AEROMETRY_INLINE record load_campaign(const input_file& file, read_options options) {
  if (options.missing == missing_cells::refuse) {
    options.missing = missing_cells::keep;
  }
  return load_table(file, options);
}

AEROMETRY_INLINE record load_with_gaps(const input_file& file, read_options options) {
  try {
    return load_record(file, options);
  } catch (const file_error& error) {
    const bool is_table = options.time_column == "none";
    const auto code = detail::stated_cause(error).code;
    if ((code != "missing_cell" && (code != "not_a_number" || !is_table)) ||
        options.missing != missing_cells::refuse ||
        !(file.bytes() || std::filesystem::is_regular_file(file.path()))) {
      throw;
    }
    options.missing = missing_cells::keep;
    auto table = load_record(file, options);
    if (!is_table && (table.rate || !table.irregularity.empty())) {
      throw;
    }
    return table;
  }
}

AEROMETRY_INLINE record_format record_format_of(const std::filesystem::path& path) {
  using enum record_format;
  const std::map<std::string, record_format> formats{{".csv", csv},   {".npy", npy}, {".mat", mat},
                                                     {".xlsx", xlsx}, {".wav", wav}, {".h5", hdf5},
                                                     {".hdf5", hdf5}};
  const auto found = formats.find(detail::extension_of(path));
  if (found == formats.end()) {
    detail::fail<file_error>(detail::file_place(path.string()),
                             ": the name must end in .csv, .npy, .mat or .xlsx, or in .wav or .h5");
  }
  return found->second;
}

AEROMETRY_INLINE void write_record(std::ostream& out, record_format format, const record& data,
                                   const std::vector<std::string>& comments, std::size_t threads) {
  detail::require_samples(data, format == record_format::csv || format == record_format::npy);
  detail::require(format < record_format::wav,
                  "WAV and HDF5 can only be written to a file on disk");
  if (format == record_format::npy) {
    out << detail::npy_preamble(data.channels.size(), data.length(), data.stored_by_sample);
    for (std::size_t k = 0; k < data.channels.size(); ++k) {
      data.source_of(k).for_each_block([&](std::size_t /*first*/, std::span<const double> samples) {
        out.write(reinterpret_cast<const char*>(samples.data()),
                  static_cast<std::streamsize>(samples.size_bytes()));
      });
    }
  } else if (!data.rate && data.irregular_times.size() > 0) {
    write_record(out, format, detail::with_time_channel(data), comments, threads);
  } else if (format == record_format::csv) {
    aerometry::write_csv(out, data, comments, threads);
  } else if (format == record_format::xlsx) {
    detail::write_xlsx_record(out, data, comments);
  } else {
    detail::write_mat_record(out, data);
  }
}

AEROMETRY_INLINE void write_record(staged_file& file, record_format format, const record& data,
                                   const std::vector<std::string>& comments, std::size_t threads) {
  if (format < record_format::wav || !file.has_draft()) {
    return write_record(file.stream(), format, data, comments, threads);
  }
  detail::require_samples(data, true);
  if (format == record_format::wav) {
    detail::write_wav(file.draft_path(), data);
  } else {
    detail::write_hdf5(
        file.draft_path(),
        !data.rate && data.irregular_times.size() > 0 ? detail::with_time_channel(data) : data,
        comments);
  }
}

AEROMETRY_INLINE void save_record(const std::filesystem::path& path, const record& data,
                                  const std::vector<std::string>& comments) {
  const auto format = record_format_of(path);
  staged_file file(path);
  write_record(file, format, data, comments);
  file.commit();
}

}  // namespace aerometry::lab
