#pragma once

#include <aerometry/lab/detail/formats/xlsx/sheet_tables.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cstdint>

namespace aerometry::lab::detail {

AEROMETRY_INLINE sheet_block::sheet_block(std::span<sheet_patch> patches)
    : range(patches[0].range) {
  std::sort(patches.begin(), patches.end(),
            [](const auto& a, const auto& b) { return a.range.top < b.range.top; });
  std::uint32_t last = 0;
  for (const auto& [cells, is_text] : patches) {
    range = range.joined(cells);
    if (!is_text && cells.bottom > last) {
      numeric_rows += cells.bottom - std::max(last, cells.top - 1);
      last = cells.bottom;
    }
  }
  cell_range numbers{last, sheet_columns, last, 0};
  for (const auto& [cells, is_text] : patches) {
    if (!is_text && cells.bottom == last) {
      numeric_columns += cells.right - cells.left + 1;
      numbers = numbers.joined(cells);
    }
  }
  for (const auto& [cells, is_text] : patches) {
    labelled = labelled ||
               (is_text && cells.top <= last && cells.bottom >= last && cells.left < numbers.left);
    headed = headed || (is_text && cells.top < last && cells.shares_columns(numbers));
  }
}

/// A patch grows downwards while the rows below have the same run, so that a table takes few.
[[nodiscard]] inline std::vector<sheet_patch> patches_of(const sheet_grid& grid) {
  std::vector<sheet_patch> patches;
  std::vector<std::size_t> latest(sheet_columns + 1, SIZE_MAX);  // by the left column
  for (const auto& run : grid.runs) {
    const sheet_patch next{run.range(), run.kind == sheet_cell::text};
    auto* const above =
        latest[run.column] < patches.size() ? &patches[latest[run.column]] : nullptr;
    if (above != nullptr && above->range.bottom + 1 == run.row &&
        above->range.right == next.range.right && above->is_text == next.is_text) {
      ++above->range.bottom;
    } else {
      latest[run.column] = patches.size();
      patches.push_back(next);
    }
  }
  return patches;
}

/// Cuts at the empty rows, each piece at its empty columns, and so on in turn.
// NOLINTNEXTLINE(misc-no-recursion): `cuts` bounds it.
inline void cut_into_blocks(std::span<sheet_patch> patches, int cuts,
                            std::vector<sheet_block>& blocks) {
  if (cuts == 0 || patches.size() == 1) {
    blocks.emplace_back(patches);
    return;
  }
  const auto start = cuts % 2 == 0 ? &cell_range::top : &cell_range::left;
  const auto end = cuts % 2 == 0 ? &cell_range::bottom : &cell_range::right;
  std::sort(patches.begin(), patches.end(),
            [&](const auto& a, const auto& b) { return a.range.*start < b.range.*start; });
  for (std::size_t first = 0; first < patches.size();) {
    std::size_t next = first;
    for (auto reach = patches[first].range.*end;
         next < patches.size() && patches[next].range.*start <= reach + 1; ++next) {
      reach = std::max(reach, patches[next].range.*end);
    }
    cut_into_blocks(patches.subspan(first, next - first), cuts - 1, blocks);
    first = next;
  }
}

/// Whether `lower` carries on from `upper` after blank rows: as the data below a header, or as more
/// rows.
[[nodiscard]] inline bool carries_on(const sheet_block& upper, const sheet_block& lower,
                                     bool rows_are_spaced) {
  const auto width = [](const sheet_block& block) {
    return block.range.right - block.range.left + 1;
  };
  if (upper.numeric_rows == 0) {
    return !lower.headed && !lower.is_settings() && lower.range.top <= upper.range.bottom + 3 &&
           2 * width(upper) > width(lower);
  }
  // One row alone below a table is more often its means.
  return !lower.headed && lower.numeric_rows > (rows_are_spaced ? 0U : 1U) &&
         lower.labelled == upper.labelled && lower.range.left == upper.range.left &&
         lower.range.right <= upper.range.right;
}

AEROMETRY_INLINE std::vector<sheet_block> numeric_blocks(const sheet_grid& grid) {
  auto patches = patches_of(grid);
  std::vector<sheet_block> pieces;
  if (!patches.empty()) {
    cut_into_blocks(patches, 6, pieces);
  }
  std::stable_sort(pieces.begin(), pieces.end(),
                   [](const auto& a, const auto& b) { return a.range.top < b.range.top; });
  std::vector<sheet_block> blocks;
  std::vector<std::size_t> last_rows;  // how many numeric ones each block gained last
  for (const auto& piece : pieces) {
    // Tables side by side are few, so the search upwards is short.
    const auto searched =
        blocks.rbegin() + static_cast<std::ptrdiff_t>(std::min<std::size_t>(blocks.size(), 200));
    const auto above = std::find_if(blocks.rbegin(), searched, [&](const auto& each) {
      return each.range.shares_columns(piece.range);
    });
    const auto index = static_cast<std::size_t>(blocks.rend() - above) - 1;
    if (above != searched && above->range.overlaps(piece.range)) {
      above->range = above->range.joined(piece.range);
    } else if (above != searched && carries_on(*above, piece, last_rows[index] == 1)) {
      auto whole = piece;
      whole.range = above->range.joined(piece.range);
      whole.headed = above->headed || above->numeric_rows == 0;
      whole.numeric_rows += above->numeric_rows;
      *above = whole;
      last_rows[index] = piece.numeric_rows;
    } else {
      blocks.push_back(piece);
      last_rows.push_back(piece.numeric_rows);
    }
  }
  std::erase_if(blocks, [](const sheet_block& block) { return block.numeric_rows == 0; });
  return blocks;
}

}  // namespace aerometry::lab::detail
