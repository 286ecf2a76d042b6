#pragma once
// The subcommands and their arguments. Only main.cpp sees the argument parser.

#include <aerometry/io/read_options.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace am = aerometry;

namespace cli {

struct common_arguments {
  std::string command_line;
  std::string csv;
  std::string html;
  std::string settings;  ///< the TOML file, if the subcommand takes one
  std::string record;    ///< the data file, if it takes one
  am::read_options reading;
  std::size_t threads = 0;
};

struct tube_arguments {
  std::vector<double> frequencies;
  double max_frequency = 1250;
  std::size_t points = 2048;
  std::optional<double> budget_at;
  std::optional<std::size_t> trials;
  std::uint64_t seed = 1;
  std::string mat;
};

struct correct_arguments {
  std::string out;
  std::string response;
  std::vector<std::string> channels;
  bool predict = false;
  bool transient = false;
  std::optional<double> cutoff;
  double regularisation = 0;
  std::optional<double> transducer_range;
};

struct response_arguments {
  std::string reference;
  std::string channel;
  std::optional<std::size_t> segment;
  double min_coherence = 0.5;
};

struct fit_arguments {
  std::vector<std::string> free;
  bool amplitude_only = false;
  std::string save;
};

struct calibrate_arguments {
  std::string pressure_column;
  std::string output_column;
  std::string pressure_unit;
  std::string output_unit;
};

struct step_arguments {
  std::string channel;
  std::vector<double> window;
  bool arrivals = false;
  std::string save;
};

struct compensate_arguments {
  std::string channel;
  std::string out;
  std::optional<double> cutoff;
  std::optional<double> noise;
};

void run_tube(const common_arguments& common, const tube_arguments& arguments);
void run_inspect(const common_arguments& common);
void run_correct(const common_arguments& common, const correct_arguments& arguments);
void run_response(const common_arguments& common, const response_arguments& arguments);
void run_fit(const common_arguments& common, const fit_arguments& arguments);
void run_velocity(const common_arguments& common);
void run_calibrate(const common_arguments& common, const calibrate_arguments& arguments);
void run_step(const common_arguments& common, const step_arguments& arguments);
void run_sine(const common_arguments& common, const std::string& save);
void run_compensate(const common_arguments& common, const compensate_arguments& arguments);
void run_tunnel(const common_arguments& common);

}  // namespace cli
