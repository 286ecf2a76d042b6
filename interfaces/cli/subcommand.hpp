#pragma once
// What every subcommand has: its files, the flags for reading and writing them, and progress.

#include "memory_run.hpp"
#include "progress.hpp"

#include <aerometry/io/output_files.hpp>
#include <aerometry/lab/job.hpp>
#include <aerometry/lab/named_response.hpp>
#include <aerometry/lab/record_files.hpp>
#include <aerometry/lab/screening.hpp>
#include <aerometry/signal/low_pass.hpp>
#include <aerometry/tubing/large_changes.hpp>

#include <CLI/CLI.hpp>
#include <boost/algorithm/string/trim.hpp>

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace cli {

class subcommand;

inline constexpr const char* settings_help = "TOML file";

[[nodiscard]] inline bool takes_settings(const CLI::App& job) {
  return !job.get_options(
                 [](const CLI::Option* each) { return each->get_description() == settings_help; })
              .empty();
}

/// The parser, with a subcommand for every job.
struct program {
  explicit program(const std::vector<std::string>& arguments, memory_run* in_memory = nullptr);

  CLI::App parser{"Wind-tunnel and shock-tunnel results with defensible uncertainties",
                  "aerometry"};
  std::string command_line = "aerometry";
  memory_run* memory;
  bool has_started = false;  ///< whether all flags were accepted
  std::vector<std::shared_ptr<subcommand>> subcommands{};

  template <std::derived_from<subcommand> Subcommand>
  void add() {
    subcommands.push_back(std::make_shared<Subcommand>(*this));
  }
};

void add_tubing_commands(program& owner);
void add_wind_tunnel_commands(program& owner);
void add_flow_commands(program& owner);
void add_shock_tube_commands(program& owner);
void add_serve_command(program& owner);

/// Lets a count be written as 1e4.
[[nodiscard]] CLI::Validator whole_number();

/// Lets a frequency be written with a unit, as 2kHz.
[[nodiscard]] CLI::Validator in_hertz();

/// Runs `check` on a flag's value as it is parsed, so that a front can show the errors of all flags
/// at once. What it throws then names the flag.
CLI::Option* checked(CLI::Option* flag, const std::function<void(const std::string&)>& check);

/// The same for a number, which may be followed by its unit or its uncertainty.
CLI::Option* positive(CLI::Option* flag, bool may_be_zero = false);

/// A derived class declares its own flags in its constructor, and runs its job in `run`. It reaches
/// files only through `input` and `output`, so that it can run in memory too.
class subcommand {
 public:
  subcommand(const subcommand&) = delete;
  subcommand& operator=(const subcommand&) = delete;
  virtual ~subcommand() = default;

 protected:
  struct usage {
    std::string name;
    std::string help;
    std::string settings{};      ///< what --help calls the TOML file; empty if there is none
    std::string record{};        ///< the same for the data file
    bool needs_settings = true;  ///< if not, a lone file is the data
  };

  subcommand(program& owner, const usage& description);

  CLI::Option* add_count(const std::string& flag, auto& target, const std::string& help) {
    return flags.add_option(flag, target, help)
        ->transform(whole_number())
        ->check(CLI::Range(0, 2'000'000'000).description(""));
  }
  CLI::Option* add_list(const std::string& flag, auto& target, const std::string& help) {
    return flags.add_option(flag, target, help)
        ->delimiter(',')
        ->allow_extra_args(false)
        ->transform([](const std::string& item) { return boost::algorithm::trim_copy(item); });
  }
  /// A flag for a number with an optional uncertainty: "1.002 +/- 0.3 %".
  CLI::Option* add_measured(const std::string& flag, am::measured<double>& target,
                            const std::string& help);
  CLI::Option* add_window(std::optional<am::interval>& target, const std::string& help);
  /// The flags for what a response table does not say itself.
  void add_table_flags(lab::response_table_options& options);
  void add_low_pass(am::roll_off& shape);
  void add_nonlinear(std::optional<am::pressure_zero>& zero);
  void add_monte_carlo(std::optional<std::size_t>& trials, std::uint64_t& seed);
  void add_threads() {
    add_count("--threads", context.threads, "Number of threads (default: one per core)");
  }
  void add_show() {
    add_list("--show", context.show, "The results to show, separated by commas; the table has all");
  }
  /// A flag that names a file to read.
  CLI::Option* add_input(const std::string& flag, std::string& target, const std::string& help) {
    return flags.add_option(flag, target, help)->type_name("FILE");
  }
  /// A flag that names a file to write.
  CLI::Option* add_output(const std::string& flag, std::string& target, const std::string& help) {
    return flags.add_option(flag, target, help)->group("Output");
  }
  void add_out(const std::string& what) {
    add_output("--out", out_, "Write " + what + ": .csv, .npy, .mat, .xlsx, .wav or .h5");
  }

  /// A file to read, which no output may then replace.
  [[nodiscard]] lab::input_file input(const std::filesystem::path& path);
  /// Marks a file that the job reads by itself, to the same end.
  void protect(const std::filesystem::path& path);
  /// A file that is written if the whole run succeeds.
  [[nodiscard]] std::ostream& output(const std::string& path);

  [[nodiscard]] lab::setting load_settings();
  /// The data file, as each kind of job takes it. These are compiled once, for all subcommands.
  [[nodiscard]] am::record load_record();
  [[nodiscard]] am::record load_table();
  [[nodiscard]] am::record load_with_gaps();
  [[nodiscard]] am::record load_campaign();
  [[nodiscard]] am::record screened(am::record data) const;
  [[nodiscard]] lab::named_response load_response(const lab::response_table_options& options);
  /// A file that the settings name.
  [[nodiscard]] am::record load_trace(const lab::input_file& file, const am::read_options& options);

  /// Lets a long record stay on disk, if all else that is asked for allows that.
  void allow_streaming();
  /// The draft of --out, if the job can write this record's result into it by itself; or else
  /// empty.
  [[nodiscard]] std::filesystem::path npy_draft_for(const am::record& data);

  /// Writes the record if --out asks for it.
  void write_out(const am::record& data, const lab::job_result& result);
  /// Shows the result and writes what was asked for. No file changes unless all succeeds.
  template <std::derived_from<lab::job_result> Result>
  void finish(const Result& result) {
    if (!results_.empty()) {
      write_results(lab::named_results(result));
    }
    write_all(result);
    if (is_embedded()) {
      memory_->findings = {result, lab::series_of(result), std::move(kept_record_)};
    }
  }

  CLI::App& flags;
  std::string settings;
  std::string record;
  am::read_options reading;
  lab::screening_options screening;
  lab::job_context context;

 private:
  virtual void run() = 0;
  void add_reading_flags();
  void prepare();
  [[nodiscard]] am::staged_file& staged(const std::string& path);
  void commit();
  void start_progress();
  void write_results(const std::vector<am::named_quantity>& results);
  void write_all(const lab::job_result& result);
  [[nodiscard]] bool is_embedded() const { return memory_ != nullptr && memory_->embedded; }
  [[nodiscard]] bool uses_disk() const { return memory_ == nullptr || memory_->embedded; }

  memory_run* memory_;
  am::output_files files_;
  std::string csv_;
  std::string xlsx_;
  std::string html_;
  std::string results_;
  std::string out_;
  std::optional<lab::record_format> out_format_;
  am::staged_file* out_file_ = nullptr;
  bool is_out_written_ = false;
  std::optional<am::record> kept_record_;
  std::unique_ptr<progress_printer<>> printer_;
};

}  // namespace cli
