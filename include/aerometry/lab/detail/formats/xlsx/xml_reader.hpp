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
#include <memory>
#include <string>
#include <string_view>
#include <utility>

namespace aerometry::lab::detail {

inline constexpr int max_xml_nesting = 64;
inline constexpr std::size_t max_xml_tag = std::size_t{1} << 20U;

/// A name without its namespace prefix.
[[nodiscard]] inline std::string_view local_name(const char* name) {
  const char* start = name;
  for (; *name != 0; ++name) {
    start = *name == ':' ? name + 1 : start;
  }
  return {start, name};
}

struct xml_attributes {
  const char** pairs;

  /// Empty if there is none.
  [[nodiscard]] std::string_view operator[](std::string_view name) const {
    for (const char** at = pairs; *at != nullptr; at += 2) {
      if (local_name(at[0]) == name) {
        return at[1];
      }
    }
    return {};
  }
};

class xml_reader {
 public:
  using start_handler = std::function<void(std::string_view name, xml_attributes)>;
  /// `content` is the text since the last tag.
  using end_handler = std::function<void(std::string_view name, std::string_view content)>;

  xml_reader(start_handler start, end_handler end)
      : start_(std::move(start)), end_(std::move(end)) {}

  void read(zip_entry entry) {
    place_ = entry.place();
    const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(
        XML_ParserCreate(nullptr), XML_ParserFree);
    parser_ = parser.get();
    if (parser_ == nullptr) {
      throw std::bad_alloc();
    }
    XML_SetUserData(parser_, this);
    XML_SetElementHandler(parser_, handler<&xml_reader::on_start, const char*, const char**>,
                          handler<&xml_reader::on_end, const char*>);
    XML_SetCharacterDataHandler(parser_, handler<&xml_reader::on_text, const char*, int>);
    XML_SetStartDoctypeDeclHandler(
        parser_, handler<&xml_reader::on_doctype, const char*, const char*, const char*, int>);
    for (bool last = false; !last;) {
      const auto bytes = entry.next();
      last = bytes.empty();
      unparsed_ += bytes.size();
      const auto status =
          XML_Parse(parser_, bytes.data(), static_cast<int>(bytes.size()), last ? 1 : 0);
      if (failure_) {
        std::rethrow_exception(failure_);
      }
      if (status != XML_STATUS_OK) {
        fail<file_error>(file_place(place_),
                         ": it is damaged: ", XML_ErrorString(XML_GetErrorCode(parser_)));
      }
      if (unparsed_ > max_xml_tag) {
        fail<file_error>(file_place(place_), ": a tag or a text is longer than the limit of ",
                         max_xml_tag >> 20U, " MiB");
      }
    }
  }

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

  void on_start(const char* name, const char** attributes) {
    if (++depth_ > max_xml_nesting) {
      fail<file_error>(file_place(place_), ": it is nested deeper than the limit of ",
                       max_xml_nesting);
    }
    unparsed_ = 0;
    content_.clear();
    start_(local_name(name), {attributes});
  }

  void on_end(const char* name) {
    --depth_;
    unparsed_ = 0;
    if (end_) {
      end_(local_name(name), content_);
    }
    content_.clear();
  }

  void on_text(const char* characters, int count) {
    content_.append(characters, static_cast<std::size_t>(count));
  }

  void on_doctype(const char* /*name*/, const char* /*system*/, const char* /*identity*/,
                  int /*internal*/) {
    fail<file_error>(file_place(place_),
                     ": it declares a document type, whose entities could expand without limit");
  }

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
