// For libFuzzer: any bytes are read as a finite record, or as settings or results, or are refused
// with one of the library's errors. The first bytes pick the parser.

#include <aerometry/gas/mixture.hpp>
#include <aerometry/lab/record_files.hpp>
#include <aerometry/lab/reduce.hpp>
#include <aerometry/lab/response_file.hpp>
#include <aerometry/lab/results_file.hpp>
#include <aerometry/lab/rig_file.hpp>
#include <aerometry/lab/species_file.hpp>
#include <aerometry/uncertainty.hpp>

#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <sstream>

namespace {

namespace lab = aerometry::lab;

std::filesystem::path file_of(const std::string& bytes) {
  static const auto path =
      std::filesystem::temp_directory_path() / (std::to_string(std::random_device()()) + ".mat");
  std::ofstream(path, std::ios::binary) << bytes;
  return path;
}

/// Checksums would stop nearly every mutation of an archive, so its parts are mutated and then
/// packed. Each is a name, a line feed and its content, and a form feed parts them.
std::string packed(const std::string& bytes) {
  std::map<std::string, std::string> parts;
  std::istringstream in(bytes);
  for (std::string name, content; std::getline(in, name) && std::getline(in, content, '\f');) {
    if (!name.empty() && std::all_of(name.begin(), name.end(),
                                     [](char c) { return c > ' ' && c < 0x7F && c != '\\'; })) {
      parts[name] = content;
    }
  }
  std::ostringstream archive;
  parts.try_emplace("empty");
  lab::detail::write_zip(archive, {parts.begin(), parts.end()});
  return archive.str();
}

void read_as_record(const std::string& bytes) {
  aerometry::read_options options;
  options.missing = static_cast<aerometry::missing_cells>(bytes.size() % 3);
  const auto path = file_of(bytes.starts_with("ZIP\n") ? packed(bytes.substr(4)) : bytes);
  // The parsers of libsndfile and HDF5 are not this project's.
  const auto kind = lab::detail::kind_of_file(path);
  if (kind == lab::detail::file_kind::wav || bytes.starts_with("MATLAB 7.3")) {
    return;
  }
  const auto record = lab::load_record(path, options);
  const auto finite = [](double x) { return std::isfinite(x); };
  if (!std::all_of(record.samples.begin(), record.samples.end(), finite) ||
      !std::isnormal(record.rate.value_or(1))) {
    std::abort();
  }
}

/// An expression gives a finite value, or is refused.
void evaluate(const std::string& text) {
  const lab::expression formula(text);
  const std::size_t count = formula.names().size();
  std::ignore = aerometry::detail::stays_in_domain([&] {
    const aerometry::measured_list values(count,
                                          aerometry::measure("x", 0.5, aerometry::bias(0.1)));
    if (!std::isfinite(formula.evaluate(values).value())) {
      std::abort();
    }
  });
  std::ignore = formula.dimension_for({count, aerometry::parse_compound_unit("m").measures});
}

/// The settings of a test, then a form feed and its log. They may name no other file.
void reduce(const std::string& text) {
  const auto end = std::min(text.find('\f'), text.size());
  if (text.find("\"/") < end || text.find("'/") < end || text.find('\\') < end) {
    return;
  }
  const auto setup = lab::parse_settings(text.substr(0, end), "settings", file_of(""));
  std::vector<aerometry::record> logs;
  if (end < text.size()) {
    logs.push_back(lab::load_campaign(file_of(text.substr(end + 1))));
  }
  std::ignore = lab::run_reduce(setup, logs);
}

void read_as_other(const std::string& bytes) {
  const auto rest = bytes.substr(2);
  if (bytes[1] == 'q') {
    std::ignore = aerometry::parse_measured("fuzz", rest);
  } else if (bytes[1] == 'e') {
    evaluate(rest);
  } else if (bytes[1] == 't') {
    reduce(rest);
  } else if (bytes[1] == 's') {
    const lab::species_file file(lab::input_file("therm.dat", rest));
    const auto& name = file.all().back().name;
    std::ignore = aerometry::gas_mixture({{name, 1}}, file.for_gases({name}).chosen);
  } else if (bytes[1] == 'j') {
    std::ignore = lab::load_results(file_of(rest));
  } else if (bytes[1] == 'h') {
    std::ignore = lab::load_response(file_of(rest));
  } else {
    std::ignore = lab::read_rig(lab::parse_settings(rest));
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  const bool other = size > 2 && bytes[0] == '@';
  try {
    (other ? read_as_other : read_as_record)(bytes);
  } catch (const aerometry::file_error&) {
    return 0;
  } catch (const aerometry::input_error&) {
    if (!other) {
      throw;
    }
  }
  return 0;
}
