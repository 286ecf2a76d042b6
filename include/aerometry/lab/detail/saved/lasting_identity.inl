#pragma once

#include <aerometry/lab/detail/saved/lasting_identity.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <charconv>
#include <map>
#include <mutex>
#include <random>
#include <utility>

namespace aerometry::lab::detail {

class identity_registry {
 public:
  struct lasting {
    std::string origin;
    identity number = 0;
  };

  /// The one of this process, exported as the counter of identities is.
  [[nodiscard, gnu::visibility("default")]] static identity_registry& instance() {
    static identity_registry registry;
    return registry;
  }

  [[nodiscard]] lasting name_of(identity id) {
    const std::scoped_lock lock(mutex_);
    if (id >= first_foreign) {
      return {foreign_[(id - first_foreign) / block], id % block};
    }
    require(id < block, "this program has made too many sources to save them");
    return {std::find_if(own_.begin(), own_.end(),
                         [id](const lasting& each) { return id < each.number; })
                ->origin,
            id};
  }

  [[nodiscard]] identity identity_of(const lasting& name) {
    require(name.number > 0 && name.number < block, "the identity ", name.number,
            " is out of range");
    const std::scoped_lock lock(mutex_);
    if (std::any_of(own_.begin(), own_.end(), [&](const lasting& each) {
          return each.origin == name.origin && name.number < each.number;
        })) {
      return name.number;
    }
    const auto [place, added] = places_.try_emplace(name.origin, foreign_.size());
    if (added) {
      foreign_.push_back(name.origin);
    }
    require(place->second < first_foreign / block, "sources have been read from too many runs");
    return first_foreign + place->second * block + name.number;
  }

 private:
  static constexpr identity first_foreign = identity{1} << 63U;
  static constexpr identity block = identity{1} << 44U;

  identity_registry() {
    start_origin();
#if __has_include(<pthread.h>) && !defined(_WIN32)
    // The children of a fork count on from the same identity, so each needs an origin of its own.
    pthread_atfork([] { instance().mutex_.lock(); }, [] { instance().mutex_.unlock(); },
                   [] {
                     instance().own_.back().number = new_identities();
                     instance().start_origin();
                     instance().mutex_.unlock();
                   });
#endif
  }

  /// 128 random bits, in hexadecimal.
  void start_origin() {
    std::random_device entropy;
    std::string name(32, '0');
    std::generate(name.begin(), name.end(), [&] { return "0123456789abcdef"[entropy() % 16]; });
    own_.push_back({std::move(name), block});
  }

  std::mutex mutex_;
  std::vector<lasting> own_;  ///< this run and those that it was forked from, with where each ends
  std::vector<std::string> foreign_;
  std::map<std::string, std::size_t> places_;  ///< in foreign_
};

/// Made at the start of the program, before any fork.
inline identity_registry& lasting_identities = identity_registry::instance();

AEROMETRY_INLINE std::string origin_list::written(identity id) {
  const auto [origin, number] = identity_registry::instance().name_of(id);
  const auto place =
      static_cast<std::size_t>(std::find(origins.begin(), origins.end(), origin) - origins.begin());
  if (place == origins.size()) {
    origins.push_back(origin);
  }
  return text(place, ':', number);
}

AEROMETRY_INLINE identity origin_list::read(const std::string& name) const {
  const char* const end = name.data() + name.size();
  std::size_t place = 0;
  identity number = 0;
  const auto [colon, error] = std::from_chars(name.data(), end, place);
  require(error == std::errc() && colon != end && *colon == ':' && place < origins.size() &&
              std::from_chars(colon + 1, end, number).ptr == end,
          "'", name.substr(0, 40), "' is not the identity of a source");
  return identity_registry::instance().identity_of({origins[place], number});
}

}  // namespace aerometry::lab::detail
