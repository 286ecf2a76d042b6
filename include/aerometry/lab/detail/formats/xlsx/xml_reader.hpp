#pragma once
// Streams the XML of a zip entry through expat, so that a sheet is never held as text.

#include <aerometry/lab/detail/formats/zip_archive.hpp>

#if __has_include(<expat.h>)
#include <expat.h>
#else
#error "aerometry::lab needs expat (libexpat1-dev)."
#endif

#include <exception>
#include <functional>
#include <string>
#include <string_view>
#include <utility>

namespace aerometry::lab::detail {

struct xml_attributes {
  const char** pairs;

  /// Empty if there is none.
  [[nodiscard]] std::string_view operator[](std::string_view name) const;
};

class xml_reader {
 public:
  using start_handler = std::function<void(std::string_view name, xml_attributes)>;
  /// `content` is the text since the last tag.
  using end_handler = std::function<void(std::string_view name, std::string_view content)>;

  xml_reader(start_handler start, end_handler end)
      : start_(std::move(start)), end_(std::move(end)) {}

  void read(zip_entry entry);

 private:
  /// An exception must not pass through expat, which is C.
  template <auto Member, class... Arguments>
  static void handler(void* self, Arguments... arguments) {
    auto& reader = *static_cast<xml_reader*>(self);
    try {
      if (!reader.failure_) {
        (reader.*Member)(arguments...);
      }
    } catch (...) {
      reader.failure_ = std::current_exception();
      XML_StopParser(reader.parser_, XML_FALSE);
    }
  }

  void on_start(const char* name, const char** attributes);

  void on_end(const char* name);

  void on_text(const char* characters, int count) {
    content_.append(characters, static_cast<std::size_t>(count));
  }

  void on_doctype(const char* /*name*/, const char* /*system*/, const char* /*identity*/,
                  int /*internal*/);

  start_handler start_;
  end_handler end_;
  std::string place_;
  XML_Parser parser_ = nullptr;
  std::exception_ptr failure_;
  std::string content_;
  std::size_t unparsed_ = 0;  ///< bytes since the last tag
  int depth_ = 0;
};

inline void read_xml(zip_entry entry, xml_reader::start_handler start,
                     xml_reader::end_handler end = {}) {
  xml_reader(std::move(start), std::move(end)).read(std::move(entry));
}

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/xlsx/xml_reader.inl>
#endif
