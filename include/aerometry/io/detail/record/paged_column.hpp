#pragma once
// A column of a record in a scratch file, in pages of which a few are held.

#include <aerometry/io/detail/record/disk_file.hpp>

#include <algorithm>
#include <array>
#include <memory>
#include <vector>

namespace aerometry::detail {

class paged_column {
 public:
  static constexpr std::size_t page_size = 8192;

  explicit paged_column(std::shared_ptr<disk_file> file) : file_(std::move(file)) {}

  /// Where the values from `size` on go, up to the end of their page. All before them must be
  /// there.
  [[nodiscard]] double* room_at(std::size_t size) {
    if (size == (pages_.size() + 1) * page_size) {
      file_->write(pages_.emplace_back(file_->extend(page_size * sizeof(double))),
                   std::as_bytes(std::span(last_)));
    }
    return &last_[size % page_size];
  }

  /// It lasts until three other pages have been asked for.
  [[nodiscard]] double& at(std::size_t i, bool may_change) {
    const std::size_t page = i / page_size;
    if (page == pages_.size()) {
      return last_[i % page_size];
    }
    auto* held = std::ranges::find(held_, page, &held_page::page);
    if (held == held_.end()) {
      held = std::ranges::min_element(held_, {}, &held_page::last_use);
      write_back(*held);
      held->values.resize(page_size);
      file_->read(pages_[held->page = page], std::as_writable_bytes(std::span(held->values)));
    }
    held->last_use = ++uses_;
    held->has_changed = held->has_changed || may_change;
    return held->values[i % page_size];
  }

  /// Stores all changes. From then on `read` is safe across threads.
  void finish() {
    for (auto& each : held_) {
      write_back(each);
      each = {};
    }
  }

  void read(std::size_t first, std::span<double> out) const {
    while (!out.empty()) {
      const auto part = out.first(std::min(out.size(), page_size - first % page_size));
      if (first / page_size == pages_.size()) {
        std::copy_n(&last_[first % page_size], part.size(), part.begin());
      } else {
        file_->read(pages_[first / page_size] + first % page_size * sizeof(double),
                    std::as_writable_bytes(part));
      }
      first += part.size();
      out = out.subspan(part.size());
    }
  }

 private:
  struct held_page {
    std::size_t page = SIZE_MAX;
    std::vector<double> values{};
    std::size_t last_use = 0;
    bool has_changed = false;
  };

  void write_back(held_page& held) const {
    if (std::exchange(held.has_changed, false)) {
      file_->write(pages_[held.page], std::as_bytes(std::span(held.values)));
    }
  }

  std::shared_ptr<disk_file> file_;
  std::vector<std::uint64_t> pages_;  ///< their places in the file
  std::vector<double> last_ = std::vector<double>(page_size);
  std::array<held_page, 4> held_;
  std::size_t uses_ = 0;
};

}  // namespace aerometry::detail
