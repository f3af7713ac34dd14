#include "circuit/engines/symbolic.hpp"

#include <cassert>
#include <numeric>
#include <ranges>

namespace haven::circuit {
namespace {

/// The literals come from the top of the order down.
Bdd cube_to_bdd(const Signals& cube) {
  Bdd result(true);
  for (const Signal literal : std::views::reverse(cube)) {
    const Bdd variable = Bdd::variable(static_cast<std::uint32_t>(leaf_index(literal)));
    result = literal.is_negated() ? result - variable : result & variable;
  }
  return result;
}

/// A function that holds on `on` and not on `off`.
Bdd separate(Bdd on, Bdd off, Polish polish) {
  if (on.is_false() || off.is_false()) return Bdd(!on.is_false());
  Bdd plain = simplify(on, on | off);
  if (polish == Polish::none || plain.nodes() <= 2) return plain;
  for (const std::uint32_t variable : support(on | off)) {
    Bdd wider_on = exists({variable}, on);
    if (!(wider_on & off).is_false()) continue;
    on = std::move(wider_on);
    off = exists({variable}, off);
  }
  const Bdd narrow = simplify(on, on | off);
  return narrow.nodes() <= plain.nodes() ? narrow : plain;
}

}  // namespace

BddVariables range_of(std::size_t first, std::size_t count) {
  BddVariables variables(count);
  std::iota(variables.begin(), variables.end(), static_cast<std::uint32_t>(first));
  return variables;
}

std::vector<Bdd> to_bdds(const Aig& aig, std::span<const Signal> signals) {
  const std::vector<Node> nodes = cone(aig, signals);
  // A gate's BDD is released after its last use, so that it does not influence reordering.
  std::vector<std::uint32_t> uses(aig.size(), 0);
  for (const Signal signal : signals) ++uses[signal.node()];
  for (const Node node : nodes) {
    if (!aig.is_gate(node)) continue;
    for (const Signal operand : aig.operands(node)) ++uses[operand.node()];
  }
  // BuDDy has no complement edges, so each node is kept in the polarity that costs no negation.
  std::vector<Bdd> functions(aig.size());
  std::vector<bool> is_negated(aig.size(), false);
  const auto take = [&](Signal signal) {
    Bdd& function = functions[signal.node()];
    return std::pair(--uses[signal.node()] == 0 ? std::exchange(function, Bdd()) : function,
                     signal.is_negated() != is_negated[signal.node()]);
  };
  for (const Node node : nodes) {
    if (!aig.is_gate(node)) {
      functions[node] = Bdd::variable(node - 1);
      continue;
    }
    const auto [left, not_left] = take(aig.operands(node)[0]);
    const auto [right, not_right] = take(aig.operands(node)[1]);
    is_negated[node] = not_left && not_right;
    if (not_left == not_right) {
      functions[node] = not_left ? left | right : left & right;
    } else {
      functions[node] = not_left ? right - left : left - right;
    }
  }
  std::vector<Bdd> results;
  for (const Signal signal : signals) {
    const auto [function, negated] = take(signal);
    results.push_back(negated ? !function : function);
  }
  return results;
}

Signals to_signals(const solvers::BddForest& forest, Aig& aig) {
  Signals signals = {never, always};
  for (std::size_t index = 2; index < forest.nodes.size(); ++index) {
    const auto [variable, low, high] = forest.nodes[index];
    signals.push_back(aig.choose(leaf(variable), signals[high], signals[low]));
  }
  Signals roots;
  roots.reserve(forest.roots.size());
  for (const std::uint32_t root : forest.roots) roots.push_back(signals[root]);
  return roots;
}

Signals cheapest_cube(const Bdd& function, const std::function<std::size_t(std::uint32_t)>& cost) {
  const solvers::BddForest forest = solvers::forest_of({&function, 1});
  assert(!function.is_false());
  std::vector<std::size_t> costs = {std::numeric_limits<std::size_t>::max(), 0};
  for (const auto& [variable, low, high] : std::span(forest.nodes).subspan(2)) {
    costs.push_back(std::min(costs[low], costs[high]) + cost(variable));
  }
  Signals cube;
  for (std::uint32_t index = forest.roots[0]; index >= 2;) {
    const auto [variable, low, high] = forest.nodes[index];
    index = costs[low] <= costs[high] ? low : high;
    cube.push_back(leaf(variable).negated_if(index == low));
  }
  return cube;
}

// Covers the complement with prime cubes, each of which gives a clause. It gives up once the clauses have
// more literals than twice the BDD's nodes.
Signal to_clauses_if_few(const Bdd& function, Aig& aig) {
  constexpr std::size_t max_work = 1'000'000;
  const std::size_t nodes = function.nodes();
  Signals clauses;
  std::size_t literals = 0;
  for (Bdd uncovered = !function; !uncovered.is_false();) {
    if (literals > 2 * nodes || literals * nodes > max_work) return to_signal(function, aig);
    Signals cube = cheapest_cube(uncovered, [](std::uint32_t) { return 1; });
    for (const Signal literal : Signals(cube)) {
      Signals wider = cube;
      std::erase(wider, literal);
      if ((cube_to_bdd(wider) & function).is_false()) cube = std::move(wider);
    }
    uncovered = uncovered - cube_to_bdd(cube);
    literals += cube.size();
    clauses.push_back(!aig.all_of(cube));
  }
  return aig.all_of(clauses);
}

// One output at a time: with the later outputs quantified, it must be 1 where 0 is impossible, and 0 where 1
// is. Any function between those will do, and is substituted into the relation.
std::vector<Bdd> choose_functions(Bdd relation, const BddVariables& outputs, const Bdd& care, Polish polish) {
  std::vector<Bdd> functions;
  relation = simplify(relation, care);
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    const Bdd possible = exists(BddVariables(output + 1, outputs.end()), relation);
    const Bdd may_set = cofactor(possible, *output, true);
    const Bdd may_clear = cofactor(possible, *output, false);
    functions.push_back(separate(care - may_clear, care - may_set, polish));
    relation =
        choose(functions.back(), cofactor(relation, *output, true), cofactor(relation, *output, false));
    relation = simplify(relation, care);
  }
  return functions;
}

}  // namespace haven::circuit
