#include "radialis/numeric/detail/modular_system.hpp"

#include <bit>
#include <boost/multiprecision/gmp.hpp>
#include <mutex>

namespace radialis::detail {
namespace {

using Whole =
    boost::multiprecision::number<boost::multiprecision::gmp_int, boost::multiprecision::et_off>;

bool is_odd_prime(std::int64_t odd) {
  for (std::int64_t divisor = 3; divisor * divisor <= odd; divisor += 2) {
    if (odd % divisor == 0) return false;
  }
  return true;
}

/// The one of least modulus.
double residue(std::int64_t x, std::int64_t prime) {
  const std::int64_t half = prime / 2;
  return static_cast<double>((x + half) % prime - half);
}

ModularSystem make_system(int least_bits, const ModularTile& tile) {
  ModularSystem system{.least_bits = least_bits, .tile = tile};
  const auto whole_blocks = [&](Index count) {
    return (count + tile.columns - 1) / tile.columns * tile.columns;
  };
  // A sum over all primes of residues times digits must stay exact.
  const auto most_primes =
      static_cast<unsigned>(2 * least_bits / (ModularSystem::kPrimeBits - 1) + 16);
  const int bits = 53 - ModularSystem::kPrimeBits - static_cast<int>(std::bit_width(most_primes));
  system.digit_bits = bits;
  system.digits = (least_bits + bits - 1) / bits;
  // One more bit keeps `sum_p y_p / p` well away from a half.
  const Whole least = Whole(4 * ModularSystem::kMostTerms) << (2 * system.digits * bits);
  Whole product = 1;
  for (std::int64_t p = (1 << ModularSystem::kPrimeBits) - 1;
       product < least || system.primes() % tile.columns != 0; p -= 2) {
    if (!is_odd_prime(p)) continue;
    system.moduli.push_back({static_cast<double>(p), 1 / static_cast<double>(p)});
    product *= p;
  }
  const Index primes = system.primes();
  system.sum_digits = whole_blocks(msb(product) / bits + 1);

  const auto entry = [&](std::vector<double>& table, Index rows, Index row,
                         Index column) -> double& {
    return table[(column / tile.columns * rows + row) * tile.columns + column % tile.columns];
  };
  const auto set_digits = [&](Index row, Whole x, double sign) {
    for (Index t = 0; x != 0; ++t, x >>= bits) {
      entry(system.to_digits, primes + 1, row, t) = sign * integer_modulus(x, 1UL << bits);
    }
  };
  for (auto& table : system.to_residues) table.resize(system.digits * primes);
  system.reciprocals.resize(primes * tile.columns);
  system.to_digits.resize((primes + 1) * system.sum_digits);
  for (Index j = 0; j < primes; ++j) {
    const auto p = static_cast<std::int64_t>(system.moduli[j].prime);
    const Whole cofactor = product / p;
    const auto inverse = static_cast<std::int64_t>(powm(cofactor, p - 2, Whole(p)));
    for (std::int64_t s = 0, place = 1; s < system.digits; ++s, place = (place << bits) % p) {
      entry(system.to_residues[0], system.digits, s, j) = residue(place, p);
      entry(system.to_residues[1], system.digits, s, j) = residue(place * inverse, p);
    }
    entry(system.reciprocals, primes, j, 0) = system.moduli[j].reciprocal;
    set_digits(j, cofactor, 1);
  }
  set_digits(primes, product, -1);
  return system;
}

}  // namespace

std::shared_ptr<const ModularSystem> ModularSystem::of(int least_bits, const ModularTile& tile) {
  static std::mutex mutex;
  static std::shared_ptr<const ModularSystem> last;
  const std::scoped_lock lock(mutex);
  if (!last || last->least_bits != least_bits || last->tile.multiply != tile.multiply) {
    last = std::make_shared<const ModularSystem>(make_system(least_bits, tile));
  }
  return last;
}

}  // namespace radialis::detail
