// Names may be used before they are declared. So a first pass notes the variables, and where each macro
// starts; a macro is read when it is first used.
#include <fmt/core.h>

#include <map>
#include <set>

#include "base/text.hpp"
#include "model/formats/issy/builder.hpp"
#include "model/formats/issy/lexer.hpp"
#include "terms/numbers.hpp"
#include "terms/smtlib.hpp"

namespace haven::model::issy {
namespace {

using temporal::Formula;
using temporal::Formulas;

class IssyReader {
 public:
  IssyReader(const Source& source, Budget& budget)
      : builder_(source), budget_(budget), tokens_(tokens_of(source, budget)) {}

  Specification read() && {
    while (!peek().empty()) note_declaration();
    try {
      for (place_ = 0; !peek().empty();) read_item();
    } catch (const temporal::TooLarge& error) {
      builder_.fail(tokens_[place_ - 1], error.what());
    } catch (const terms::TooDeep& error) {
      builder_.fail(tokens_[place_ - 1], error.what());
    }
    return std::move(builder_).finish();
  }

 private:
  using Words = std::initializer_list<std::string_view>;

  struct Macro {
    std::size_t start = 0;
    bool is_being_read = false;
    std::optional<Term> value = {};
  };

  [[nodiscard]] std::string_view peek() const { return tokens_[place_]; }
  [[nodiscard]] bool at(Words words) const { return std::ranges::count(words, peek()) > 0; }
  bool skip(std::string_view word) { return peek() == word && !take().empty(); }

  std::string_view take() {
    budget_.poll(16);
    return peek().empty() ? peek() : tokens_[place_++];
  }

  [[noreturn]] void unexpected(std::string_view wanted) const {
    std::string_view hint;
    if (at({"==", "!="})) hint = "Issy writes [x = y] and ![x = y]";
    if (at({"=", "<", ">", "<=", ">=", "+"})) hint = "a comparison goes in square brackets, as in [x < 3]";
    builder_.fail(peek(),
                  fmt::format("expected {}, {}", wanted,
                              peek().empty() ? "but the input ends" : "found " + quote(peek())),
                  hint);
  }

  void expect(std::string_view word) {
    if (!skip(word)) unexpected(quote(word));
  }

  std::string_view expect_name(std::string_view what) {
    if (!is_name(peek())) unexpected(what);
    return take();
  }

  template <class Read>
  auto nested(Read read) {
    constexpr std::size_t max_nesting = 400;
    if (++depth_ > max_nesting)
      builder_.fail(peek(), fmt::format("nested deeper than the limit of {}", max_nesting));
    auto result = read();
    --depth_;
    return result;
  }

  void note_declaration() {
    const std::string_view keyword = take();
    if (keyword == "def") {
      const std::string_view name = expect_name("a name to define");
      expect("=");
      macros_[name] = {place_};
    } else if (keyword == "input" || keyword == "state") {
      if (!at({"int", "real", "bool"})) unexpected("'int', 'real' or 'bool'");
      const Sort numeric = peek() == "int" ? Sort::integer : Sort::real;
      const Sort sort = take() == "bool" ? Sort::boolean : numeric;
      builder_.declare(expect_name("the name of a variable"), sort, keyword == "input");
    }
  }

  void read_item() {
    if (skip("formula")) return read_formula_block();
    if (skip("game")) return read_game();
    if (!at({"input", "state", "def"})) unexpected("'input', 'state', 'def', 'formula' or 'game'");
    const bool defines = take() == "def";
    const std::string_view name = take();
    take();
    if (!defines) return;
    if (builder_.find(name))
      builder_.fail(name, fmt::format("{} is already declared as a variable", quote(name)));
    read_macro_body();
  }

  void read_formula_block() {
    Formulas assumptions;
    Formulas guarantees;
    expect("{");
    while (!skip("}")) {
      if (!at({"assume", "assert"})) unexpected("'assume', 'assert' or '}'");
      Formulas& list = take() == "assume" ? assumptions : guarantees;
      is_in_formula_ = true;
      list.push_back(read_loosest());
      is_in_formula_ = false;
    }
    builder_.add_formula(assumptions, guarantees);
  }

  void read_game() {
    const std::string_view objective = expect_name("an objective");
    expect("from");
    const std::string_view initial = expect_name("a location");
    expect("{");
    while (!skip("}")) {
      if (!at({"loc", "from"})) unexpected("'loc', 'from' or '}'");
      const bool declares = take() == "loc";
      const std::string_view name = expect_name("a location");
      if (declares) {
        const std::string_view rank = !peek().empty() && is_digit(peek()[0]) ? take() : "0";
        builder_.add_location(name, rank, skip("with") ? read_loosest()->condition : Term());
        continue;
      }
      expect("to");
      const std::string_view target = expect_name("a location");
      expect("with");
      builder_.add_transition(name, target, read_loosest()->condition);
    }
    builder_.finish_game(initial, objective, Builder::Repeats::are_errors);
  }

  /// A condition, or a number in square brackets.
  Term read_macro_body() {
    const std::size_t start = place_;
    if (skip("[")) {
      Term term = read_term();
      expect("]");
      if (term->sort != Sort::boolean) return term;
      place_ = start;
    }
    return read_loosest()->condition;
  }

  Term value_of(std::string_view name, Macro& macro) {
    if (macro.value) return *macro.value;
    if (std::exchange(macro.is_being_read, true))
      builder_.fail(name, fmt::format("{} is defined by itself", quote(name)));
    const std::size_t place = std::exchange(place_, macro.start);
    const bool was_in_formula = std::exchange(is_in_formula_, false);
    Term value = nested([&] { return read_macro_body(); });
    place_ = place;
    is_in_formula_ = was_in_formula;
    macro.value = value;
    return value;
  }

  Term read_name(std::string_view what) {
    if (at({"true", "false"})) return terms::truth(take() == "true");
    const std::string_view name = expect_name(what);
    if (const auto variable = builder_.find(name))
      return skip("'") ? builder_.next_value(name, *variable) : *variable;
    const auto macro = macros_.find(name);
    if (macro == macros_.end()) {
      std::vector<std::string> known = builder_.names();
      for (const auto& entry : macros_) known.emplace_back(entry.first);
      builder_.fail(
          name, fmt::format("{} is not declared", quote(name)),
          name == "GF" || name == "FG" ? "write 'G F' and 'F G' with a space" : did_you_mean(name, known));
    }
    if (at({"'"})) builder_.fail(peek(), "a macro has no next value");
    return value_of(name, macro->second);
  }

  // Formulas, and outside them conditions: those have no temporal operators, and `->` binds tighter than
  // `<->`.

  Formula read_loosest() {
    return nested([&] {
      Formula formula = read_right_group(0);
      while (is_in_formula_ && skip("R")) formula = release(formula, read_right_group(0));
      return formula;
    });
  }

  /// The operators that group to the right, from the loosest level on.
  Formula read_right_group(int level) {
    constexpr int levels = 4;
    if (level == levels) return read_junction("||");
    Formula left = read_right_group(level + 1);
    const std::array is_here = {is_in_formula_ && at({"U"}), is_in_formula_ && at({"W"}), at({"<->"}),
                                at({"->"}) || (is_in_formula_ && at({"<->"}))};
    if (!is_here.at(static_cast<std::size_t>(level))) return left;
    const std::string_view sign = take();
    const Formula right = nested([&] { return read_right_group(level); });
    if (sign == "->") return (!left) | right;
    if (sign != "<->") return sign == "U" ? until(left, right) : weak_until(left, right);
    if (left->op == temporal::Op::condition && right->op == temporal::Op::condition)
      return Formula(equal(left->condition, right->condition));
    return (left & right) | ((!left) & (!right));
  }

  Formula read_junction(std::string_view sign) {
    Formulas operands;
    for (bool more = true; more; more = skip(sign))
      operands.push_back(sign == "||" ? read_junction("&&") : read_prefixed());
    return sign == "||" ? any_of(operands) : all_of(operands);
  }

  Formula read_prefixed() {
    if (!at({"!", "X", "F", "G"})) return read_atom();
    const std::string_view sign = take();
    if (sign != "!" && !is_in_formula_)
      builder_.fail(sign, "a temporal operator can stand only in a 'formula' block");
    const Formula operand = nested([&] { return read_prefixed(); });
    if (sign == "!" || sign == "X") return sign == "!" ? !operand : next(operand);
    return sign == "F" ? eventually(operand) : always(operand);
  }

  Formula read_atom() {
    if (skip("(")) {
      Formula inner = read_loosest();
      expect(")");
      return inner;
    }
    if (at({"keep", "havoc"})) return Formula(read_frame());
    const std::string_view start = peek();
    const bool has_brackets = skip("[");
    const Term term = has_brackets ? read_term() : read_name("a condition");
    if (has_brackets) expect("]");
    if (term->sort != Sort::boolean) {
      builder_.fail(start, "expected a condition, but this is a number",
                    "a comparison goes in square brackets, as in [x < 3]");
    }
    return Formula(term);
  }

  Term read_frame() {
    constexpr std::size_t max_kept = 1'000'000;
    const std::string_view keyword = take();
    Terms variables;
    std::set<std::uint32_t> listed;
    for (expect("("); !skip(")");) {
      const std::string_view name = expect_name("a state variable or ')'");
      const auto variable = builder_.find(name);
      if (!variable) {
        builder_.fail(name, fmt::format("{} is not a variable", quote(name)),
                      did_you_mean(name, builder_.names()));
      }
      static_cast<void>(builder_.next_value(name, *variable));  // It refuses inputs.
      if (listed.insert((*variable)->index).second) variables.push_back(*variable);
    }
    if (keyword == "havoc") {
      variables = builder_.state_variables();
      std::erase_if(variables, [&](const Term& variable) { return listed.contains(variable->index); });
    }
    budget_.poll(64 * variables.size());
    kept_ += variables.size();
    if (kept_ > max_kept) {
      builder_.fail(
          keyword, fmt::format("'keep' and 'havoc' stand for more equations than the limit of {}", max_kept));
    }
    for (Term& variable : variables) variable = equal(primed(variable), variable);
    return all_of(variables);
  }

  // Terms, within square brackets.

  Term apply(std::string_view sign, const Terms& operands) {
    const std::map<std::string_view, std::string_view> renamed = {{"!", "not"}, {"&&", "and"}, {"||", "or"}};
    try {
      return terms::apply(renamed.contains(sign) ? renamed.at(sign) : sign, operands);
    } catch (const terms::BadApplication& error) {
      builder_.fail(sign, error.what());
    }
  }

  Term read_term() {
    return nested([&] { return read_chain(0); });
  }

  /// The operators that group to the left, from the loosest level on.
  Term read_chain(int level) {
    constexpr int comparisons = 2;
    constexpr int levels = 5;
    if (level == levels) return read_factor();
    if (level == comparisons && at({"!"})) return read_factor();
    const auto goes_on = [&] {
      return std::array{at({"||"}), at({"&&"}), at({"=", "<", ">", "<=", ">="}), at({"+", "-"}),
                        at({"*", "/", "mod"})}
          .at(static_cast<std::size_t>(level));
    };
    Terms operands = {read_chain(level + 1)};
    std::string_view sign;
    while (goes_on()) {
      sign = take();
      if (level == comparisons || level == levels - 1) {
        budget_.poll(operands[0]->operands.size());
        operands[0] = apply(sign, {operands[0], read_chain(level + 1)});
        continue;
      }
      // Sums and junctions are built at once, as step by step would take quadratic time. Until then, a sign
      // with one operand checks its sort.
      if (operands.size() == 1) apply(sign, operands);
      operands.push_back(apply(sign, {read_chain(level + 1)}));
    }
    if (operands.size() == 1) return operands[0];
    if (level < comparisons) return apply(sign, operands);
    Term total = terms::sum(operands);
    if (terms::is_too_long(total->number) || std::ranges::any_of(total->weights, terms::is_too_long)) {
      builder_.fail(sign,
                    fmt::format("this gives a number longer than the limit of {} digits", terms::max_digits));
    }
    return total;
  }

  Term read_factor() {
    constexpr int comparisons = 2;
    if (at({"!", "-"}) || (at({"abs"}) && !builder_.find("abs"))) {
      const std::string_view sign = take();
      return apply(sign, {nested([&] { return sign == "!" ? read_chain(comparisons) : read_factor(); })});
    }
    if (skip("(")) {
      Term inner = read_term();
      expect(")");
      return inner;
    }
    if (peek().empty() || !is_digit(peek()[0])) return read_name("a term");
    const auto number = terms::parse_number(peek());
    if (!number)
      builder_.fail(peek(), fmt::format("{} is not a number", quote(peek())), terms::number_problem(peek()));
    take();
    return terms::constant(*number);
  }

  Builder builder_;
  Budget& budget_;
  std::vector<std::string_view> tokens_;
  std::size_t place_ = 0;
  std::size_t depth_ = 0;
  std::size_t kept_ = 0;
  std::map<std::string_view, Macro> macros_;
  bool is_in_formula_ = false;
};

}  // namespace

Specification read_issy(const Source& source, Budget& budget) { return IssyReader(source, budget).read(); }

}  // namespace haven::model::issy
