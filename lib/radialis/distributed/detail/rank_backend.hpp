#pragma once

#include "radialis/distributed/detail/partition.hpp"
#include "radialis/pde/detail/time_loop.hpp"

namespace radialis::distributed::detail {

/// The ranks of the job, as the owners of `nodes`. Each reads and writes a run of a file's
/// records, through MPI-IO.
class RankBackend final : public radialis::detail::Backend {
 public:
  explicit RankBackend(Nodes nodes) : nodes_(std::move(nodes)) {}

  void together(const std::function<void()>& work) const override { distributed::together(work); }
  [[nodiscard]] bool leads() const override { return rank() == 0; }
  void broadcast(std::span<std::byte> bytes) const override { broadcast_bytes(bytes, 0); }
  [[nodiscard]] Index place_of(Index node) const override { return nodes_.indices()[node]; }
  [[nodiscard]] std::uint64_t count(std::uint64_t own) const override {
    return reduced(own, MPI_SUM);
  }
  [[nodiscard]] double sum(double own) const override { return sum_over_ranks(own); }

  void write_records(const std::filesystem::path& path, std::span<const std::byte> header,
                     const Matrix<double>& records) const override;
  [[nodiscard]] Matrix<double> read_records(const std::filesystem::path& path, Index header_bytes,
                                            Index width, Index nodes) const override;

  /// The time loop, from the values `u` of the own nodes, into `solution`.
  void run_steps(radialis::detail::Stepper<double>& stepper, Vector<double> u,
                 const radialis::detail::Run<double>& run, Solution& solution) const;

 private:
  [[nodiscard]] double maximum(double own) const override { return max_over_ranks(own); }
  /// From the own nodes to the ranks' runs of a file.
  [[nodiscard]] Links links_to_runs() const;

  Nodes nodes_;
};

}  // namespace radialis::distributed::detail
