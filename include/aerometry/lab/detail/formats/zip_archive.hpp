#pragma once
// Reads and writes zip archives, through libzip.

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/lab/input_file.hpp>
#include <aerometry/numeric/parallel.hpp>

#if __has_include(<zip.h>)
#include <zip.h>
#else
#error "aerometry::lab needs libzip (libzip-dev)."
#endif

#include <cstdint>
#include <ctime>
#include <filesystem>
#include <map>
#include <memory>
#include <ostream>
#include <span>
#include <streambuf>
#include <string>
#include <utility>
#include <vector>

namespace aerometry::lab::detail {

inline constexpr std::uint64_t max_zip_entries = 50'000;

struct zip_deleter {
  void operator()(zip_t* archive) const { zip_discard(archive); }
  void operator()(zip_file_t* entry) const { zip_fclose(entry); }
  void operator()(zip_source_t* source) const { zip_source_free(source); }
};

/// One entry, unpacked as it is read. It may not outgrow the size that the archive states.
class zip_entry : public std::streambuf {
 public:
  zip_entry(zip_t* archive, std::uint64_t index, std::uint64_t size, std::string place);

  /// The next bytes; none at the end, once the checksum is known to be right.
  [[nodiscard]] std::span<char> next();

  /// The archive and the entry, for messages.
  [[nodiscard]] const std::string& place() const { return place_; }

  progress_callback progress;  ///< told the fraction that is unpacked

 protected:
  int_type underflow() override;

 private:
  std::unique_ptr<zip_file_t, zip_deleter> file_;
  std::uint64_t size_;
  std::uint64_t remaining_;
  std::string place_;
  std::vector<char> bytes_ = std::vector<char>(std::size_t{1} << 16U);
};

class zip_archive {
 public:
  explicit zip_archive(const input_file& file);

  [[nodiscard]] const std::string& source() const { return source_; }
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] bool has(const std::string& name) const { return entries_.contains(folded(name)); }

  /// Each opening counts towards the limit, so that one part cannot be unpacked without end.
  [[nodiscard]] zip_entry open(const std::string& name);

 private:
  std::string source_;
  std::shared_ptr<const std::string> bytes_;
  std::unique_ptr<zip_t, zip_deleter> archive_;
  std::vector<std::string> names_;
  std::map<std::string, std::uint64_t> entries_;  ///< by folded name, as Office matches them
  std::uint64_t allowance_ = 0;
};

/// Writes an archive of named contents. Equal contents give equal bytes.
void write_zip(std::ostream& out, const std::vector<std::pair<std::string, std::string>>& parts);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/zip_archive.inl>
#endif
