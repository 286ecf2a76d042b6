#pragma once

#include <aerometry/io/line_reader.hpp>
#include <aerometry/lab/detail/formats/zip_archive.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <tuple>

namespace aerometry::lab::detail {

inline constexpr std::uint64_t max_unpacked_size = std::uint64_t{8} << 30U;
/// Past this size, an archive may unpack to no more than max_packing times its own. Sheets of real
/// data pack about 10 times.
inline constexpr std::uint64_t freely_unpacked_size = std::uint64_t{128} << 20U;
inline constexpr std::uint64_t max_packing = 100;

AEROMETRY_INLINE zip_entry::zip_entry(zip_t* archive, std::uint64_t index, std::uint64_t size,
                                      std::string place)
    : file_(zip_fopen_index(archive, index, 0)),
      size_(size),
      remaining_(size),
      place_(std::move(place)) {
  if (!file_) {
    fail<file_error>(file_place(place_), ": it cannot be unpacked: ", zip_strerror(archive));
  }
}

AEROMETRY_INLINE std::span<char> zip_entry::next() {
  const auto count = zip_fread(file_.get(), bytes_.data(), bytes_.size());
  if (count < 0 || static_cast<std::uint64_t>(count) > remaining_) {
    fail<file_error>(
        file_place(place_), ": it is damaged: ",
        count < 0 ? zip_file_strerror(file_.get()) : "it is longer than the archive states");
  }
  remaining_ -= static_cast<std::uint64_t>(count);
  if (progress && count > 0) {
    progress(1 - static_cast<double>(remaining_) / static_cast<double>(size_));
  }
  return std::span(bytes_).first(static_cast<std::size_t>(count));
}

AEROMETRY_INLINE std::streambuf::int_type zip_entry::underflow() {
  const auto bytes = next();
  setg(bytes.data(), bytes.data(), bytes.data() + bytes.size());
  return bytes.empty() ? traits_type::eof() : traits_type::to_int_type(bytes[0]);
}

AEROMETRY_INLINE zip_archive::zip_archive(const input_file& file)
    : source_(file.name()), bytes_(file.bytes()) {
  std::ignore = file.open();
  if (bytes_) {
    auto* const memory = zip_source_buffer_create(bytes_->data(), bytes_->size(), 0, nullptr);
    archive_.reset(zip_open_from_source(memory, ZIP_RDONLY, nullptr));
    zip_source_free(archive_ ? nullptr : memory);  // else the archive owns it
  } else {
    archive_.reset(zip_open(source_.c_str(), ZIP_RDONLY, nullptr));
  }
  if (!archive_) {
    fail<file_error>(file_place(source_),
                     ": it is no whole zip archive, as an .xlsx or .npz file is; it may be cut "
                     "short or damaged");
  }
  const auto count = static_cast<std::uint64_t>(zip_get_num_entries(archive_.get(), 0));
  if (count > max_zip_entries) {
    fail<file_error>(file_place(source_), ": it has more than the limit of ", max_zip_entries,
                     " parts");
  }
  allowance_ =
      std::clamp<std::uint64_t>(max_packing * file.size(), freely_unpacked_size, max_unpacked_size);
  for (std::uint64_t i = 0; i < count; ++i) {
    const char* const name = zip_get_name(archive_.get(), i, 0);
    names_.push_back(as_utf8(name != nullptr ? name : ""));
    entries_.try_emplace(folded(replaced(names_.back(), "\\", "/")), i);
  }
}

AEROMETRY_INLINE zip_entry zip_archive::open(const std::string& name) {
  const auto exact = zip_name_locate(archive_.get(), name.c_str(), 0);
  if (exact < 0 && !has(name)) {
    fail<file_error>(file_place(source_), ": it is damaged: it lacks its part ", name);
  }
  const auto index = exact < 0 ? entries_.at(folded(name)) : static_cast<std::uint64_t>(exact);
  zip_stat_t entry{};
  zip_stat_index(archive_.get(), index, 0, &entry);
  if (entry.size > allowance_) {
    fail<file_error>(file_place(source_), ": it unpacks to more than the limit, which is ",
                     max_packing, " times its size, at least ", freely_unpacked_size >> 20U,
                     " MiB and at most ", max_unpacked_size >> 30U, " GiB");
  }
  allowance_ -= entry.size;
  return {archive_.get(), index, entry.size, text(source_, ", part ", name)};
}

AEROMETRY_INLINE void write_zip(std::ostream& out,
                                const std::vector<std::pair<std::string, std::string>>& parts) {
  const auto check = [](bool succeeded) {
    if (!succeeded) {
      fail<file_error>("the workbook cannot be packed; is there enough memory?");
    }
  };
  const std::unique_ptr<zip_source_t, zip_deleter> memory(
      zip_source_buffer_create(nullptr, 0, 0, nullptr));
  check(memory != nullptr);
  std::unique_ptr<zip_t, zip_deleter> archive(
      zip_open_from_source(memory.get(), ZIP_TRUNCATE, nullptr));
  check(archive != nullptr);
  zip_source_keep(memory.get());
  for (const auto& [name, content] : parts) {
    auto* const source = zip_source_buffer(archive.get(), content.data(), content.size(), 0);
    const auto index = zip_file_add(archive.get(), name.c_str(), source, 0);
    if (index < 0) {
      zip_source_free(source);
    }
    constexpr std::time_t in_1980 = 316'000'000;
    constexpr std::uint32_t quick = 2;
    check(index >= 0 &&
          zip_file_set_mtime(archive.get(), static_cast<std::uint64_t>(index), in_1980, 0) == 0 &&
          zip_set_file_compression(archive.get(), static_cast<std::uint64_t>(index), ZIP_CM_DEFLATE,
                                   quick) == 0);
  }
  check(zip_close(archive.get()) == 0);
  std::ignore = archive.release();  // zip_close has freed it
  check(zip_source_open(memory.get()) == 0);
  std::vector<char> bytes(std::size_t{1} << 16U);
  for (zip_int64_t count = 0;
       (count = zip_source_read(memory.get(), bytes.data(), bytes.size())) != 0;) {
    check(count > 0);
    out.write(bytes.data(), count);
  }
}

}  // namespace aerometry::lab::detail
