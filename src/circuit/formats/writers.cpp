#include "circuit/formats/writers.hpp"

#include <fmt/core.h>

#include <array>

#include "base/keywords.hpp"
#include "circuit/formats/aiger.hpp"

namespace haven::circuit {
namespace {

/// Rewrites a game so that all latches start at 0, as SYNTCOMP demands. A latch that starts at 1 is stored
/// negated. For a latch with no fixed start, player 1 supplies the value in the first step, through a new
/// input; if those values are no initial state, no error ever counts. The leaves come in AIGER's order,
/// inputs first.
class Normaliser {
 public:
  explicit Normaliser(const Game& game) : game_(game), resets_(reset_values(game)) {}

  AigerFile run() && {
    const auto unfixed = static_cast<std::size_t>(std::ranges::count(resets_, std::optional<bool>()));
    const bool is_plain = unfixed == 0 && game_.initial != never &&
                          conjuncts(game_.aig, game_.initial).size() == resets_.size();
    const std::size_t first_latch = game_.aig.leaves() - game_.latches() + unfixed;
    aig_ = Aig(first_latch + game_.latches() + (is_plain ? 0 : 2));
    const Signal has_begun = leaf(first_latch + game_.latches());
    Signals leaves(game_.aig.leaves());
    for (std::size_t index = game_.latches(); index < leaves.size(); ++index) {
      leaves[index] = add_input(game_.names[index], index >= game_.first_control());
    }
    for (std::size_t latch = 0; latch < game_.latches(); ++latch) {
      leaves[latch] = leaf(first_latch + latch).negated_if(resets_[latch] == true);
      if (!resets_[latch]) {
        leaves[latch] =
            aig_.choose(has_begun, leaves[latch], add_input("start_" + game_.names[latch], false));
      }
    }
    Copier copy(game_.aig, aig_, leaves);
    for (std::size_t latch = 0; latch < game_.latches(); ++latch) {
      const bool flip = resets_[latch] == true;
      add_latch((flip ? "not_" : "") + game_.names[latch], copy(game_.next[latch]).negated_if(flip));
    }
    Signal counts = always;
    if (!is_plain) {
      counts = aig_.choose(has_begun, leaf(first_latch + game_.latches() + 1), copy(game_.initial));
      add_latch("begun", always);
      add_latch("began_well", counts);
    }
    file_.outputs = {{aig_.both(counts, copy(game_.error)).code, "error"}};
    file_.max_variable = static_cast<std::uint32_t>(aig_.size() - 1);
    for (auto gate = static_cast<Node>(aig_.leaves() + 1); gate < aig_.size(); ++gate) {
      file_.gates.push_back({2 * gate, aig_.operands(gate)[1].code, aig_.operands(gate)[0].code});
    }
    return std::move(file_);
  }

 private:
  Signal add_input(const std::string& name, bool is_control) {
    AigerFile::Input& input =
        file_.inputs.emplace_back(AigerFile::Input{leaf(file_.inputs.size()).code, name});
    if (is_control && !input.is_controllable()) input.name.insert(0, "controllable_");
    if (!is_control && input.is_controllable_for_syntcomp()) input.name.insert(0, "input_");
    return {input.literal};
  }

  void add_latch(const std::string& name, Signal next) {
    file_.latches.push_back({leaf(file_.inputs.size() + file_.latches.size()).code, next.code, 0, name});
  }

  const Game& game_;
  std::vector<std::optional<bool>> resets_;
  Aig aig_;
  AigerFile file_;
};

}  // namespace

std::string to_aiger(const Game& game, bool is_binary) {
  return write_aiger(Normaliser(game).run(), is_binary);
}

// Player 1 writes his inputs into the state, and player 0 then takes the step.
std::string to_hv(const Game& game, Budget& budget) {
  Identifiers identifiers = hv_identifiers();
  const std::string error = identifiers.make("error");
  std::vector<std::string> names = {"false"};
  for (const std::string& name : game.names) names.push_back(identifiers.make(name));
  while (names.size() < game.aig.size()) names.push_back(identifiers.make(fmt::format("g{}", names.size())));
  const auto write = [&](Signal signal) {
    return (signal.is_negated() ? "not " : "") + names[signal.node()];
  };
  std::string text = fmt::format("var {}: bool\n", error);
  std::array<std::vector<std::string>, 2> arguments;
  std::array<std::string, 2> bodies;
  for (std::size_t index = 0; index < game.aig.leaves(); ++index) {
    const std::string& name = names[index + 1];
    if (index >= game.first_control()) arguments[0].push_back(name + ": bool");
    if (index < game.first_control()) text += fmt::format("var {}: bool\n", name);
    if (index < game.latches() || index >= game.first_control()) continue;
    const std::string argument = identifiers.make("new_" + name);
    arguments[1].push_back(argument + ": bool");
    bodies[1] += fmt::format("  {} = {}\n", name, argument);
    text += fmt::format("init not {}\n", name);
  }
  for (const Signal fact : conjuncts(game.aig, game.initial)) {
    text += fmt::format("init {}\n", write(fact));
  }
  for (const Node node : cone(game.aig, joined(game.next, {game.error}))) {
    budget.poll(64);
    if (game.aig.is_gate(node)) {
      bodies[0] += fmt::format("  let {} = {} and {}\n", names[node], write(game.aig.operands(node)[0]),
                               write(game.aig.operands(node)[1]));
    }
  }
  std::string assignments;
  for (std::size_t latch = 0; latch < game.latches(); ++latch) {
    const std::string next = identifiers.make("next_" + names[latch + 1]);
    bodies[0] += fmt::format("  let {} = {}\n", next, write(game.next[latch]));
    assignments += fmt::format("  {} = {}\n", names[latch + 1], next);
  }
  bodies[0] += fmt::format("  {} = {}\n{}", error, write(game.error), assignments);
  text += fmt::format("init not {0}\nsafe not {0}\nfirst player1\n", error);
  for (const std::size_t player : {1U, 0U}) {
    text += fmt::format(
        "\nplayer{} {}{} {{\n{}}}\n", player, identifiers.make(player == 0 ? "control" : "input"),
        arguments.at(player).empty() ? "" : "(" + join(arguments.at(player)) + ")", bodies.at(player));
  }
  return text;
}

}  // namespace haven::circuit
