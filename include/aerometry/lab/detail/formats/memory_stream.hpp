#pragma once
// A stream over bytes that it shares, where std::istringstream would copy them.

#include <istream>
#include <memory>
#include <sstream>
#include <streambuf>
#include <string>
#include <utility>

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
    explicit buffer(std::shared_ptr<const std::string> bytes);

   private:
    pos_type seekoff(off_type offset, std::ios::seekdir from, std::ios::openmode) override;
    pos_type seekpos(pos_type place, std::ios::openmode mode) override {
      return seekoff(place, std::ios::beg, mode);
    }

    std::shared_ptr<const std::string> bytes_;
  };

  buffer buffer_;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/memory_stream.inl>
#endif
