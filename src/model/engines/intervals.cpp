// Near a threshold the fixpoint may never close. Away from it player 0 has slack, and an approximation proves
// a whole interval of values as one game. Single values are solved to find where she wins, and bisection
// closes in on the threshold.
#include "model/engines/intervals.hpp"

#include <deque>
#include <map>

#include "base/log.hpp"
#include "model/engines/polyhedra/engine.hpp"
#include "model/notation.hpp"

namespace haven::model {
namespace {

constexpr double seconds_per_game = 0.25;
constexpr std::size_t max_halvings = 8;

/// The ends of the allowed values; where there is none, powers of 4 from the other or from 0.
std::vector<Number> first_points(const terms::Interval& range) {
  if (range.low && range.high) return {*range.low, (*range.low + *range.high) / 2, *range.high};
  const Number anchor = range.low.value_or(range.high.value_or(0));
  std::vector<Number> points = {anchor};
  for (const int distance : {1, 4, 16, 64, 256}) {
    if (!range.high) points.emplace_back(anchor + distance);
    if (!range.low) points.emplace(points.begin(), anchor - distance);
  }
  return points;
}

}  // namespace

void find_won_intervals(const Game& game, const std::function<void(Case)>& report, Budget& budget) {
  if (game.parameters.size() != 1 || game.parameters.front()->sort != Sort::real) return;
  const Term& parameter = game.parameters.front();
  const auto proof_for = [&](const Number& from, const Number& to) -> std::optional<Case> {
    const Term when =
        game.assumed & at_most(terms::constant(from), parameter) & at_most(parameter, terms::constant(to));
    if (is_false(when)) return std::nullopt;
    if (logs_details(budget)) log_detail(budget, "tries the values where {}", formula_text(game, when));
    try {
      Budget turn = budget.turn(seconds_per_game);
      Statistics unused;
      Certificate certificate = solve_with_polyhedra(restricted(game, when), turn, unused).certificate;
      if (certificate.winner == 0) return Case{when, std::move(certificate)};
    } catch (const Stopped&) {
      budget.enforce();
    }
    return std::nullopt;
  };
  std::map<Number, bool> known;
  const auto wins_at = [&](const Number& value) {
    if (!known.contains(value)) known[value] = proof_for(value, value).has_value();
    return known[value];
  };

  struct Piece {
    Number from;
    Number to;
    std::size_t halvings;
  };
  std::deque<Piece> pieces;
  const std::vector<Number> points = first_points(terms::Bounds(game.assumed).of(parameter));
  for (std::size_t index = 1; index < points.size(); ++index)
    pieces.push_back({points[index - 1], points[index], 0});
  for (; !pieces.empty(); pieces.pop_front()) {
    const auto [from, to, halvings] = pieces.front();
    if (!wins_at(from) && !wins_at(to)) continue;
    if (auto one = wins_at(from) && wins_at(to) ? proof_for(from, to) : std::nullopt) {
      report(std::move(*one));
    } else if (halvings < max_halvings) {
      const Number middle = (from + to) / 2;
      pieces.insert(pieces.end(), {{from, middle, halvings + 1}, {middle, to, halvings + 1}});
    }
  }
}

}  // namespace haven::model
