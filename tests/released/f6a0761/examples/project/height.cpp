// Prints the thin-plate spline through a table of x, y and height at one point.

#include <radialis/approximation/interpolant.hpp>
#include <radialis/io/samples.hpp>
#include <radialis/io/table_file.hpp>
#include <radialis/numeric/decimal.hpp>
#include <radialis/numeric/error.hpp>

int main(int argc, char** argv) try {
  using namespace radialis;
  require(argc == 4, "usage: height FILE X Y");
  const Samples<double> data = read_samples<double>(read_table(argv[1]), {0, 1}, {2});
  const Interpolant<double> height(data.nodes, data.values);
  fmt::print("{}\n", height(point({parse_real<double>(argv[2]), parse_real<double>(argv[3])})));
  for (const std::string& warning : take_warnings()) fmt::print(stderr, "{}\n", warning);
} catch (const radialis::Error& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
