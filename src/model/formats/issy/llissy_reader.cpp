#include <fmt/core.h>

#include "base/text.hpp"
#include "model/formats/issy/builder.hpp"
#include "terms/numbers.hpp"
#include "terms/smtlib.hpp"

namespace haven::model::issy {
namespace {

class LlissyReader {
 public:
  LlissyReader(const Source& source, Budget& budget)
      : builder_(source), reader_(source, [this](std::string_view name) { return look_up(name); }, budget) {}

  Specification read() && {
    reader_.expect("(");
    read_list([&] { read_variable(); });
    read_list([&] { read_formula_block(); });
    read_list([&] { read_game(); });
    reader_.expect(")");
    if (!reader_.peek().empty()) reader_.unexpected("the end of the file");
    return std::move(builder_).finish();
  }

 private:
  [[nodiscard]] std::optional<Term> look_up(std::string_view name) const {
    const bool is_primed = name.ends_with('~');
    const auto variable = builder_.find(name.substr(0, name.size() - (is_primed ? 1 : 0)));
    return variable && is_primed ? builder_.next_value(name, *variable) : variable;
  }

  /// A list of lists. `read_item` reads what is within each.
  template <class Read>
  void read_list(Read read_item) {
    reader_.expect("(");
    while (reader_.skip("(")) {
      read_item();
      reader_.expect(")");
    }
    reader_.expect(")");
  }

  void read_variable() {
    const bool is_input = reader_.skip("input");
    if (!is_input && !reader_.skip("state")) reader_.unexpected("'input' or 'state'");
    Sort sort = Sort::boolean;
    if (reader_.skip("Int")) {
      sort = Sort::integer;
    } else if (reader_.skip("Real")) {
      sort = Sort::real;
    } else if (!reader_.skip("Bool")) {
      reader_.unexpected("'Int', 'Real' or 'Bool'");
    }
    const std::string_view name = reader_.expect_symbol("a name");
    if (name.empty() || name.ends_with('~') || name == "true" || name == "false" || terms::parse_number(name))
      reader_.fail(name, fmt::format("{} cannot be the name of a variable", quote(name)));
    builder_.declare(name, sort, is_input);
  }

  void read_formula_block() {
    std::array<temporal::Formulas, 2> lists;
    const std::string_view start = reader_.peek();
    try {
      for (temporal::Formulas& list : lists) read_list([&] { list.push_back(read_formula()); });
      builder_.add_formula(lists[0], lists[1]);
    } catch (const temporal::TooLarge& error) {
      reader_.fail(start, error.what());
    } catch (const terms::TooDeep& error) {
      reader_.fail(start, error.what());
    }
  }

  /// Without its parentheses.
  temporal::Formula read_formula() {
    const std::string_view sign = reader_.expect_symbol("an operator");
    if (sign == "ap") return temporal::Formula(reader_.read_formula());
    const bool is_unary = sign == "not" || sign == "X" || sign == "F" || sign == "G";
    const bool is_junction = sign == "and" || sign == "or";
    if (!is_unary && !is_junction && sign != "U" && sign != "W" && sign != "R") {
      reader_.fail(sign, fmt::format("{} is not an operator of formulas", quote(sign)),
                   "a condition is written (ap TERM)");
    }
    temporal::Formulas operands;
    while (reader_.skip("(")) {
      operands.push_back(reader_.nested([&] { return read_formula(); }));
      reader_.expect(")");
    }
    if (reader_.peek() != ")") reader_.unexpected("a formula", "a condition is written (ap TERM)");
    if (is_junction) return sign == "and" ? all_of(operands) : any_of(operands);
    if (operands.size() != (is_unary ? 1 : 2))
      reader_.fail(sign, fmt::format("{} cannot take {}", quote(sign), count_of(operands.size(), "operand")));
    switch (sign[0]) {
      case 'X': return next(operands[0]);
      case 'F': return eventually(operands[0]);
      case 'G': return always(operands[0]);
      case 'U': return until(operands[0], operands[1]);
      case 'W': return weak_until(operands[0], operands[1]);
      case 'R': return release(operands[0], operands[1]);
      default: return !operands[0];
    }
  }

  void read_game() {
    read_list([&] {
      const std::string_view name = reader_.expect_symbol("a location");
      const std::string_view rank = reader_.expect_symbol("a natural number");
      builder_.add_location(name, rank, reader_.read_formula());
    });
    read_list([&] {
      const std::string_view from = reader_.expect_symbol("a location");
      const std::string_view to = reader_.expect_symbol("a location");
      builder_.add_transition(from, to, reader_.read_formula());
    });
    reader_.expect("(");
    const std::string_view initial = reader_.expect_symbol("a location");
    builder_.finish_game(initial, reader_.expect_symbol("an objective"), Builder::Repeats::replace);
    reader_.expect(")");
  }

  Builder builder_;
  terms::SmtlibReader reader_;
};

}  // namespace

Specification read_llissy(const Source& source, Budget& budget) {
  return LlissyReader(source, budget).read();
}

}  // namespace haven::model::issy
