#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>

#include "radialis/numeric/matrix.hpp"

namespace radialis::detail {

/// The processes that share a problem's nodes. This class is the single one that has them all;
/// `radialis::distributed` derives the ranks of a job from it. Code that is written on it works on
/// its own nodes, and every process must make the same calls in the same order.
class Backend {
 public:
  virtual ~Backend() = default;

  /// Runs `work`, which must not use the back end. If it throws in any process, it does in all.
  /// Whatever calls a user's function belongs in here.
  virtual void together(const std::function<void()>& work) const { work(); }

  /// Whether this process is the one that acts for all, as on a file. Not collective.
  [[nodiscard]] virtual bool leads() const { return true; }
  /// Gives all processes the bytes of the one that leads.
  virtual void broadcast(std::span<std::byte> /*bytes*/) const {}

  /// The place of an own node among all. Not collective.
  [[nodiscard]] virtual Index place_of(Index node) const { return node; }

  /// Over the processes. A sum of counts wraps around, and a NaN stays beyond any bound.
  [[nodiscard]] virtual std::uint64_t count(std::uint64_t own) const { return own; }
  [[nodiscard]] bool any(bool own) const { return count(own ? 1 : 0) > 0; }
  [[nodiscard]] virtual double sum(double own) const { return own; }
  // Only `double` is ever shared among processes.
  template <Real T>
  [[nodiscard]] T total(const T& own) const {
    if constexpr (std::same_as<T, double>) return sum(own);
    return own;
  }
  template <Real T>
  [[nodiscard]] T largest(const T& own) const {
    if constexpr (std::same_as<T, double>) return maximum(own);
    return own;
  }

  /// Writes a new file, and flushes it to the disk: the `header`, and then the record of each node
  /// in the order of the whole. `records` has a column per own node.
  virtual void write_records(const std::filesystem::path& path, std::span<const std::byte> header,
                             const Matrix<double>& records) const;
  /// The own records of such a file, which holds `nodes` of them, each `width` long.
  [[nodiscard]] virtual Matrix<double> read_records(const std::filesystem::path& path,
                                                    Index header_bytes, Index width,
                                                    Index nodes) const;

 protected:
  [[nodiscard]] virtual double maximum(double own) const { return own; }
};

}  // namespace radialis::detail
