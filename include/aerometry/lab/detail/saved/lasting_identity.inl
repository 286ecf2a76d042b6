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
    const identity number = id % identity_block;
    if (id / identity_block == own_block_) {
      return {std::ranges::find_if(own_, [&](const lasting& each) { return number < each.number; })
                  ->origin,
              number};
    }
    // A block that was not read here is that of another module.
    const auto [entry, added] = origins_.try_emplace(
        id / identity_block, text(own_.back().origin, '-', id / identity_block));
    if (added) {
      blocks_[entry->second] = entry->first;
    }
    return {entry->second, number};
  }

  [[nodiscard]] identity identity_of(const lasting& name) {
    require(name.number > 0 && name.number < identity_block, "the identity ", name.number,
            " is out of range");
    const std::scoped_lock lock(mutex_);
    if (std::any_of(own_.begin(), own_.end(), [&](const lasting& each) {
          return each.origin == name.origin && name.number < each.number;
        })) {
      return own_block_ * identity_block + name.number;
    }
    if (!blocks_.contains(name.origin)) {
      require(origins_.size() < foreign_blocks, "sources have been read from too many runs");
      // By the name alone, so that all modules read a file's sources as the same ones.
      identity place = std::hash<std::string>()(name.origin);
      while (!origins_.try_emplace(foreign_blocks + place % foreign_blocks, name.origin).second) {
        ++place;
      }
      blocks_[name.origin] = foreign_blocks + place % foreign_blocks;
    }
    return blocks_[name.origin] * identity_block + name.number;
  }

 private:
  /// The upper half of all blocks is for the sources of other runs.
  static constexpr identity foreign_blocks = (identity{1} << 63U) / identity_block;

  identity_registry() {
    start_origin();
#if __has_include(<pthread.h>) && !defined(_WIN32)
    // The children of a fork count on from the same identity, so each needs an origin of its own.
    pthread_atfork([] { instance().mutex_.lock(); }, [] { instance().mutex_.unlock(); },
                   [] {
                     instance().own_.back().number = new_identities() % identity_block;
                     std::erase_if(instance().origins_,
                                   [](const auto& each) { return each.first < foreign_blocks; });
                     std::erase_if(instance().blocks_,
                                   [](const auto& each) { return each.second < foreign_blocks; });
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
    own_.push_back({std::move(name), identity_block});
  }

  std::mutex mutex_;
  std::vector<lasting> own_;  ///< this run and those that it was forked from, with where each ends
  identity own_block_ = new_identities() / identity_block;
  std::map<identity, std::string> origins_;  ///< of all other blocks
  std::map<std::string, identity> blocks_;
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
