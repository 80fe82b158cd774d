// `radialis solve` on the ranks of an MPI job. `radialis` hands over to this program.

#include "cli/commands.hpp"
#include "cli/solve/runs.hpp"
#include "harness/flag_wording.hpp"
#include "harness/progress.hpp"
#include "radialis/distributed/cases.hpp"

namespace radialis::cli {
namespace {

int solve_on_ranks(int argc, char** argv) {
  const Ranks ranks{distributed::rank_count(), distributed::rank() == 0, distributed::together,
                    distributed::require_supported,
                    [](const Case& c, const CaseRun& run, const CaseControls<double>& controls) {
                      return distributed::solve(c, run, controls);
                    }};
  CommandLine program("radialis", "The command's solver of cases, on the ranks of an MPI job",
                      "mpirun -n 4 radialis solve heat.toml");
  const Command solve = solve_command(program, &ranks);
  // Every rank reads the same arguments, so one speaks for all.
  if (!ranks.leads) program.keep_silent();
  std::exception_ptr failure;
  const int status = program.run(argc, argv, [&] {
    require(solve.line.given(), "choose the command solve. See radialis solve --help");
    try {
      solve.run();
    } catch (const std::exception&) {
      failure = std::current_exception();  // The job reports it, since one rank may fail alone.
    }
    return 0;
  });
  if (failure) std::rethrow_exception(failure);
  return status;
}

}  // namespace
}  // namespace radialis::cli

int main(int argc, char** argv) {
  using namespace radialis;
  // PETSc takes its own options from the environment.
  std::array<char*, 2> name{argv[0], nullptr};
  return distributed::run(
      1, name.data(), [&] { return cli::solve_on_ranks(argc, argv); },
      [](const std::string& message) { print_message("radialis: error: " + message); },
      flag_wording());
}
