#include "circuit/strategy/picture.hpp"

#include <fmt/core.h>

#include <map>

#include "base/dot.hpp"
#include "circuit/engines/initial_order.hpp"
#include "circuit/engines/symbolic.hpp"

namespace haven::circuit {

std::string draw_controller(const Game& game, const Certificate& certificate, Budget& budget) {
  if (certificate.winner == 1) {
    throw InputError("whoever sets the controls loses, so there is no strategy to draw; try --show arena");
  }
  Signals functions;
  for (const auto& function : certificate.controls) functions.push_back(function.value_or(never));
  const solvers::BddManager manager(initial_order(game, budget), budget);
  solvers::BddForest forest = solvers::forest_of(to_bdds(certificate.logic, functions));
  sift(forest, budget);
  require_small(forest.nodes.size(), "the strategy's BDD");
  std::string body =
      "  n0 [label=0, shape=box, width=0.4, height=0.3];\n  n1 [label=1, shape=box, width=0.4, "
      "height=0.3];\n";
  std::map<std::uint32_t, std::string> levels;
  for (std::size_t index = 2; index < forest.nodes.size(); ++index) {
    const auto [variable, low, high] = forest.nodes[index];
    body +=
        fmt::format("  n{0} [label=<{1}>, height=0.3];\n  n{0} -> n{2} [style=dashed];\n  n{0} -> n{3};\n",
                    index, escaped(game.names[variable]), low, high);
    levels[variable] += fmt::format(" n{};", index);
  }
  for (const auto& level : levels) body += fmt::format("  {{rank=same;{}}}\n", level.second);
  for (std::size_t control = 0; control < functions.size(); ++control) {
    body += fmt::format(
        "  c{0} [label=<{1}>, shape=box, style=\"filled,rounded\", fillcolor=\"{2}\", height=0.3];\n  c{0} "
        "-> n{3};\n",
        control, escaped(game.names[game.first_control() + control]), light_colours[0],
        forest.roots[control]);
  }
  return digraph(body, "The value of each control. Dashed: if the signal is 0.");
}

}  // namespace haven::circuit
