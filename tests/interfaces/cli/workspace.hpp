#pragma once
// A scratch folder in which the command is run as a user would run it.

#include "../../scratch_folder.hpp"
#include "../../support.hpp"

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include <sstream>

struct outcome {
  bool succeeded = false;
  std::string out;
  std::string errors;

  /// The first line of the CSV on standard output that is no comment.
  [[nodiscard]] std::string columns() const {
    std::istringstream lines(out);
    std::string line;
    while (std::getline(lines, line) && line.starts_with('#')) {
    }
    return line;
  }

  /// The cell of the CSV on standard output, in the row that starts with `row`, or the first.
  [[nodiscard]] double cell(const std::string& column, const std::string& row = "") const {
    std::istringstream lines(out);
    std::string header;
    for (std::string line; std::getline(lines, line);) {
      if (header.empty()) {
        header = line.starts_with('#') ? "" : "," + line + ",";
      } else if (row.empty() || line.starts_with(row + ",")) {
        const auto before = header.substr(0, header.find("," + column + ","));
        for (auto commas = std::count(before.begin(), before.end(), ','); commas > 0; --commas) {
          line.erase(0, line.find(',') + 1);
        }
        return mentions(header, "," + column + ",") ? std::strtod(line.c_str(), nullptr)
                                                    : std::nan("");
      }
    }
    FAIL("no row '", row, "' in: ", out, errors);
    return 0;
  }
};

/// Starts with the files of a folder of the project.
class workspace {
 public:
  explicit workspace(const std::string& start = "examples/inputs") { add(start); }

  void add(const std::string& folder) const {
    std::filesystem::copy(AEROMETRY_SOURCE "/" + folder, folder_.path());
  }

  void write(const std::string& name, const std::string& content) const {
    std::ofstream(folder_ / name, std::ios::binary) << content;
  }

  [[nodiscard]] std::string read(const std::string& name) const {
    std::ostringstream content;
    content << std::ifstream(folder_ / name).rdbuf();
    return content.str();
  }

  /// A copy of a file with its first `from` replaced.
  void edit(const std::string& name, const std::string& from, const std::string& to,
            const std::string& copy) const {
    auto content = read(name);
    write(copy, content.replace(content.find(from), from.size(), to));
  }

  outcome run(const std::string& arguments) const {  // NOLINT(modernize-use-nodiscard)
    // The variable may name an emulator to run the command under.
    const auto line = "cd '" + folder_.path().string() +
                      "' && $AEROMETRY_LAUNCHER '" AEROMETRY_COMMAND "' " + arguments +
                      " >stdout 2>stderr";
    const bool succeeded = std::system(line.c_str()) == 0;  // NOLINT(concurrency-mt-unsafe)
    return {succeeded, read("stdout"), read("stderr")};
  }

  /// Runs a shell script, in which `aerometry` is the command.
  [[nodiscard]] bool script_succeeds(const std::string& script) const {
    write("script",
          "aerometry() { exec $AEROMETRY_LAUNCHER '" AEROMETRY_COMMAND "' \"$@\"; }\n" + script);
    const auto line = "cd '" + folder_.path().string() + "' && sh script";
    return std::system(line.c_str()) == 0;  // NOLINT(concurrency-mt-unsafe)
  }

  void check_refused(const std::string& arguments, const std::string& cause) const {
    const auto result = run(arguments);
    CHECK_MESSAGE((!result.succeeded && result.out.empty() && mentions(result.errors, cause)),
                  arguments, " gave: ", result.errors);
  }

 private:
  scratch_folder folder_;
};

/// Runs each TOML block of a page by the command in its first line.
inline void check_toml_blocks(const std::string& path, int fewest = 4,
                              const std::string& inputs = "examples/inputs") {
  const workspace here(inputs);
  here.write("run.csv", csv_of("time,tap1 (Pa),tap2 (Pa),probe (Pa)", 4000, [](int i) {
               const double pulse = 100 * std::exp(-am::square((i - 2000) / 50.0));
               return std::array{i * 1e-4, pulse, pulse, pulse};
             }));
  here.write("probe.csv", "frequency_hz,amplitude,phase_deg\n100,1,-1\n5000,1,-50\n");
  const auto page = here.read(AEROMETRY_SOURCE "/" + path);
  const std::string opening = "```toml\n# aerometry ";
  int files = 0;
  for (auto at = page.find(opening); at != std::string::npos;
       at = page.find(opening, at + 1), ++files) {
    const auto block =
        page.substr(at + opening.size(), page.find("```", at + 3) - at - opening.size());
    const auto arguments = block.substr(0, block.find('\n'));
    const auto name = arguments.substr(arguments.find(' ') + 1);
    here.write(name.substr(0, name.find(' ')), block.substr(arguments.size()));
    const auto result = here.run(arguments);
    CHECK_MESSAGE(result.succeeded, arguments, ": ", result.errors);
  }
  CHECK(files >= fewest);
}
