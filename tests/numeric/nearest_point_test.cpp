#include "../support.hpp"

#include <aerometry/numeric/detail/nearest_point.hpp>

TEST_CASE("the nearest point in half-spaces meets the conditions of Karush, Kuhn and Tucker") {
  using am::detail::dot_product;
  draws random(3);
  am::detail::half_spaces spaces;
  for (int problem = 0; problem < 200; ++problem) {
    const std::size_t size = 1 + random.below(6);
    const std::size_t count = 1 + random.below(20);
    const auto inside = random.noise(size, 3);
    spaces.reset(size);
    auto normal = random.noise(size);
    for (std::size_t k = 0; k < count; ++k) {
      normal = random.below(4) == 0 ? normal : random.noise(size);  // some are parallel
      std::ranges::copy(normal,
                        spaces.add(dot_product(normal, inside) - random.uniform(0, 1)).begin());
    }
    REQUIRE(spaces.find_nearest());
    auto rest = spaces.point();
    for (const auto& [k, multiplier] : spaces.bindings()) {
      CHECK(multiplier >= -1e-9);
      CHECK(dot_product(spaces.normal(k), spaces.point()) == within(1e-8, spaces.least(k)));
      am::detail::add_scaled(rest, -multiplier, spaces.normal(k));
    }
    CHECK(dot_product(rest, rest) < 1e-14);
    for (std::size_t k = 0; k < count; ++k) {
      CHECK(dot_product(spaces.normal(k), spaces.point()) >= spaces.least(k) - 1e-8);
    }
  }
  spaces.reset(2);
  spaces.add(1)[0] = 1;
  spaces.add(1)[0] = -1;
  CHECK_FALSE(spaces.find_nearest());
}
