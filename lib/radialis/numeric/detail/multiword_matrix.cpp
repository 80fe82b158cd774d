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
  // As whole numbers the moduli keep their order, with NaN last; and less 1, zero comes last.
  std::uint64_t least = std::bit_cast<std::uint64_t>(infinity<double>()) - 1;
  std::uint64_t largest = 0;
  for (Index k = 0; k < strips() * columns_; ++k) {
    for (const double leading : std::span(pack(0, k), loops_.lanes)) {
      const auto modulus = std::bit_cast<std::uint64_t>(std::abs(leading));
      least = std::min(least, modulus - 1);
      largest = std::max(largest, modulus);
    }
  }
  return {std::bit_cast<double>(least + 1), std::bit_cast<double>(largest)};
}

}  // namespace radialis::detail
