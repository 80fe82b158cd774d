#include "problems/shear_flow.hpp"
#include "radialis/cases/case_solver.hpp"
#include "radialis/io/files.hpp"
#include "radialis/pde/hermite_scheme.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

using Settings = std::vector<std::string>;

template <class T = double>
CaseSolution<T> solved(const std::string& text, const Settings& settings = {},
                       const CaseControls<T>& controls = {}) {
  const Case c = Case::parse(text, "case.toml", settings);
  return solve<T>(c, c.runs().back(), controls);
}

TEST(CaseFunctions, AreDifferentiatedAtAnyScaleOfTheSolution) {
  const std::string text =
      "equation = 'div(k*grad(u)) = 0'\ndomain = 'box([0, 1])'\nnodes = 60\n"
      "exact = 's*log(1 + (e - 1)*x)'\n[parameters]\ns = 1\n[boundary]\nall = 'u = s*x'";
  for (const double scale : {1e-12, 1e-4, 1.0, 1e5}) {
    const CaseFunction k{{"u"}, [&](const Matrix<double>& u) -> Vector<double> {
                           return (u / scale).array().exp();
                         }};
    const Case c = Case::parse(text, "case.toml", {fmt::format("s={}", scale)}, {{"k", k}});
    EXPECT_LT(solve<double>(c, c.runs()[0]).error.value(), 1e-6 * scale) << scale;
    EXPECT_ERROR(InvalidInput, "double precision alone", solve<Quad>(c, c.runs()[0]));
  }
}

std::string from_gallery(const std::string& name) {
  return read_file(std::filesystem::path(RADIALIS_GALLERY) / (name + ".toml"));
}

const std::string kManufactured = R"(
domain = "box([0, 1], [0, 1]) - ball([0.5, 0.5], 0.2, 'hole') "
manufactured = true
nodes = 600
[boundary]
hole = "u_n + (1 + x)*u = 0"
all = "u = 0"
)";

template <class T>
class CasesInEachPrecision : public testing::Test {};
TYPED_TEST_SUITE(CasesInEachPrecision, Scalars);

TYPED_TEST(CasesInEachPrecision, ReproducePolynomialsToTheWorkingPrecision) {
  using T = TypeParam;
  const std::string line =
      "domain = 'box([0, 0.3])'\nnodes = 14\nmanufactured = true\nprobes = 0.1\n"
      "boundary = {left = 'u = 0', right = 'u_x + u/3 = 0'}\nparameters.k = 0.1";
  for (const Settings& settings :
       {Settings{"equation=-diff((1 + k*x)*u_x, x) + u = 0", "exact=k*x^3 + 1"},
        Settings{"equation=u_xx = u^3", "exact=k*x^3 + 1", "initial=1"},
        Settings{"equation=u_t = k*u_xx", "exact=k*x^3 + t/7 + 6/7", "end_time=1", "steps=2"}}) {
    const CaseSolution<T> s = solved<T>(line, settings);
    EXPECT_LT(in_epsilons(*s.error), 1e4) << settings[0];
    EXPECT_LT(in_epsilons<T>(s.probes->values[0] - T(10'001) / 10'000), 1e4) << settings[0];
  }
}

TEST(ManufacturedCases, ConvergeForEveryKindOfEquation) {
  for (const std::string equation :
       {"-div([[2, x/2], [x/2, 1]]*grad(u)) + u_x = 0", "-div((1 + u^2)*grad(u)) = 0",
        "u_t + y*u_x = div((1 + x*y)*grad(u))/10 + u*(1 - u)",
        "(1 + x)*u_t = (2 + y)*u_xx/9 + u_yy/5 + u_xy/9", "u_t + u*u_x = (1 + t)*laplacian(u)/10",
        "u_tt + u_t = div((1 + x)*grad(u)) - sin(u)"}) {
    const bool timed = equation.find("u_t") != std::string::npos;
    const auto error = [&](int refinement) {
      Settings settings{"equation=" + equation,
                        fmt::format("nodes={}", 300 * square(1.0 * refinement)),
                        timed ? "exact=sin(2*x + y - t)" : "exact=sin(2*x + y)", "estimate=false"};
      if (timed)
        settings.insert(settings.end(),
                        {"end_time=1/2", fmt::format("steps={}", refinement == 1 ? 10 : 80)});
      if (!timed && equation.find("u^2") != std::string::npos) settings.emplace_back("initial=0");
      return *solved(kManufactured, settings).error;
    };
    const double fine = error(2);
    EXPECT_LT(fine, 1e-3) << equation;
    EXPECT_LT(3 * fine, error(1)) << equation;
  }
}

TEST(Cases, TakeNonlinearConditionsAndThoseWrittenWithTheGradient) {
  for (const char* condition : {"u_n + u^3 = 0", "dot(n, (2 + x)*grad(u)) + u = n_x"}) {
    const auto s = solved(kManufactured, {"equation=laplacian(u) = 0", "exact=x*y + x^3",
                                          "initial=0", std::string("boundary.hole=") + condition});
    EXPECT_LT(*s.error, 1e-10) << condition;
  }
  take_warnings();
}

TEST(Cases, GiveCellsOfTheThesisToTheirPrintedDigits) {
  // Hunt (2005), Table 4.1.
  for (const auto& [side, neighbours, printed] :
       {std::tuple{30, "20", "9.660e-02"}, {60, "40", "1.547e-02"}, {15, "global", "4.752e-01"}}) {
    const auto s = solved(from_gallery("rotating-cone"),
                          {fmt::format("side={}", side), fmt::format("neighbours={}", neighbours)});
    EXPECT_EQ(fmt::format("{:.3e}", *s.error), printed);
  }
  take_warnings();
}

TEST(Cases, ReachTheSchemesOfChapter5) {
  using Shear = ShearFlow<double>;
  for (const auto& [method, splitting] :
       {std::pair{"thesis", Splitting::kDiffuseFirst}, {"stated", Splitting::kAdvectFirst}}) {
    const auto s = solved(from_gallery("shear-flow"), {"nodes=441", "steps=6", "layout=lattice",
                                                       std::string("method=") + method});
    const HermiteScheme<double> scheme(s.u.nodes, Shear::equation(), {.splitting = splitting});
    EXPECT_LT(max_norm(s.u.values - scheme.solve(Shear::initial, 1200, Shear::kEnd, Shear::kStart)),
              1e-7);
  }
  const auto local = solved(from_gallery("no-flux-disc"),
                            {"boundary.wall=u = exact", "method=local", "nodes=500", "steps=50"});
  EXPECT_LT(*local.error, 1e-3);
  take_warnings();
}

TEST(Cases, ReadAConditionOfAdvectionOnlyWhereTheFlowEnters) {
  const std::string channel =
      "equation = 'u_t + u_x = 0'\ndomain = 'box([0, 1])'\nexact = 'sin(3*(x - t))'\nend_time = 2\n"
      "boundary.all = 'u = if(x < 0.5, exact, 99)'";
  for (const std::string method : {"stable", "lines", "thesis"}) {
    EXPECT_EQ(warnings_of(
                  [&] { EXPECT_LT(*solved(channel, {"method=" + method}).error, 1e-4) << method; }),
              "");
  }
}

TEST(Cases, KeepTheMassAndTheRangeWhenAsked) {
  const Settings coarse{"nodes=900", "steps=10", "estimate=false",
                        "hump=if(norm([x - 0.4, y - 0.5]) < 0.2, 1, 0)"};
  const auto plain = solved(from_gallery("swirl"), coarse);
  Settings both = coarse;
  both.insert(both.end(), {"limiter=true", "conserve=true"});
  const auto kept = solved(from_gallery("swirl"), both);
  EXPECT_LT(*plain.minimum, -0.01);
  EXPECT_GT(std::abs(*plain.mass_change), 1e-6);
  EXPECT_TRUE(*kept.minimum >= 0 && *kept.maximum <= 1);
  EXPECT_LT(std::abs(*kept.mass_change), 1e-13);
  const auto decayed = solved(
      from_gallery("heat"), {"equation=u_t = k*laplacian(u) - u", "boundary.left=", "nodes=1000"});
  EXPECT_NEAR(*decayed.mass_change, std::exp(-1) - 1, 2e-3);
}

TEST(Cases, MeetAToleranceOrSayThatTheyDoNot) {
  for (const auto& [name, tolerance] :
       {std::pair{"burgers", 1e-5}, {"bratu", 1e-3}, {"drum", 1e-2}, {"l-shape", 3e-3}}) {
    Settings settings{"nodes=100", fmt::format("tolerance={}", tolerance)};
    if (name == std::string("burgers")) settings.emplace_back("steps=40");
    const auto s = solved(from_gallery(name), settings);
    EXPECT_GT(s.u.nodes.size(), 100) << name;
    EXPECT_LE(*s.estimate, tolerance) << name;
    EXPECT_LE(s.error.value_or(0), 2 * tolerance) << name;
    EXPECT_FALSE(s.misses_tolerance);
  }
  const std::string rounding =
      "equation = 'u_xx = exp(u)'\ndomain = 'box([0, 1])'\ntolerance = 1e-30\nboundary.all = 'u = "
      "0'";
  EXPECT_TRUE(contains(warnings_of([&] { EXPECT_TRUE(solved(rounding).misses_tolerance); }),
                       "misses the tolerance"));
}

TEST(Cases, MeasureAPureNeumannProblemUpToItsConstant) {
  const std::string text =
      "equation = '-u_xx = pi^2*cos(pi*x)'\ndomain = 'box([0, 1])'\nexact = 'cos(pi*x) + "
      "3'\nboundary.all = 'u_n = 0'";
  const std::string said = warnings_of([&] { EXPECT_LT(*solved(text).error, 1e-5); });
  EXPECT_TRUE(contains(said, "mean 0"));
  EXPECT_TRUE(contains(said, "adding -3"));
  EXPECT_EQ(warnings_of([&] { EXPECT_NEAR(*solved(text, {"mean=2"}).error, 1, 1e-5); }), "");
}

TEST(Cases, FindEigenvaluesWithAWeightAndAShift) {
  const auto s = solved(
      "equation = 'u_xx + (lambda/4 - 1)*u = 0'\ndomain = 'box([0, pi])'\neigenvalues = 2\nshift = "
      "41\n"
      "boundary.all = 'u = 0'");
  EXPECT_LT(max_norm(s.modes->values - point<double>({40, 20})), 1e-4);  // 4 (k^2 + 1)
}

TEST(Cases, SolveNonlinearProblemsInAnyUnits) {
  // Bratu's problem on a line has u(1/2) = 2 log cosh(s/4), where s = sqrt(2) cosh(s/4).
  double s = 1;
  for (int k = 0; k < 50; ++k) s = std::sqrt(2.0) * std::cosh(s / 4);
  const std::string line =
      "domain = 'box([0, L])'\nnodes = 40\nprobes = 'L/2'\ninitial = 'B'\nboundary.all = 'u = B'\n"
      "parameters = {L = 1, U = 1, B = 0}";
  for (const auto& [length, unit, base] :
       {std::tuple{1e-6, 1.0, 0.0}, {1.0, 1e-8, 0.0}, {1e5, 1e20, 0.0}, {1.0, 1e-4, 300.0}}) {
    for (Settings settings :
         {Settings{"equation=-L^2*u_xx = U*exp((u - B)/U)"},
          Settings{"equation=u_t - L^2*u_xx = U*exp((u - B)/U)", "end_time=3", "method=lines"}}) {
      settings.insert(settings.end(), {fmt::format("L={}", length), fmt::format("U={}", unit),
                                       fmt::format("B={}", base)});
      EXPECT_NEAR((solved(line, settings).probes->values[0] - base) / unit,
                  2 * std::log(std::cosh(s / 4)), 1e-4)
          << settings[0] << " " << length << " " << unit;
    }
  }
  EXPECT_ERROR(NumericalFailure, "guess",
               solved(from_gallery("bratu"), {"equation=u_xx*u_yy - u_xy^2 = 1", "nodes=100"}));
}

TEST(Cases, WarnOfDataThatTheStepsMiss) {
  const std::string rod =
      "equation = 'u_t = u_xx + f'\ndomain = 'box([0, 1])'\nnodes = 20\ninitial = 0\nend_time = "
      "100\n"
      "estimate = false\nparameters = {f = 0, g = 0}\nboundary.all = 'u = g'";
  for (const char* fast : {"g=sin(2*pi*t)", "f=(1 - u)*(50.1 < t < 50.4)", "f=50.1 < t < 50.4",
                           "f=u*(50.1 < t < 50.4)", "g=x*(3.2 < t < 3.6)"}) {
    EXPECT_TRUE(contains(warnings_of([&] { solved(rod, {fast}); }), "faster than the steps"))
        << fast;
  }
  for (const char* slow : {"g=sin(t)", "f=t > 50.5", "f=sin(t)^2 + cos(t)^2"}) {
    EXPECT_EQ(warnings_of([&] { solved(rod, {slow}); }), "") << slow;
  }
}

TEST(Cases, WarnOfACoefficientThatTheNodesMiss) {
  for (const std::string domain : {"box([0, 1])", "box([0, 1], [0, 0.5])"}) {
    for (const auto& [steepness, steep] : {std::pair{10, false}, {300, true}, {100'000, true}}) {
      const Settings settings{"domain=" + domain, fmt::format("parameters.s={}", steepness)};
      const std::string said = warnings_of([&] {
        solved(
            "equation = 'div((2 + tanh(s*(x - 0.5)))*grad(u)) = 0'\nboundary.all = 'u = x'\nnodes "
            "= " +
                std::string(domain.size() > 12 ? "1000" : "100"),
            settings);
      });
      EXPECT_EQ(static_cast<bool>(contains(said, "faster than the nodes")), steep)
          << domain << steepness;
    }
  }
}

TEST(Cases, TakeAnAxisOfSymmetryAClosedWallOfATensorAndAThinStrip) {
  EXPECT_LT(*solved("equation = 'x*u_t = diff(x*u_x, x)'\ndomain = 'box([0, 1])'\nexact = "
                    "'exp(-4*t)*bessel_j(0, 2*x)'\n"
                    "end_time = 1\nboundary = {left = 'u_n = 0', right = 'u = exact'}")
                 .error,
            1e-5);
  EXPECT_LT(
      *solved(kManufactured,
              {"equation=u_t = div(K*grad(u))", "parameters.K=[[2, 1], [1, 3]]", "exact=x^2*y + t",
               "end_time=1", "steps=3", "boundary.hole=2*dot(n, K*grad(u)) + u = 0"})
           .error,
      1e-9);
  const auto strip = solved(
      "equation = 'u_t + u_x = 0'\ndomain = 'box([0, 1], [0, 0.03])'\nnodes = 200\nsteps = 5\n"
      "exact = 'sin(3*(x - t))'\nend_time = 1\nboundary.all = 'u = exact'");
  EXPECT_LT(*strip.error, 1e-3);
  take_warnings();
}

TEST(Cases, ExtendACheckpointOnlyIfNoFormulaHasTheEnd) {
  for (const std::string period : {"1", "end_time"}) {
    const TemporaryFolder folder;
    const auto run = [&](int turns) {
      return solved<double>(
          "domain = 'box([0, 1])'\nperiodic = 'x'\ninitial = 'sin(2*pi*x)'\nnodes = 50",
          {"equation=u_t + cos(pi*t/" + period + ")*u_x = 0", fmt::format("end_time={}", turns),
           fmt::format("steps={}", 10 * turns)},
          {.checkpoints = {folder.path() / "state"}});
    };
    run(1);
    if (period == "1") {
      EXPECT_LT(*run(2).estimate, 1e-3);
    } else {
      EXPECT_ERROR(InvalidInput, "another problem", run(2));
    }
  }
}

TEST(Cases, FailWhereNewtonsMethodHasNoSolution) {
  EXPECT_ERROR(NumericalFailure, "did not converge",
               solved(from_gallery("bratu"), {"equation=-laplacian(u) = 8*exp(u)", "nodes=200"}));
  EXPECT_ERROR(
      NumericalFailure, "the equation is not finite at x = ",
      solved("equation = 'u_t = -1 - sqrt(u)'\ndomain = 'box([0, 1])'\ninitial = 1\nend_time = 2"));
}

TEST(Cases, TakeNodesFromATableOfFewDigits) {
  const TemporaryFolder folder;
  const std::string text =
      "equation = 'laplacian(u) = 4'\ndomain = 'ball([0, 0], 1)'\nexact = 'x^2 + "
      "y^2'\nboundary.all = 'u_n + u = 3'\n";
  const PointSet<double> nodes = solved(text, {"nodes=300"}).u.nodes;
  std::string table = "id;x2;X (m)\r\n";
  for (Index i = nodes.size(); i-- > 0;)
    table += fmt::format("{};{:.4f};{:.4f}\r\n", i, nodes[i][1], nodes[i][0]);
  write_file(folder.path() / "case.toml", text + "nodes = 'disc.csv'");
  const auto read = [&](const std::string& contents) {
    write_file(folder.path() / "disc.csv", contents);
    return Case::read(folder.path() / "case.toml");
  };
  const Case c = read(table);
  const auto s = solve<double>(c, c.runs()[0]);
  EXPECT_EQ(s.u.nodes.size(), 300);
  EXPECT_LT(*s.error, 1e-9);
  EXPECT_LT(max_norm(s.u.nodes.coordinates().rowwise().sum() - nodes.coordinates().rowwise().sum()),
            1e-2);
  EXPECT_ERROR(InvalidInput, "varies in z", read("x,y,z\n0,0,0\n0.1,0,1"));
  EXPECT_ERROR(InvalidInput, "line 302: the node (2, 0) lies outside", read(table + "7;0;2"));
  EXPECT_ERROR(InvalidInput, "lies on the boundary 'sphere'", read("0 0\n0.1 0\n0 0.1"));
  EXPECT_ERROR(InvalidInput, "3 columns", read("0 0 0\n0.1 0 0.2\n0 0.1 0.3"));
}

TEST(Cases, ResumeOnlyTheCheckpointOfTheSameProblem) {
  struct Killed {};
  for (const std::string method : {"stable", "lines", "local"}) {
    const TemporaryFolder folder;
    const Settings settings{"equation=u_t + u_x = nu*u_xx", "manufactured=true", "nodes=100",
                            "steps=48", "method=" + method};
    CaseControls<double> controls{.checkpoints = {folder.path() / "state", 10}};
    controls.observer = [](int frame, auto&&...) {
      if (frame == 12) throw Killed();
    };
    EXPECT_THROW(solved(from_gallery("burgers"), settings, controls), Killed);
    std::vector<int> frames;
    controls.observer = [&](int frame, auto&&...) { frames.push_back(frame); };
    Settings other = settings;
    other.emplace_back("equation=u_t + 2*u_x = nu*u_xx");
    EXPECT_ERROR(InvalidInput, "another problem", solved(from_gallery("burgers"), other, controls));
    other.back() = "equation=u_t+u_x=nu*u_xx";
    frames.clear();
    const auto resumed = solved(from_gallery("burgers"), other, controls);
    EXPECT_EQ(frames.size(), 15U);
    EXPECT_EQ(frames[1], 11);
    EXPECT_LT(max_norm(resumed.u.values - solved(from_gallery("burgers"), settings).u.values),
              1e-9);
  }
  take_warnings();
}

}  // namespace
}  // namespace radialis
