#pragma once

#include <cstddef>

#include "radialis/numeric/matrix.hpp"

namespace radialis::detail {

/// Asks the system to back the whole huge pages within this memory as such, if it can.
void prefer_huge_pages(void* start, std::size_t bytes);

template <class Entry>
concept MatrixEntry = Real<Entry> || std::integral<Entry>;

/// An uninitialised matrix. Touching fresh memory 4 kB at a time costs as much as filling it, so a
/// large one is put on huge pages.
template <MatrixEntry Entry>
Eigen::MatrixX<Entry> large_matrix(Index rows, Index columns) {
  Eigen::MatrixX<Entry> a(rows, columns);
  prefer_huge_pages(a.data(), a.size() * sizeof(Entry));
  return a;
}

/// Reserves room in a string or a vector, in the same way.
template <std::ranges::contiguous_range Container>
void reserve_large(Container& container, std::size_t count) {
  container.reserve(count);
  prefer_huge_pages(container.data(), count * sizeof(typename Container::value_type));
}

}  // namespace radialis::detail
