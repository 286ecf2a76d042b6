// What an acquisition loop calls must not allocate. This program counts, so it stands alone.

#include <aerometry/signal/block_filter.hpp>
#include <aerometry/tubing.hpp>

#include <cstdlib>
#include <iostream>
#include <new>

namespace {
std::size_t allocations = 0;
}

void* operator new(std::size_t size) {
  ++allocations;
  void* const memory = std::malloc(size);
  return memory != nullptr ? memory : throw std::bad_alloc();
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

int main() try {
  namespace am = aerometry;
  const am::measured_line line{{101325.0, 293.15}, {{0.5, 0.6e-3}, {0.1, 0.4e-3}}};
  auto plain = am::nominal(line);
  plain.tubes.resize(64, plain.tubes[0]);
  am::block_filter stream(am::record_filter(am::response_of(line), 2000, {.cutoff = 300}));
  const auto block =
      am::tabulate(500, [](std::size_t i) { return std::sin(0.1 * static_cast<double>(i)); });
  std::vector<double> out(block.size());
  stream.reserve();
  const std::size_t before = allocations;
  double amplitudes = 0;
  for (int round = 0; round < 200; ++round) {
    stream.push(am::numbers(block).span(), out);
    amplitudes += am::line_response(plain, round).amplitude;
  }
  std::cout << allocations - before << " allocations, for a sum of " << amplitudes << '\n';
  return allocations == before ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
