#pragma once
// A stream over bytes that it shares, where std::istringstream would copy them.

#include <istream>
#include <memory>
#include <streambuf>
#include <string>

namespace aerometry::lab::detail {

class memory_stream : public std::istream {
 public:
  explicit memory_stream(std::shared_ptr<const std::string> bytes)
      : std::istream(nullptr), buffer_(std::move(bytes)) {
    rdbuf(&buffer_);
  }

 private:
  class buffer : public std::streambuf {
   public:
    explicit buffer(std::shared_ptr<const std::string> bytes) : bytes_(std::move(bytes)) {
      char* const start = const_cast<char*>(bytes_->data());  // which is never written to
      setg(start, start, start + bytes_->size());
    }

   private:
    pos_type seekoff(off_type offset, std::ios::seekdir from, std::ios::openmode) override {
      const off_type size = egptr() - eback();
      const off_type origin = from == std::ios::beg   ? 0
                              : from == std::ios::end ? size
                                                      : gptr() - eback();
      if (offset < -origin || offset > size - origin) {
        return {off_type(-1)};
      }
      setg(eback(), eback() + origin + offset, egptr());
      return {origin + offset};
    }
    pos_type seekpos(pos_type place, std::ios::openmode mode) override {
      return seekoff(place, std::ios::beg, mode);
    }

    std::shared_ptr<const std::string> bytes_;
  };

  buffer buffer_;
};

}  // namespace aerometry::lab::detail
