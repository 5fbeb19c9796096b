// The book's formulas to the bit, the edges of the distributions, and their text form.
#include <cmath>

#include "support.hpp"

namespace {

std::string parse_refusal(const std::string& text) {
  return refusal([&] { parse_distribution(text); });
}

std::string repeated(const std::string& text, int times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

}  // namespace

TEST_CASE("inversion follows the book's formulas to the bit") {
  Stream stream(Engine::lehmer), twin(Engine::lehmer);
  const auto exponential = [&](double mean) { return -mean * std::log(1 - twin.random()); };
  for (int i = 0; i < 500; ++i) {
    CHECK(stream.draw(Exponential{0.041}) == exponential(0.041));
    CHECK(stream.draw(Distribution{Exponential{2}}) == exponential(2));
    CHECK(stream.draw(Distribution{Uniform{0.1, 0.7}}) == 0.1 + (0.7 - 0.1) * twin.random());
    CHECK(stream.draw(Equilikely{10, 50}) == 10 + std::floor(41 * twin.random()));
    CHECK(stream.draw(Geometric{0.9}) == std::floor(std::log(1 - twin.random()) / std::log(0.9)));
    CHECK(stream.draw(Bernoulli{0.3}) == (twin.random() < 1 - 0.3 ? 0 : 1));
    CHECK(stream.draw(Distribution{60}) == 60);
    double sum = 0;
    for (int stage = 0; stage < 12; ++stage) sum += exponential(0.3);
    CHECK(stream.draw(Erlang{12, 0.3}) == sum);
  }
}

TEST_CASE("a Distribution says what it holds") {
  const Distribution service = Exponential{2};
  CHECK(service.get_if<Exponential>()->mean() == 2);
  CHECK(service.get_if<Uniform>() == nullptr);
  CHECK_THROWS_AS(service.pmf(1), Error);
  CHECK(parse_distribution("equilikely(1,6)+equilikely(1,6)").pmf(7) == near(1.0 / 6, 1e-12));
  CHECK(parse_distribution("1+geometric(0.9)").pmf(2) == near(0.09, 1e-12));
  CHECK(parse_distribution("discrete(0.1:1,5:1)+0.7").cdf(0.1 + 0.7) == 0.5);
  CHECK(Distribution(Discrete{{1, 0.2}, {5, 0.8}}).mean() == near(4.2));
  CHECK(Distribution(Mixture{{Exponential{1}, 0.9}, {30.0, 0.1}}).mean() == near(3.9));
  CHECK(Distribution(Sum{Exponential{1}, 2.0}).support().min == 2);
  const Distribution tasks = parse_distribution("sum(1+geometric(0.9), uniform(0.1,0.2))");
  CHECK(tasks.mean() == near(1.5));
  CHECK(tasks.variance() == near(10 * 0.01 / 12 + 90 * 0.0225));
  CHECK(parse_distribution("sum(poisson(1),exponential(1))").cdf(0) == near(std::exp(-1), 1e-4));
}

TEST_CASE("the quantile of a count steps exactly where its distribution function does") {
  for (const char* text : {"equilikely(-7,41)", "bernoulli(0.3)", "geometric(0.9)", "binomial(40,0.97)",
                           "pascal(3,0.95)", "poisson(0.2)", "poisson(30)"}) {
    const Distribution d = parse_distribution(text);
    for (int k = static_cast<int>(d.support().min); d.cdf(k) < 0.999; ++k) {
      CHECK_MESSAGE(d.quantile(d.cdf(k)) == k, std::string(text));
      CHECK_MESSAGE(d.quantile(d.cdf(k) * (1 + 1e-12)) == k + 1, std::string(text));
    }
  }
}

TEST_CASE("counts whose parameters change at each draw are the quantiles of their numbers") {
  Stream stream, twin, parameters(Engine::xoshiro, 5);
  int wrong = 0;
  for (int n = 1; n <= 300; ++n) {
    const double p = parameters.random();
    for (const Distribution& d :
         std::vector<Distribution>{Poisson{n * p}, Binomial{n, p}, Pascal{n, p / 2}}) {
      const double k = stream.draw(d), u = twin.random();
      wrong += !(d.cdf(k - 1) < u && u <= d.cdf(k));
    }
  }
  CHECK(wrong == 0);
}

TEST_CASE("moments that do not exist are infinite or NaN, and truncation can restore them") {
  CHECK(Pareto{1, 1}.mean() == HUGE_VAL);
  CHECK(Pareto{2, 1}.variance() == HUGE_VAL);
  CHECK(std::isnan(Student{1}.mean()));
  CHECK(Truncated{Pareto{1, 1}, 2}.mean() == HUGE_VAL);
  CHECK(Truncated{Student{2}, 0}.variance() == HUGE_VAL);
  CHECK(Truncated{Student{1}, 0, 1}.mean() == near(2 * std::log(2) / std::acos(-1.0)));
  CHECK(Truncated{Discrete{{0.5, 1}, {1.5, 1}, {2.5, 3}}, 1.5, 9}.mean() == near(2.25));
  CHECK(parse_distribution("truncate(mixture(uniform(0,2):1, 5:1), 1)").mean() ==
        near((0.5 * 1.5 + 5) / 1.5));
}

TEST_CASE("extreme parameters still give values within the support") {
  for (const char* text : {"uniform(2,2)",
                           "gamma(0.001,1)",
                           "gamma(1e6,1)",
                           "beta(0.001,0.001)",
                           "beta(1e6,0.01)",
                           "student(0.5)",
                           "student(1e6)",
                           "bernoulli(0)",
                           "bernoulli(1)",
                           "binomial(0,0.5)",
                           "binomial(9,1)",
                           "binomial(50,0.9999999)",
                           "binomial(1e9,0.5)",
                           "binomial(1e9,1e-9)",
                           "geometric(0)",
                           "pascal(1,0.999999)",
                           "pascal(4,0)",
                           "poisson(0)",
                           "poisson(1e9)",
                           "equilikely(-1e15,1e15)",
                           "hyperexponential(1,1e-9,1e9)",
                           "hyperexponential(mean=1,sd=1000)",
                           "pert(0,0,1)",
                           "sum(0,normal(0,1))",
                           "sum(3,0.5)",
                           "truncate(normal(0,1),5.9)",
                           "truncate(poisson(3),2,2)",
                           "student(1)+pareto(0.5,1)"}) {
    INFO(std::string(text));
    const Distribution d = parse_distribution(text);
    const auto fits = [&](double x) {
      return std::isfinite(x) && x >= d.support().min && x <= d.support().max;
    };
    for (const double p : {0.001, 0.5, 0.999}) CHECK(fits(d.quantile(p)));
    for (const StreamOptions& options :
         {StreamOptions{}, StreamOptions{.antithetic = true}, StreamOptions{.engine = Engine::lehmer}}) {
      Streams streams(options);
      int good = 0;
      for (int i = 0; i < 40; ++i) good += fits(streams.get("x").draw(d));
      CHECK(good == 40);
    }
  }
}

TEST_CASE("text is read with names, arithmetic, spaces and any letter case") {
  const std::pair<const char*, const char*> cases[] = {
      {" Uniform ( 1 , 2.0 ) ", "uniform(1,2)"},
      {"uniform(max=2, min=-1e0)", "uniform(-1,2)"},
      {"exponential(rate=2)", "exponential(0.5)"},
      {"exponential(1/(2*2))", "exponential(0.25)"},
      {"constant(60)", "60"},
      {"1+2*3-.5", "6.5"},
      {"erlang(4, rate=2)", "erlang(4,0.5)"},
      {"gamma(2, rate=4)", "gamma(2,0.25)"},
      {"geometric(mean=3)", "geometric(0.75)"},
      {"lognormal(1,2)", "lognormal(mu=1,sigma=2)"},
      {"normal(5,1) - 2", "normal(5,1)-2"},
      {"1+(uniform(0,1)+2)", "1+(uniform(0,1)+2)"},
      {"truncate(normal(5,1), max=6)", "truncate(normal(5,1),-inf,6)"},
      {"truncated(student_t(5), max=6)", "truncate(student(5),-inf,6)"},
      {"chi_square(3)", "chisquare(3)"},
      {"60*exponential(0.5)", "exponential(30)"},
      {"uniform(1,2)/-4", "uniform(-0.5,-0.25)"},
      {"0.5 + 2 * BETA(2, 3)", "0.5+2*beta(2,3)"},
      {"3*(1+gamma(2,1))*2", "6*(1+gamma(2,1))"},
      {"1-exponential(1)", "1-1*exponential(1)"},
      {"--gamma(2,1)+0*gamma(2,1)", "gamma(2,1)+0"},
      {"uniform(\u22121,\u00A025e\u22121)", "uniform(-1,2.5)"},
      {"2\u202F\u00D7\u202Fbeta\uFF082\uFF0C3\uFF09 \u2013 1", "2*beta(2,3)-1"},
      {"discrete(2:1, 1:3, 2:1, 7:0)", "discrete(1:3,2:2)"},
  };
  for (const auto& [text, canonical] : cases) CHECK(parse_distribution(text).text() == canonical);
  const Distribution phases = parse_distribution("hyperexponential(mean=2, sd=5)");
  CHECK((phases.mean() == near(2) && phases.variance() == near(25)));
}

TEST_CASE("bad text and bad parameters are refused, with the cause") {
  const std::pair<const char*, const char*> cases[] = {
      {"", "the text ends"},
      {"exponental(2)", "did you mean exponential?"},
      {"exp(2)", "did you mean exponential?"},
      {"exponential", "expected ("},
      {"exponential(2", "expected , or )"},
      {"exponential(2))", "found ')'"},
      {"exponential(1,5)", "write exponential(mean) or exponential(rate=)"},
      {"exponential(mean=1, rate=1)", "do not fit"},
      {"uniform(min=1, min=2)", "do not fit"},
      {"uniform(1, min=2)", "do not fit"},
      {"hyperexponential(2,3)", "do not fit"},
      {"exponential(0)", "mean must be a finite number above 0, not 0"},
      {"exponential(rate=-1)", "rate must be"},
      {"exponential(1/0)", "division by zero"},
      {"exponential(uniform(1,2))", "mean must be a number"},
      {"1,5", "decimals take a point"},
      {"1\xFF", "found '?'"},
      {"uniform(1\u20262)", "U+2026"},
      {"2e", "such as 1.5 or 2e-3"},
      {"1e999", "1e308"},
      {"inf", "finite"},
      {"inf-inf", "no number"},
      {"nan", "NaN"},
      {"uniform(2,1)", "min 2 is above max 1"},
      {"uniform(-1e308,1e308)", "too far"},
      {"erlang(2.5,1)", "stages must be a whole number"},
      {"triangular(0,4,2)", "mode 4 is above max 2"},
      {"lognormal(100,30)", "logarithm"},
      {"geometric(1)", "below 1"},
      {"bernoulli(1.1)", "from 0 to 1"},
      {"pareto(1,2,2)", "above min"},
      {"discrete(1,2)", "value:weight"},
      {"discrete(1:0)", "sum of the weights"},
      {"mixture(1:-1,2:3)", "at least 0"},
      {"beta(1,2)*exponential(1)", "only a number"},
      {"1/exponential(1)", "only a number"},
      {"exponential(1)/0", "division by zero"},
      {"inf*beta(1,2)", "factor must be a finite number"},
      {"1e300*pert(0,1,1e300)", "keep its values finite"},
      {"sum(uniform(1,2),1)", "whole numbers"},
      {"sum(2000,sum(2000,uniform(0,1)))", "million"},
      {"truncate(uniform(0,1),2,3)", "probability 0"},
      {"empirical(log.csv)", "cannot be read here"},
  };
  for (const auto& [text, cause] : cases) {
    const std::string message = parse_refusal(text);
    CHECK_MESSAGE(has(message, cause), message);
  }
  CHECK_THROWS_AS(Exponential{std::nan("")}, InputError);
}

TEST_CASE("text is refused just past its limits of depth, parts and length") {
  CHECK(parse_distribution(repeated("mixture(", 16) + "2" + repeated(":1)", 16)).mean() == 2);
  CHECK(has(parse_refusal(repeated("mixture(", 17) + "2" + repeated(":1)", 17)), "16 deep"));
  CHECK(has(parse_refusal(repeated("(", 90000)), "16 deep"));
  CHECK(parse_distribution(repeated("-", 90000) + "2").mean() == 2);
  CHECK(parse_distribution(repeated("+uniform(0,2)", 200)).mean() == 200);
  CHECK(has(parse_refusal(repeated("+uniform(0,2)", 201)), "200 parts"));
  CHECK(has(parse_refusal(repeated(" ", 100000) + "1"), "100,000"));
}

TEST_CASE("empirical hands over its file and column as typed, and resamples the values") {
  std::string asked;
  const ColumnLoader loader = [&](const std::string& file, const std::string& column) {
    asked = file + "|" + column;
    return file == "none" ? std::vector<double>{} : std::vector<double>{3, 1, 3, 9};
  };
  const std::pair<const char*, const char*> cases[] = {
      {"empirical(log.csv)", "log.csv|"},
      {"empirical( My Log (2).csv , Time (s) )", "My Log (2).csv|Time (s)"},
      {"empirical(\"a,b).csv\", 'x)')", "a,b).csv|x)"},
      {"empirical(\u201Ca,b.csv\u201D, \u2018x\u2019)", "a,b.csv|x"},
      {"empirical('Jo\u2019s \u2013 log.csv')", "Jo\u2019s \u2013 log.csv|"},
      {"empirical(a.csv, cost decimal=comma)", "a.csv|cost decimal=comma"},
  };
  for (const auto& [text, expected] : cases) {
    const Distribution d = parse_distribution(parse_distribution(text, loader).text(), loader);
    CHECK(asked == expected);
    CHECK((d.mean() == 4 && d.variance() == 9 && d.pmf(3) == 0.5 && d.quantile(0.8) == 9));
  }
  CHECK(has(refusal([&] { parse_distribution("empirical(none)", loader); }), "no observations"));
}

TEST_CASE("a time with a unit becomes one of the model's, once") {
  const ColumnLoader loader = [](const std::string& file, const std::string&) {
    return LoadedColumn({1, 3}, file == "hours" ? "h" : "");
  };
  const auto mean = [&](const char* text) { return parse_distribution(text, loader, "minute").mean(); };
  for (const char* text :
       {"30s", "exponential(30s)", "exponential(rate=120/1h)", "uniform(0, 1 min)", "1s*gamma(15,2)",
        "15s+exponential(0.25)", "empirical(hours)/4", "15s*empirical(plain)", "empirical(plain)/4"})
    CHECK_MESSAGE(mean(text) == near(0.5, 1e-12), text);
  for (const char* text : {"lognormal(30s,1)", "exponential(rate=2s)", "1min*exponential(30s)",
                           "60*empirical(hours)", "(1+empirical(hours))/60", "1min*empirical(hours)", "3m"})
    CHECK_THROWS_AS(mean(text), InputError);
  CHECK(has(refusal([] { parse_distribution("exponential(30s)"); }), "time_unit"));
}
