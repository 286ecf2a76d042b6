#pragma once

#include "../scratch_folder.hpp"
#include "../support.hpp"

#include <aerometry/lab.hpp>

#include <filesystem>
#include <fstream>
#include <sstream>

namespace lab = am::lab;

/// A file that release 0.1.0 wrote or read.
inline std::filesystem::path released(const std::string& name) {
  return AEROMETRY_SOURCE "/tests/released/saved/" + name;
}
inline std::filesystem::path example(const std::string& name) {
  return AEROMETRY_SOURCE "/examples/inputs/" + name;
}

inline std::string contents_of(const std::filesystem::path& path) {
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

inline am::record record_from(const std::string& text, const am::read_options& options = {}) {
  std::istringstream in(text);
  return am::read_text(in, "data", options);
}
