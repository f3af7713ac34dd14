#include "support/sized_games.hpp"

#include <fmt/core.h>

namespace haven::test {
namespace {

/// Each draw is a statement of its own, as the order in which arguments are evaluated is open.
class SizedModelWriter {
 public:
  explicit SizedModelWriter(Random& random) : random_(random) {}

  std::string write() {
    const std::string pointer = pick({"0..N-1", "1..N", "0..N", "-1..N-2", "2..N-1"});
    has_grid_ = random_.percent(25);
    std::string text = fmt::format(
        "param N: int = 3\nparam K: int = 1\nassume N >= {}\nvar a[N]: {}\nvar b[N]{}: bool\nvar at: {}\nvar "
        "s: -1..1\n",
        pointer[0] == '2' ? 3 : 1, has_grid_ ? "0..1" : "0..2", has_grid_ ? "[2]" : "", pointer);
    text += "let left(p) = (p - K) % N\n";
    text += fill("init C\n");
    text += random_.percent(75) ? fill("safe C\n") : fill("reach C\n");
    text += random_.percent(20) ? fill("turn player1 when C\n") : pick({"", "first player1\n"});
    for (int move = 0; move < 3; ++move) text += write_move(move);
    return text;
  }

 private:
  std::string pick(std::initializer_list<const char*> ways) {
    return ways.begin()[random_.below(ways.size())];
  }

  std::string write_move(int number) {
    const unsigned kind = random_.below(4);
    has_choice_ = kind == 2;
    if (kind == 1 || kind == 3) indices_.emplace_back("k");
    const std::array arguments = {"", "(k: 0..N-1)", "(pick[N]: bool)", "(k: 1..N)"};
    std::string text = fmt::format("player{} m{}{}", number % 2, number, arguments.at(kind));
    text += fill(random_.percent(60) ? " when C { S; S }\n" : " { S; S }\n");
    indices_.resize(1);
    has_choice_ = false;
    return text;
  }

  /// Replaces C by a condition, V by a small value, X by any index expression, I by one in range, S by a
  /// statement, and B by a cell of b.
  std::string fill(const std::string& pattern) {
    ++depth_;
    std::string text;
    for (const char c : pattern) text += expand(c);
    --depth_;
    return text;
  }

  /// With a new bound variable in place of #.
  std::string binding(std::string pattern) {
    const std::string name = fmt::format("i{}", indices_.size());
    for (std::size_t at = 0; (at = pattern.find('#')) != std::string::npos;) pattern.replace(at, 1, name);
    const std::size_t body = pattern.find('~');
    std::string text = fill(pattern.substr(0, body));
    indices_.push_back(name);
    text += fill(pattern.substr(body + 1));
    indices_.pop_back();
    return text;
  }

  std::string expand(char c) {
    const bool is_deep = depth_ > 3;
    switch (c) {
      case 'C': return condition(is_deep);
      case 'V':
        return fill(is_deep ? pick({"a[I]", "s", "1", "K"})
                            : pick({"a[I]", "(V + V)", "min(V, V)", "abs(s - 1)", "(if C then V else V)",
                                    "(V % 2)", "(V / 2)", "((X) % 3)", "0"}));
      case 'X': return indices_[random_.below(indices_.size())] + pick({"", "", " + 1", " - 2"});
      case 'I':
        return fill(
            pick({"(X) % N", "(X) % N", "0", "N - 1", "left(X)", "(N + 2) % N", "max(0, min(N - 1, X))"}));
      case 'B': return fill(has_grid_ ? pick({"b[I][0]", "b[I][s % 2]"}) : "b[I]");
      case 'S': return statement(is_deep);
      default: return {c};
    }
  }

  std::string condition(bool is_deep) {
    if (has_choice_ && random_.percent(25)) return fill("pick[I]");
    if (is_deep || random_.percent(25)) {
      return fill(
          pick({"B", "V == V", "V < V", "X < X", "X == N - 1", "(X) % N != X", "X >= 2", "N % 2 == 0"}));
    }
    if (indices_.size() > 3 || random_.percent(50))
      return fill(pick({"(C and C)", "(C or C)", "(C -> C)", "not (C)", "(0 <= at < N and a[at] > 0)"}));
    return binding(pick({"(forall # < N: ~C)", "(exists # < N: ~C)", "(exists # in 1..N: ~a[# - 1] == V)",
                         "(forall # < N - 1: ~a[# + 1] <= V)", "(exists # in 0..1: ~C)",
                         "sum(# < N: ~if C then 1 else 0) <= 1", "sum(# < N: ~a[#]) % 3 == 1",
                         "sum(# in 1..N-1: ~a[#]) >= s + 1"}));
  }

  std::string statement(bool is_deep) {
    if (is_deep || random_.percent(60)) {
      return fill(pick({"a[I] = V", "a[I] += 1", "B = C", "s = V", "s -= 1", "at = X", "at += 1",
                        "at = (X) % N", "a[I] = min(1, max(0, X))"}));
    }
    if (random_.percent(40))
      return fill(pick({"if C { S }", "if C { S } else { S; S }", "at += 2; if at >= N { at = 0 }"}));
    // A loop that writes `a` reads it only at its own cell and later ones; `s` and `b` it may read anywhere.
    const std::string own = has_choice_ ? "pick[#]" : "# != at";
    if (random_.percent(50)) {
      return binding("for # < N { ~if " + own + " or b[left(#)]" + (has_grid_ ? "[1]" : "") +
                     " { a[#] = 1 - a[#] + s }; a[#] = abs(a[#]) }");
    }
    return binding(pick({"for # < N - 1 { ~a[#] = a[# + 1] }", "for # in 1..N-1 { ~a[#] = # % 2 }",
                         "for # in 0..1 { ~S }", "for # in 1..N { ~a[# - 1] = abs(s) }"}));
  }

  Random& random_;
  std::vector<std::string> indices_ = {"at"};
  std::size_t depth_ = 0;
  bool has_grid_ = false;
  bool has_choice_ = false;
};

}  // namespace

std::string random_sized_model(Random& random) { return SizedModelWriter(random).write(); }

}  // namespace haven::test
