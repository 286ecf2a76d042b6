#pragma once
// The bodies of lab/wav_file.hpp.

#include <aerometry/io/detail/record/record_builder.hpp>
#include <aerometry/lab/wav_file.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <boost/endian/conversion.hpp>

#if __has_include(<sndfile.h>)
#include <sndfile.h>
#else
#error "aerometry::lab needs libsndfile (libsndfile1-dev)."
#endif

#include <cstdint>
#include <istream>
#include <memory>
#include <utility>
#include <vector>

namespace aerometry::lab::detail {

/// libsndfile reads the lesser of what the header promises and what the file holds, without a word.
/// A recording that was streamed states no size.
inline void check_wav_size(const input_file& file, raw_record& raw) {
  const auto head = file.head();
  if (head.size() < 28) {
    return;
  }
  const auto* const bytes = reinterpret_cast<const unsigned char*>(head.data());
  const bool is_long = head.starts_with("RF64");  // whose size is in its first chunk, ds64
  const std::uint64_t stated = is_long ? boost::endian::load_little_u64(bytes + 20)
                               : head.starts_with("RIFX")
                                   ? boost::endian::load_big_u32(bytes + 4)
                                   : boost::endian::load_little_u32(bytes + 4);
  constexpr std::uint32_t unknown_from = 0x7FFF0000;
  if (stated == 0 || (!is_long && stated >= unknown_from)) {
    return;
  }
  // A last chunk of odd length may lack its byte of padding.
  if (stated + 8 > file.size() + 1) {
    fail<file_error>(file_place(file.name()), ": it is cut short: its header promises ", stated + 8,
                     " bytes");
  }
  if (stated + 8 + 1 < file.size()) {
    raw.warnings.add(
        warning("recording_unclosed", file_place(file.name()),
                ": its header ends the recording at ", stated + 8, " of its ", file.size(),
                " bytes, as if it was never closed; samples after that may be left out."));
  }
}

/// How libsndfile reads a std::istream.
[[nodiscard]] inline SF_VIRTUAL_IO stream_access() {
  static constexpr auto tell = [](void* in) -> sf_count_t {
    return static_cast<std::istream*>(in)->rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
  };
  static constexpr auto seek = [](sf_count_t offset, int from, void* in) -> sf_count_t {
    return static_cast<std::istream*>(in)->rdbuf()->pubseekoff(offset,
                                                               from == SEEK_SET   ? std::ios::beg
                                                               : from == SEEK_END ? std::ios::end
                                                                                  : std::ios::cur,
                                                               std::ios::in);
  };
  const auto length = [](void* in) {
    const sf_count_t place = tell(in);
    const sf_count_t end = seek(0, SEEK_END, in);
    seek(place, SEEK_SET, in);
    return end;
  };
  const auto read = [](void* bytes, sf_count_t count, void* in) -> sf_count_t {
    return static_cast<std::istream*>(in)->rdbuf()->sgetn(static_cast<char*>(bytes), count);
  };
  return {length, seek, read, nullptr, tell};
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE record read_wav(const input_file& file, const read_options& options) {
  detail::raw_record raw{.source = file.name(), .pool = detail::block_pool(options.stream_above)};
  detail::check_wav_size(file, raw);
  SF_INFO info{};
  auto access = detail::stream_access();
  const auto memory = file.bytes() ? file.open() : nullptr;
  const std::unique_ptr<SNDFILE, decltype(&sf_close)> sound(
      memory ? sf_open_virtual(&access, SFM_READ, &info, memory.get())
             : sf_open(raw.source.c_str(), SFM_READ, &info),
      sf_close);
  if (!sound) {
    detail::fail<file_error>(detail::file_place(raw.source),
                             ": it is not a WAV file that can be read: ", sf_strerror(nullptr));
  }
  const auto channels = static_cast<std::size_t>(info.channels);
  if (!options.stream_above) {
    detail::require_room(raw.source,
                         std::min(static_cast<std::size_t>(info.frames) * channels, file.size()));
  }
  raw.rate = info.samplerate;
  for (std::size_t k = 0; k < channels; ++k) {
    raw.columns.push_back({.description = {detail::text("channel ", k + 1)}, .position = k});
  }
  constexpr sf_count_t frames_at_once = 1024;
  std::vector<double> block(channels * frames_at_once);
  for (sf_count_t frames = 0;
       (frames = sf_readf_double(sound.get(), block.data(), frames_at_once)) > 0;) {
    if (raw.columns[0].values.size() * channels > max_record_values) {
      detail::fail<file_error>(detail::file_place(raw.source), ": it is over the limit of ",
                               max_record_values, " values");
    }
    for (std::size_t i = 0; i < static_cast<std::size_t>(frames) * channels; ++i) {
      raw.columns[i % channels].values.push_back(block[i], raw.pool);
    }
  }
  if (sf_error(sound.get()) != SF_ERR_NO_ERROR) {
    detail::fail<file_error>(detail::file_place(raw.source),
                             ": it is damaged: ", sf_strerror(sound.get()));
  }
  if (const int coding = info.format & SF_FORMAT_SUBMASK;
      coding != SF_FORMAT_FLOAT && coding != SF_FORMAT_DOUBLE) {
    raw.warnings.add(detail::warning(
        "unit_assumed", detail::about("the samples"), detail::file_place(raw.source),
        ": its samples have no unit, and are read as fractions of full scale."));
  }
  return detail::build_array_record(std::move(raw), options);
}

}  // namespace aerometry::lab
