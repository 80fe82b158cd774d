#pragma once

#include <string_view>

#include "radialis/numeric/message.hpp"
#include "radialis/numeric/scalar.hpp"

namespace radialis {

/// Bytes that this process may use: the least of the machine's memory, its control groups' limits
/// and its address-space limit.
double memory_limit();

/// Throws `InvalidInput` if `bytes` exceed `memory_limit()`. The message reads
/// "`what` needs ... GB, but ...: `remedy`".
void require_memory(double bytes, std::string_view what, std::string_view remedy);
void require_memory(double bytes, std::string_view what, const Message& remedy);

/// Bytes that a `rows` by `columns` array of `T` takes, heap storage included.
template <Real T>
double array_bytes(Index rows, Index columns) {
  // The digits of an `Mpfr`, and about 32 bytes of headers and padding around them.
  const int limbs = std::same_as<T, Mpfr> ? precision_bits<T>() / 8 + 32 : 0;
  return static_cast<double>(rows) * static_cast<double>(columns) * (sizeof(T) + limbs);
}

}  // namespace radialis
