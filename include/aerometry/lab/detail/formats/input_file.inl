#pragma once
// The bodies of lab/input_file.hpp.

#include <aerometry/io/detail/record/open_input.hpp>
#include <aerometry/lab/input_file.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <boost/interprocess/streams/bufferstream.hpp>

#include <fstream>

namespace aerometry::lab {

AEROMETRY_INLINE input_file input_file::of_columns(std::filesystem::path name,
                                                   std::vector<data_column> columns) {
  input_file file(std::move(name), "");
  file.columns_ = std::make_shared<const std::vector<data_column>>(std::move(columns));
  return file;
}

AEROMETRY_INLINE input_file input_file::other(const std::filesystem::path& name) const {
  return others_ ? others_->open(name) : bytes_ ? held_files().open(name) : input_file(name);
}

AEROMETRY_INLINE bool input_file::is_regular() const {
  std::error_code ignored;
  return bytes_ || std::filesystem::is_regular_file(path_, ignored);
}

AEROMETRY_INLINE std::string input_file::head() const {
  return bytes_ ? bytes_->substr(0, 2000) : detail::head_of(path_);
}

AEROMETRY_INLINE std::unique_ptr<std::istream> input_file::open() const {
  if (bytes_) {
    // It shares the bytes, which std::istringstream would copy.
    struct shared_stream : boost::interprocess::ibufferstream {
      explicit shared_stream(std::shared_ptr<const std::string> all)
          : basic_ibufferstream(all->data(), all->size()), bytes(std::move(all)) {}
      std::shared_ptr<const std::string> bytes;
    };
    return std::make_unique<shared_stream>(bytes_);
  }
  return std::make_unique<std::ifstream>(detail::open_input(path_));
}

AEROMETRY_INLINE const input_file& held_files::at(const std::filesystem::path& name) const {
  const auto found = files_.find(key_of(name));
  if (found == files_.end()) {
    std::string known;
    for (const auto& each : files_) {
      known += known.size() > 1000 ? "" : (known.empty() ? "" : ", ") + each.first;
    }
    detail::fail<file_error>(detail::file_place(name.string()), detail::coded("file_not_given"),
                             ": it is not among the files that were given",
                             known.empty() ? "" : ", which are ", known);
  }
  *found->second.is_used = true;
  return found->second.file;
}

AEROMETRY_INLINE std::vector<std::string> held_files::unused() const {
  std::vector<std::string> names;
  for (const auto& [key, each] : files_) {
    names.insert(names.end(), *each.is_used ? 0 : 1, each.file.name());
  }
  return names;
}

AEROMETRY_INLINE void held_files::add(const std::string& name, std::string bytes) {
  add(input_file(name, std::move(bytes)));
}

AEROMETRY_INLINE void held_files::add(const input_file& file) {
  files_.insert_or_assign(key_of(file.path()), held{file});
}

AEROMETRY_INLINE input_file held_files::open(const std::filesystem::path& name) const {
  auto file = allows_disk_ && !files_.contains(key_of(name)) ? input_file(name) : at(name);
  file.others_ = std::make_shared<const held_files>(*this);
  return file;
}

}  // namespace aerometry::lab
