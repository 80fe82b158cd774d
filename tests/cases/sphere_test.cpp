#include "radialis/cases/case_solver.hpp"
#include "radialis/geometry/sphere_nodes.hpp"
#include "radialis/io/files.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

const std::string kOnSphere = "domain = 'sphere()'\n";

template <class T = double>
CaseSolution<T> solved_on_sphere(const std::vector<std::string>& settings) {
  const Case c = Case::parse(kOnSphere + "nodes = 1500", "case.toml", settings);
  return solve<T>(c, c.runs().back());
}

/// Each exact solution is known without the case's calculus, which reading holds against it.
TEST(SphereCases, ReachClosedFormsWithoutAWarning) {
  const std::vector<std::vector<std::string>> cases{
      {"equation=u - laplacian(u) = 7*x*z", "exact=x*z"},
      {"equation=u_xx + u_yy + u_zz = -6*x*y", "exact=x*y + 2", "mean=2"},
      {"equation=u - div((2 + z)*grad(u)) = 3*z^2 + 5*z - 1", "exact=z"},
      {"equation=laplacian(u) = dot(grad(u), grad(u)) + u + z^2/4 - 1/4 - 3*z/2", "exact=z/2",
       "initial=0"},
      // Only the tangential part of the velocity moves anything.
      {"equation=u_t + u_z = 0", "exact=(z - tanh(t))/(1 - z*tanh(t))", "end_time=0.5", "steps=5"},
      {"equation=u_t + div([0, 0, 1]*u) = 0", "exact=(1 - tanh(t)^2)/(1 - z*tanh(t))^2",
       "end_time=0.1", "steps=40"},
      // Two tangential derivatives differ by a rotation.
      {"equation=u_t + u_yx - u_xy = 0", "exact=x*cos(t) + y*sin(t)", "end_time=1", "steps=5"},
      {"equation=u_t = laplacian(u)/10", "exact=exp(-0.6*t)*sin(2*lat)*cos(lon)", "end_time=1"},
      {"equation=u_tt = laplacian(u)", "exact=cos(sqrt(6)*t)*x*y", "end_time=1", "steps=20"},
      {"equation=u_t + x*u_y - y*u_x = 0", "exact=x*cos(t) + y*sin(t)", "end_time=1",
       "method=lines"}};
  for (const auto& settings : cases) {
    EXPECT_EQ(
        warnings_of([&] { EXPECT_LT(*solved_on_sphere(settings).error, 3e-4) << settings[0]; }),
        "");
  }
}

TEST(SphereCases, AgreeWithTheirSolversOnTensors) {
  for (const std::string operation : {"div([[2, 0.5, 0], [0.5, 1, 0], [0, 0, 1 + x^2]]*grad(u))",
                                      "laplacian(u) + u_xy/2 + u_zz"}) {
    const std::vector<std::string> made{"exact=exp(x - y*z)", "manufactured=true"};
    auto steady = made;
    steady.push_back("equation=5*u = " + operation);
    auto timed = made;
    timed.insert(timed.end(), {"equation=10*u_t = " + operation, "end_time=0.2", "steps=20"});
    EXPECT_LT(*solved_on_sphere(steady).error, 1e-3) << operation;
    EXPECT_LT(*solved_on_sphere(timed).error, 1e-3) << operation;
  }
}

TEST(SphereCases, HaveTheSameSolutionInQuad) {
  const std::vector<std::string> settings{"equation=u_t + (z*u_x - x*u_z)*cos(t) = 0",
                                          "initial=exp(y + z)",
                                          "end_time=1",
                                          "steps=2",
                                          "nodes=100",
                                          "degree=2",
                                          "estimate=false",
                                          "conserve=true"};
  HeldWarnings of_the_mass;
  EXPECT_LT(max_norm(solved_on_sphere<Quad>(settings).u.values.cast<double>() -
                     solved_on_sphere(settings).u.values),
            1e-10);
  of_the_mass.discard();
}

TEST(SphereCases, TakeAGridOfLongitudesAndLatitudesWithItsRepeats) {
  const TemporaryFolder folder;
  const auto with_table = [&](const std::string& text) {
    write_file(folder.path() / "nodes.csv", text);
    return solved_on_sphere({"equation=u - laplacian(u) = 3*z", "exact=z", "degree=2",
                             "estimate=false", "nodes=" + (folder.path() / "nodes.csv").string()});
  };
  std::string grid = "lat,lon\n";
  for (int i = 0; i < 13 * 13; ++i) grid += fmt::format("{},{}\n", i / 13 * 15 - 90, i % 13 * 30);
  const std::string warnings = warnings_of([&] {
    const CaseSolution<double> s = with_table(grid);
    EXPECT_EQ(s.u.nodes.size(), 11 * 12 + 2);
    EXPECT_LT(*s.error, 0.1);
  });
  EXPECT_TRUE(contains(warnings, "are one place"));
  EXPECT_ERROR(InvalidInput, "line 171, column 1 ('lat'): the latitude 95",
               with_table(grid + "95,0\n"));
  std::string radians = "phi,lon\n";
  for (int i = 0; i < 100; ++i)
    radians += fmt::format("{},{}\n", floor(i / 10.0) * 0.3 - 1.35, i % 10 * 0.6);
  EXPECT_ERROR(InvalidInput, "not radians", with_table(radians));
  EXPECT_ERROR(InvalidInput, "('phi'): the latitude 95", with_table(radians + "95,0\n"));
  EXPECT_ERROR(InvalidInput, "line 3: the node", with_table("x,y,z\n1,0,0\n0,2,0\n"));
}

TEST(SphereCases, RefuseToConserveInAFlowThatDivergesAsInThePlane) {
  const std::string rest = "initial = '1'\nend_time = 1\nconserve = true\n";
  for (const std::string text :
       {"domain = 'sphere()'\nequation = 'u_t + div(u*[0, 0, t]) = 0'\n",
        "domain = 'box([0, 1])'\nequation = 'u_t + x*(1 - x)*u_x = 0'\n"}) {
    EXPECT_ERROR(InvalidInput, "without divergence", Case::parse(text + rest, "case.toml"));
  }
}

TEST(SphereCases, TakeNodesOnTheAxesByTheMethodOfLines) {
  const TemporaryFolder folder;
  std::string table = "x,y,z\n1,0,0\n0,-1,0\n0,0,1\n";
  const PointSet<double> x = fibonacci_nodes<double>(800);
  for (Index i = 0; i < x.size(); ++i)
    table += fmt::format("{},{},{}\n", x[i][0], x[i][1], x[i][2]);
  write_file(folder.path() / "nodes.csv", table);
  EXPECT_LT(*solved_on_sphere({"equation=u_t + z*u_x - x*u_z = 0", "exact=x*cos(t) - z*sin(t)",
                               "end_time=1", "method=lines",
                               "nodes=" + (folder.path() / "nodes.csv").string()})
                 .error,
            1e-3);
}

TEST(SphereCases, NameWhatTheyRefuse) {
  const std::string heat = "equation = 'u_t = laplacian(u)'\ninitial = 'z'\nend_time = 1\n";
  for (const auto& [setting, part] : std::vector<std::pair<std::string, std::string>>{
           {"domain=sphere(2)", "no arguments"},
           {"domain=sphere() - ball([0, 0, 1], 0.2)", "cannot be combined"},
           {"boundary.all=u = 0", "no boundary"},
           {"adapt=true", "cannot adapt"},
           {"method=local", "does not work on the sphere"},
           {"probes=[0, 0, 2]", "not on the unit sphere"},
           {"equation=u_t = div(if(z > 0.3, 1, 2)*grad(u))", "jumps"},
           {"equation=u_t + u_lon = 0", "x*u_y - y*u_x"},
           {"equation=u_t = -laplacian(u)", "backward diffusion"}}) {
    const std::vector settings{setting};
    EXPECT_ERROR(InvalidInput, part, Case::parse(kOnSphere + heat, "case.toml", settings))
        << setting;
  }
}

}  // namespace
}  // namespace radialis
