#include "radialis/numeric/detail/multiword_matrix.hpp"

#include "radialis/numeric/detail/large_matrix.hpp"

namespace radialis::detail {
namespace {

constexpr std::align_val_t kPackAlignment{64};

}  // namespace

MultiwordMatrix::MultiwordMatrix(const MultiwordLoops& loops, Index rows, Index columns)
    : loops_(loops),
      lane_bits_(std::countr_zero(static_cast<unsigned>(loops.lanes))),
      rows_(rows),
      columns_(columns),
      entries_(nullptr, [](double* entries) { ::operator delete[](entries, kPackAlignment); }) {
  const Index count = strips() * columns * loops.pack_size();
  entries_.reset(new (kPackAlignment) double[count]);
  prefer_huge_pages(entries_.get(), count * sizeof(double));
  std::fill_n(entries_.get(), count, 0.0);
}

MultiwordMatrix::Extremes MultiwordMatrix::extremes() const {
  Extremes found{infinity<double>(), 0};
  for (Index k = 0; k < strips() * columns_; ++k) {
    for (const double leading : std::span(pack(0, k), loops_.lanes)) {
      if (leading != 0) found.least = std::min(found.least, std::abs(leading));
      found.largest = isnan(leading) ? infinity<double>() : std::max(found.largest, abs(leading));
    }
  }
  return found;
}

}  // namespace radialis::detail
