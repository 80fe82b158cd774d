#include "radialis/pde/detail/backend.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "radialis/numeric/error.hpp"

namespace radialis::detail {
namespace {

struct FileCloser {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using OpenFile = std::unique_ptr<std::FILE, FileCloser>;

}  // namespace

void Backend::write_records(const std::filesystem::path& path, std::span<const std::byte> header,
                            const Matrix<double>& records) const {
  const OpenFile file(std::fopen(path.c_str(), "wb"));
  const auto put = [&](std::span<const std::byte> bytes) {
    return std::fwrite(bytes.data(), 1, bytes.size(), file.get()) == bytes.size();
  };
  const bool written = file && put(header) &&
                       put(std::as_bytes(std::span(records.data(), records.size()))) &&
                       std::fflush(file.get()) == 0 && fsync(fileno(file.get())) == 0;
  const char* cause = std::strerror(errno);
  require<Error>(written, "cannot write the checkpoint {}: {}", path.string(), cause);
}

Matrix<double> Backend::read_records(const std::filesystem::path& path, Index header_bytes,
                                     Index width, Index nodes) const {
  Matrix<double> records(width, nodes);
  const OpenFile file(std::fopen(path.c_str(), "rb"));
  const auto size = static_cast<std::size_t>(records.size());
  require<Error>(file && std::fseek(file.get(), header_bytes, SEEK_SET) == 0 &&
                     std::fread(records.data(), sizeof(double), size, file.get()) == size,
                 "cannot read the checkpoint {}", path.string());
  return records;
}

}  // namespace radialis::detail
