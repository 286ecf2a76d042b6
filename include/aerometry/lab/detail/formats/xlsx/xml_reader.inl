#pragma once

#include <aerometry/lab/detail/formats/xlsx/xml_reader.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <memory>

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

AEROMETRY_INLINE std::string_view xml_attributes::operator[](std::string_view name) const {
  for (const char** at = pairs; *at != nullptr; at += 2) {
    if (local_name(at[0]) == name) {
      return at[1];
    }
  }
  return {};
}

AEROMETRY_INLINE void xml_reader::read(zip_entry entry) {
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

AEROMETRY_INLINE void xml_reader::on_start(const char* name, const char** attributes) {
  if (++depth_ > max_xml_nesting) {
    fail<file_error>(file_place(place_), ": it is nested deeper than the limit of ",
                     max_xml_nesting);
  }
  unparsed_ = 0;
  content_.clear();
  start_(local_name(name), {attributes});
}

AEROMETRY_INLINE void xml_reader::on_end(const char* name) {
  --depth_;
  unparsed_ = 0;
  if (end_) {
    end_(local_name(name), content_);
  }
  content_.clear();
}

AEROMETRY_INLINE void xml_reader::on_doctype(const char* /*name*/, const char* /*system*/,
                                             const char* /*identity*/, int /*internal*/) {
  fail<file_error>(file_place(place_),
                   ": it declares a document type, whose entities could expand without limit");
}

}  // namespace aerometry::lab::detail
