#include "radialis/distributed/detail/rank_backend.hpp"

namespace radialis::distributed::detail {
namespace {

namespace fs = std::filesystem;

/// A file that all ranks have open. Its errors are thrown on all of them.
class SharedFile {
 public:
  SharedFile(const fs::path& path, int mode)
      : failure_(fmt::format("cannot {} the checkpoint {}",
                             mode == MPI_MODE_RDONLY ? "read" : "write", path.string())) {
    // Open MPI names a lock file after it, in 256 characters, and aborts if they do not suffice.
    constexpr std::size_t kLongestPath = 220;
    require(fs::absolute(path).string().size() <= kLongestPath,
            "{}: under MPI its whole path may have {} characters. Choose a shorter one", failure_,
            kLongestPath);
    agree(MPI_File_open(world(), fs::absolute(path).c_str(), mode, MPI_INFO_NULL, &file_));
  }

  /// Reads or writes so many `items` of `type`, from the byte at `offset` on.
  template <class Item,
            std::invocable<MPI_File, MPI_Offset, Item*, int, MPI_Datatype, MPI_Status*> Transfer>
  void move(Transfer transfer, MPI_Offset offset, Item* data, Index items, MPI_Datatype type) {
    MPI_Status status{};
    int code = transfer(file_, offset, data, static_cast<int>(items), type, &status);
    if (code == MPI_SUCCESS && items > 0) {
      // A full disk may show only as a short count.
      int done = 0;
      MPI_Get_count(&status, type, &done);
      if (done != items) code = MPI_ERR_IO;
    }
    agree(code);
  }

  void flush() { agree(MPI_File_sync(file_)); }
  void close() { agree(MPI_File_close(&file_)); }

 private:
  void agree(int code) {
    try {
      together([&] { check_mpi(code); });
    } catch (const Error& error) {
      if (reduced(file_ == MPI_FILE_NULL ? 0 : 1, MPI_MIN) == 1) MPI_File_close(&file_);
      throw Error(fmt::format("{}: {}. Check that its disk has room, and that all ranks see it",
                              failure_, error.what()));
    }
  }

  std::string failure_;
  MPI_File file_ = MPI_FILE_NULL;
};

}  // namespace

Links RankBackend::links_to_runs() const {
  const Index length = share_of(nodes_.size()).size();
  const std::vector<std::int64_t> offsets = offsets_of(length);
  std::vector<Address> addresses;
  addresses.reserve(nodes_.indices().size());
  for (const std::int64_t index : nodes_.indices()) addresses.push_back(address_of(index, offsets));
  return {length, addresses};
}

void RankBackend::write_records(const fs::path& path, std::span<const std::byte> header,
                                const Matrix<double>& records) const {
  const Matrix<double> run = links_to_runs().push(records);
  const Index first = share_of(nodes_.size()).begin;
  SharedFile file(path, MPI_MODE_CREATE | MPI_MODE_WRONLY);
  file.move(MPI_File_write_at, 0, header.data(), leads() ? std::ssize(header) : 0, MPI_BYTE);
  file.move(MPI_File_write_at, header.size() + first * run.rows() * sizeof(double), run.data(),
            run.size(), MPI_DOUBLE);
  file.flush();
  file.close();
}

Matrix<double> RankBackend::read_records(const fs::path& path, Index header_bytes, Index width,
                                         Index nodes) const {
  const Range range = share_of(nodes);
  Matrix<double> run(width, range.size());
  SharedFile file(path, MPI_MODE_RDONLY);
  file.move(MPI_File_read_at, header_bytes + range.begin * width * sizeof(double), run.data(),
            run.size(), MPI_DOUBLE);
  file.close();
  return links_to_runs().pull(run);
}

void RankBackend::run_steps(radialis::detail::Stepper<double>& stepper, Vector<double> u,
                            const radialis::detail::Run<double>& run, Solution& solution) const {
  require_nodal_values(u.size(), nodes_.own().size());
  auto result =
      radialis::detail::run_steps<double>(stepper, {nodes_.own(), std::move(u)}, run, *this);
  solution.values = std::move(result.u.values);
  solution.resumed_steps = result.resumed_steps;
}

}  // namespace radialis::distributed::detail
