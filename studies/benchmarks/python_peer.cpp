#include "python_peer.hpp"

#include "radialis/io/detail/process.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::bench {
namespace {

void write_doubles(const std::filesystem::path& path, const Matrix<double>& entries) {
  write_file(path,
             {reinterpret_cast<const char*>(entries.data()), entries.size() * sizeof(double)});
}

}  // namespace

PythonPeer::PythonPeer(std::string python, const std::string& script, const PointSet<double>& nodes,
                       const Vector<double>& values, const PointSet<double>& targets)
    : python_(std::move(python)),
      script_(std::filesystem::path(RADIALIS_PEER_FOLDER) / script),
      target_count_(targets.size()) {
  write_doubles(folder() / "nodes", nodes.coordinates());
  write_doubles(folder() / "targets", targets.coordinates());
  write_doubles(folder() / "values", values);
}

double PythonPeer::run(const std::vector<std::string>& arguments) const {
  std::vector<std::string> command{python_, script_};
  command.insert(command.end(), arguments.begin(), arguments.end());
  const auto result = detail::run_process(command, folder());
  require<Error>(result && result->status == 0, "{} did not run: {}", script_.filename().string(),
                 result ? result->err : "Python is missing");
  return std::stod(result->out);
}

Vector<double> PythonPeer::result() const {
  Vector<double> values = Vector<double>::Zero(target_count_);
  read_file(folder() / "result")
      .copy(reinterpret_cast<char*>(values.data()), target_count_ * sizeof(double));
  return values;
}

std::string package_version(const std::string& python, const std::string& package) {
  const auto result = detail::run_process(
      {python, "-c", "import importlib.metadata as m, sys; print(m.version(sys.argv[1]))",
       package});
  require<Error>(result && result->status == 0, "{} has no package {}", python, package);
  return result->out.substr(0, result->out.find('\n'));
}

}  // namespace radialis::bench
