#include "radialis/cases/case.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

const std::string kSquareDomain = "domain = 'box([0, 1], [0, 1])'\nnodes = 200\n";
const std::string kHeld = "[boundary]\nall = 'u = 0'\n";
const std::string kPoisson = "equation = '-laplacian(u) = 1'\n" + kSquareDomain;
const std::string kInTime = kSquareDomain + "initial = 'x'\nend_time = 1\n";

/// The text has `@` where the caret must point.
void expect_fault(std::string text, const std::string& part) {
  const std::size_t at = text.find('@');
  text.erase(at, 1);
  const std::size_t begin = at == 0 ? 0 : text.rfind('\n', at - 1) + 1;
  const auto column =
      std::count_if(&text[begin], &text[at], [](char c) { return (c & 0xC0) != 0x80; });
  const std::string place =
      fmt::format("case.toml:{}:{}: ", std::count(&text[0], &text[at], '\n') + 1, column + 1);
  try {
    Case::parse(text);
    ADD_FAILURE() << "accepted:\n" << text;
  } catch (const InvalidInput& error) {
    const std::string message = error.what();
    EXPECT_TRUE(message.starts_with(place)) << place << " is not the place in\n" << message;
    EXPECT_TRUE(contains(message, part));
    EXPECT_TRUE(column > 60 || message.ends_with("\n  " + std::string(column, ' ') + "^"))
        << message;
  }
}

std::string steady(const std::string& equation) {
  return "equation = '" + equation + "'\n" + kSquareDomain + kHeld;
}

std::string timed(const std::string& equation, const std::string& more = "") {
  return "equation = '" + equation + "'\n" + kInTime + more + kHeld;
}

TEST(CaseFaults, InTheSyntaxOfAFormula) {
  expect_fault(steady("u_xx + u_yy = 2@x"), "operator is missing");
  expect_fault(steady("u_xx + u_yy = sin@(x"), "not closed");
  expect_fault(steady("laplacian@(u = 1"), "not closed");
  expect_fault(steady("u_xx + u_yy = x@)"), "closes nothing");
  expect_fault(steady("u_xx + u_yy = 1 +@"), "missing here");
  expect_fault(steady("u_xx + u_yy@"), "single '='");
  expect_fault(steady("u_xx + u_yy == 1@"), "single '='");
  expect_fault(steady("u_xx = u_yy @= 1"), "'='");
  expect_fault(steady("u_xx + u_yy = 0@,5"), "decimal mark");
  expect_fault(steady("u_xx + u_yy = @1.2.3"), "not a number");
  expect_fault(steady("π − @∇²u = 1"), "laplacian");
  expect_fault(steady("laplacian(u) = @atan2(x)"), "takes 2 arguments");
  expect_fault(steady("laplacian(u) @+ grad(u) = 0"), "a vector of 2");
  expect_fault(steady("laplacian(u) = bessel_j(@x, 1)"), "order");
}

TEST(CaseFaults, OfNamesComeWithTheNearest) {
  expect_fault(steady("@laplacain(u) = 1"), "Did you mean 'laplacian'");
  expect_fault(steady("laplacian(u) = @kapa") + "[parameters]\nkappa = 1", "Did you mean 'kappa'");
  expect_fault(steady("laplacian(u) = @u_z"), "its coordinates are x, y");
  expect_fault(steady("laplacian(u) = @x(1 - x)"), "no function");
  expect_fault(kPoisson + "@neighbors = 30\n" + kHeld, "Did you mean 'neighbours'");
  expect_fault(kPoisson + kHeld + "@lefft = 'u = 1'", "Did you mean 'left'");
  expect_fault(kPoisson + "layout = ['fill', '@Halton']\n" + kHeld, "Did you mean 'halton'");
}

TEST(CaseFaults, AreFoundThroughEscapesAndLineBreaks) {
  expect_fault("equation = \"\"\"\n  laplacian(u) = 1 + \\\n    \\u03c0 +\n\t@z\"\"\"\n" +
                   kSquareDomain + kHeld,
               "axis");
  expect_fault("equation = '''laplacian(u) =\n @z'''\n" + kSquareDomain + kHeld, "axis");
  expect_fault(kPoisson + "[parameters]\nv = [1, '2 + @w']\n" + kHeld, "unknown name");
}

TEST(CaseFaults, OfTheFile) {
  expect_fault("@", "no equation");
  expect_fault(kPoisson + "layout = @halton\n", "go in quotes");
  expect_fault(kPoisson + "[parameters]\n@ε = 1\n", "needs quotes");
  expect_fault(kPoisson + kHeld + "@degree = 3", "above all tables");
  expect_fault(kPoisson + "@steps = 3\n" + kHeld, "only for an equation with u_t");
  expect_fault(kPoisson + "format = @2\nnovelty = 1", "format 1");
  expect_fault(kPoisson + "degree = @2.5\n" + kHeld, "whole number");
  expect_fault(kPoisson + "degree = @[]\n" + kHeld, "empty");
  expect_fault(kPoisson + "degree = @[4, 30]\n" + kHeld, "nodes");
  expect_fault(kPoisson + "tolerance = @inf\n" + kHeld, "finite");
  expect_fault(kPoisson + "tolerance = @-1\n" + kHeld, "positive");
  expect_fault(kPoisson + "precision = @7\n" + kHeld, "20");
  expect_fault(kPoisson + "probes = [[0, 0], @[2, 0]]\n" + kHeld, "outside");
  expect_fault(kPoisson + "[boundary]\nall = @0", "an equation in quotes");
  expect_fault(
      "equation = 'u_t = u_xx'\ndomain = 'box([0, 1])'\nexact = 0\nend_time = 1\nnodes = [9, "
      "10]\nsteps = @[1, 2, 3]",
      "pairs");
  const std::string eleven = "[30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40]\n";
  expect_fault(
      kPoisson + "seed = " + eleven + "neighbours = " + eleven + "precision = @" + eleven + kHeld,
      "1000 runs");
  EXPECT_ERROR(InvalidInput, "100000 bytes", Case::parse(std::string(100'001, '#')));
  std::string deep;
  for (int k = 0; k < 40'000; ++k) deep += "a.";
  EXPECT_ERROR(InvalidInput, "too many parts", Case::parse(deep + "a = 1"));
}

TEST(CaseFaults, OfParameters) {
  expect_fault(kPoisson + kHeld + "[parameters]\na = 'b + 1'\nb = 'c'\nc = '2*@a'",
               "a -> b -> c -> a");
  expect_fault(kPoisson + kHeld + "[parameters]\n@x = 1", "has a meaning");
  expect_fault(steady("laplacian(u) = 1 + @f") + "[parameters]\nf = 'sin(t)'", "t has no meaning");
  std::string chain = "[parameters]\np0 = 'x'\n";
  for (int k = 1; k < 3000; ++k) chain += fmt::format("p{} = '1 + p{}'\n", k, (k + 1) % 3000);
  EXPECT_ERROR(InvalidInput, "400 levels", Case::parse(kPoisson + kHeld + chain));
}

TEST(CaseFaults, OfTheDomain) {
  const std::string equation = "equation = 'laplacian(u) = 1'\ndomain = '";
  expect_fault(equation + "@box([1, 0], [0, 1])'\n" + kHeld, "empty");
  expect_fault(equation + "box([0, 1], [0, 1]) - @ball([0, 0, 0], 1)'", "3 dimensions");
  expect_fault(equation + "box([0, 1], [0, @x])'", "cannot depend");
  expect_fault(equation + "@sphere(1)'", "no arguments");
  expect_fault(equation + "@bal([0, 0], 1)'", "Did you mean 'ball'");
  expect_fault(equation + "ball([0, 0], 1)'\n@periodic = ['x']", "only a box");
}

TEST(CaseFaults, OfMissingData) {
  expect_fault(kPoisson + "[@boundary]\nleft = 'u = 0'\nright = 'u = 0'\ntop = 'u_n = 0'",
               "'bottom' has no condition");
  expect_fault("equation = 'u_t + u_x = 0'\n" + kInTime + "[@boundary]\nright = 'u = 0'",
               "'left' has no condition");
  expect_fault("equation = 'u_t + u_x = 0'\n" + kInTime + "[boundary]\nall = '@u_n = 0'",
               "needs u there");
  expect_fault("equation = '@u_t = u_xx'\nend_time = 1\n" + kSquareDomain,
               "initial value is missing");
  expect_fault("equation = 'u_t + (u + 1)*u_x = 0'\n" + kInTime + "[@boundary]\nright = 'u = 0'",
               "characteristics");
  expect_fault(kPoisson + "neighbours = @[30, 3]\n" + kHeld, "neighbours");
  expect_fault(timed("@u_tt = laplacian(u)"), "initial rate is missing");
  expect_fault("equation = '@u_t = u_xx'\ninitial = 0\n" + kSquareDomain, "end_time");
}

TEST(CaseFaults, OfEquationsThatAreIllPosedOrNotSupported) {
  for (const char* backward : {"@u_t + laplacian(u) = 0", "@u_t = u_xx - u_yy/1000",
                               "@u_t = (x - 0.1)*laplacian(u)", "@u_t = u_xx + 3*u_xy + u_yy",
                               "@u_t = (0.9 - t)*laplacian(u)", "@u_t = div((u - 0.5)*grad(u))"}) {
    expect_fault(timed(backward), "backward diffusion");
  }
  expect_fault(timed("@u_tt + laplacian(u) = 0", "initial_rate = 0\n"), "wave speed");
  expect_fault(steady("@u_xx = u_yy"), "not elliptic");
  expect_fault(steady("@u_y = u_xx"), "not elliptic");
  expect_fault(steady("@u_x = 1"), "without second derivatives");
  expect_fault(timed("u_t + @u_xxx = 0"), "up to second order");
  expect_fault(timed("u_t = @u_xt"), "not both");
  expect_fault(timed("@u_t^2 = u_xx"), "linear in u_t");
  expect_fault(steady("@-laplacian(u) = lambda*exp(u)"), "[parameters]");
  expect_fault(steady("-@div(if(x < 0.5, 1, 1.1)*grad(u)) = 1"), "jumps");
  expect_fault(timed("u_t + @diff(sign(u)*u^2 + floor(u), x) = 0"), "jumps");
  expect_fault(kPoisson + "[boundary]\nall = '@u_x = 0'\nleft = 'u = 0'", "not along the normal");
  expect_fault("equation = 'u_t = laplacian(u)'\n" + kInTime + "[boundary]\nall = '@u_n = u^4'",
               "not supported in time");
  expect_fault(timed("u_t + u*u_x = 0", "method = '@stable'\n"), "needs the method lines");
  expect_fault(timed("u_t + cos(4*t)*u_x = 0", "method = '@lines'\n"), "enters and leaves");
  expect_fault(timed("u_t + u*u_x = 0", "limiter = @true\n"), "not supported by");
}

TEST(CaseFaults, OfEveryDerivativeOfAJump) {
  const std::string k = "[parameters]\nk = 'if(x < 0.5, 1e-9, 1e-8*x)'\n";
  expect_fault(steady("k*laplacian(u) + @k_x*u_x = 0") + k, "jumps along x");
  expect_fault(steady("@div(k*grad(u) + [x^2/1000, 0]) = 0") + k, "jumps along x");
  expect_fault(steady("@p_xx + u_yy = 0") + "[parameters]\np = '(1 + abs(x - 0.5))*u'", "jumps");
  expect_fault(steady("laplacian(u) = @diff(atan2(y - 0.5, x - 0.5), y)"), "jumps along y");
  expect_fault(steady("@div((2 + (x - 0.5)/sqrt((x - 0.5)^2))*grad(u)) = 0"), "jumps");
  expect_fault(timed("@diff(if(t < 0.45, 1, 2)*u, t) = laplacian(u)"), "jumps along t");
  expect_fault(timed("u_t = @div(if(u > 300, 2, 1)*grad(u))"), "jumps");
  expect_fault(timed("u_t = @div(if(u > 1e9, 2, 1)*grad(u))"), "or with u");
  for (const char* sound :
       {"u_t + div([sign(y - 0.5), 0]*u) = laplacian(u)", "u_t = div(if(t < 0.5, 1, 2)*grad(u))",
        "u_t = laplacian(sqrt(1 + u^2) + u)",
        "u_t = laplacian(u) + diff(sqrt(1 + u^2) - 1 + abs(u), x)",
        "u_t = laplacian(u) + diff(u/(abs(u) + 0.001), x)",
        "u_t = div((2 + tanh(1000*(x - 0.5)))*grad(u))",
        "u_t = div(sech(9*x - 4)*abs(y - 0.5)*grad(u)) + diff(atan2(y, x), y)",
        "u_t = div((1 + sqrt(abs(x - 0.5)))*grad(u))"}) {
    EXPECT_NO_THROW(Case::parse(timed(sound))) << sound;
  }
}

TEST(CaseFaults, ThatWouldReadAsAnotherEquation) {
  expect_fault("equation = \"u_t = @\\nu*u_xx\"\n" + kInTime + kHeld, "backslash");
  expect_fault(timed("u_t + @v_x*u_x = 0") + "[parameters]\nv = 1", "would be 0");
  EXPECT_TRUE(
      contains(warnings_of([] { Case::parse(kPoisson + kHeld + "[parameters]\ntolerence = 1"); }),
               "nothing uses the parameter tolerence"));
  const std::string long_float =
      steady("laplacian(u) = k") + "[parameters]\nk = 0.12345678901234567890";
  EXPECT_EQ(warnings_of([&] { Case::parse(long_float); }), "");
  EXPECT_TRUE(
      contains(warnings_of([&] { Case::parse(long_float, "a", {"precision=30"}); }), "in quotes"));
}

TEST(CaseFaults, OfValuesNameTheFormulaAndThePoint) {
  expect_fault(steady("@laplacian(u) = log(x - 0.5)"), "the equation is not finite at x = 0.");
  expect_fault(steady("@laplacian(u) = 1/u"), ", u = 0");
  expect_fault(kPoisson + "exact = '@1/x'\n" + kHeld,
               "the exact solution is not finite at x = 0, y = ");
  expect_fault(kPoisson + "[boundary]\nall = '@u = log(y)'",
               "the condition on 'all' is not finite");
  expect_fault(steady("laplacian(u) = 2*g") + "[parameters]\ng = 'h + 1'\nh = '@log(x - 0.5)'",
               "the parameter h is not");
  expect_fault(timed("@u_t = sqrt(0.5 - t)"), "t = 0.7");
}

TEST(CaseReading, TakesFilesAsPeopleSaveThem) {
  const std::string plain =
      "equation = \"-laplacian(u) = pi^2 - k\"\ndomain = \"box([0, 1])\"\n[parameters]\nk = -1\n" +
      kHeld;
  std::string windows = "\xEF\xBB\xBF";
  std::string utf16 = "\xFF\xFE";
  for (const char c : plain) {
    windows += c == '\n' ? "\r\n" : std::string(1, c);
    utf16 += {c, '\0'};
  }
  const std::string typeset =
      "equation = “−laplacian(u) = π**2 – k”\ndomain = “box([0, 1])”\n[parameters]\nk = −1\n" +
      kHeld;
  for (const std::string& text : {windows, utf16, typeset}) {
    EXPECT_EQ(Case::parse(text).summary(), "A steady problem in 1 dimension, by rbf-fd");
  }
}

TEST(CaseReading, FindsTheKindOfProblem) {
  for (const auto& [text, kind] : std::vector<std::pair<std::string, std::string>>{
           {timed("u_t + y*u_x = u^2"),
            "nonlinear transport problem in 2 dimensions, by the stable"},
           {timed("2*u_t = 3*div((1 + x*y)*grad(u))"), "A diffusion problem"},
           {timed("u_t = div([[2, x], [x, 1]]*grad(u))"), "A diffusion problem"},
           {timed("u_t + u_x = laplacian(u)"), "transport problem with diffusion"},
           {timed("u_t = laplacian(u) + u_x/x"), "by the method of lines"},
           {timed("u_t = t*laplacian(u)"),
            "A diffusion problem in 2 dimensions, by the method of lines"},
           {timed("u_t + u*u_x = laplacian(u)"), "nonlinear transport problem with diffusion"},
           {timed("u_tt + u_t = laplacian(u)", "initial_rate = 0\n"), "A wave problem"},
           {steady("laplacian(u) = if(u > 1, 1, 0)"), "Newton"},
           {steady("-div(max(x, 0.5)*if(y < 0.5, 1, 2*y)*grad(u)) = 1"), "A steady problem"},
           {steady("-laplacian(u) = λ*(1 + x)*u"), "An eigenvalue problem"},
           {steady("-laplacian(u) = lambda*exp(u)") + "[parameters]\n'λ' = 'ε'\n\"ε\" = 1",
            "nonlinear"}}) {
    EXPECT_TRUE(contains(Case::parse(text).summary(), kind));
  }
}

TEST(CaseReading, WarnsOfAnExactSolutionThatIsNone) {
  const auto warnings = [](const std::vector<std::string>& settings) {
    const std::string heat =
        "equation = 'u_t = u_xx'\ndomain = 'box([0, 1])'\nend_time = 1\nexact = "
        "'exp(-pi^2*t)*sin(pi*x)'\n";
    return warnings_of([&] { Case::parse(heat + kHeld, "case.toml", settings); });
  };
  EXPECT_EQ(warnings({}), "");
  EXPECT_EQ(warnings({"exact=(x^2 - 4)/(x + 2)", "boundary.all=u = x - 2"}), "");
  EXPECT_TRUE(contains(warnings({"periodic=x", "exact=x", "manufactured=true"}), "period of x"));
  EXPECT_TRUE(contains(warnings({"equation=u_t = 1.001*u_xx"}), "does not solve the equation"));
  EXPECT_TRUE(contains(warnings({"boundary.right=u_n = 0"}), "condition on 'right'"));
  EXPECT_TRUE(contains(warnings({"initial=x*(1 - x)"}), "does not have the initial value"));
  EXPECT_EQ(warnings({"equation=u_t = 2*u_xx", "boundary.right=u_n = 0", "manufactured=true"}), "");
}

TEST(CaseReading, PairsNodesWithStepsAndCombinesTheRest) {
  const Case c = Case::parse(timed("u_t = laplacian(u)") + "[parameters]\nm = 1", "case.toml",
                             {"m=10", "nodes=[100, '20*m']", "steps=4,8", "layout=[fill, halton]",
                              "precision=double,30", "kernel=wendland:d=2,k=2,scale=2"});
  ASSERT_EQ(c.runs().size(), 8U);
  const CaseRun& last = c.runs().back();
  EXPECT_EQ(std::tuple(last.nodes, last.steps, last.layout, last.precision.digits),
            std::tuple(200, 8, "halton", 30));
  EXPECT_EQ(c.runs()[2].steps, 4);
  for (const auto& [setting, part] : {std::pair{"nodes", "KEY=VALUE"},
                                      {"node=1", "'nodes'"},
                                      {"final=", "to remove"},
                                      {"nodes.a=1", "no table"}}) {
    const std::vector<std::string> settings{setting};
    EXPECT_ERROR(InvalidInput, part, Case::parse(kPoisson + kHeld, "case.toml", settings));
  }
}

}  // namespace
}  // namespace radialis
