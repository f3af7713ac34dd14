#include "terms/smtlib.hpp"

#include "support/test.hpp"
#include "terms/numbers.hpp"

namespace haven::test {
namespace {

using terms::Sort;
using terms::Term;

const std::vector<std::string> names = {"n", "r", "a[0]"};

Term read(const std::string& text) {
  Budget budget;
  TextStream stream(open_memory(text), "term");
  const Source source(stream, 1, budget);
  const auto look_up = [](std::string_view name) -> std::optional<Term> {
    const auto index = static_cast<std::uint32_t>(std::ranges::find(names, name) - names.begin());
    if (index == names.size()) return std::nullopt;
    return terms::variable(index, std::array{Sort::integer, Sort::real, Sort::boolean}.at(index));
  };
  return terms::SmtlibReader(source, look_up, budget).read_term();
}

}  // namespace

TEST_CASE("terms have one normal form, and are written as well-sorted SMT-LIB") {
  const std::map<std::string, std::string> cases = {
      {"(< (* 2 n) 5)", "(<= n 2)"},
      {"(not (<= r 0.5))", "(< (* (- 1.0) r) (- (/ 1.0 2.0)))"},
      {"(= (* 2 n) 3)", "false"},
      {"(<= (+ r n) 1)", "(<= (+ (to_real n) r) 1.0)"},
      {"(mod (+ (mod (+ n 1) 6) 4) (- 3))", "(mod (+ n 2) 3)"},
      {"(div n (- 2))", "(* (- 1) (div n 2))"},
      {"(let ((m (- n n))) (=> |a[0]| (> m 0)))", "(not |a[0]|)"}};
  for (const auto& [text, normal] : cases) {
    CHECK(to_smtlib(read(text), names) == normal);
    CHECK(read(normal) == read(text));
  }
}

TEST_CASE("shared subterms are written once") {
  Term term = read("n");
  for (int level = 0; level < 60; ++level) {
    term = choose(at_most(term, terms::constant(level)), term + term, quotient(term, 2));
  }
  const std::string text = to_smtlib(term, names);
  CHECK(text.size() < 20'000);
  CHECK(read(text) == term);
}

TEST_CASE("numbers are read and written exactly") {
  for (const std::string text : {"0", "-12", "0.001", "-1.25", "1/3", "1.99999999999999999999"}) {
    CHECK(terms::to_text(terms::parse_number(text).value()) == text);
  }
  CHECK(terms::parse_number("010") == 10);
  for (const std::string text : {"", "-", "1/0", "1,5", "0x10"}) {
    CHECK_FALSE(terms::parse_number(text));
  }
}

}  // namespace haven::test
