#include "circuit/formats/aiger.hpp"
#include "convert/writers.hpp"

namespace haven::convert {
namespace {

using circuit::AigerFile;
using circuit::leaf;
using circuit::Signal;
using circuit::Signals;

/// A latch that starts at 1 is stored negated. Player 1 sets those with no fixed start by new inputs, in the
/// first step; unless that gives an initial state, no error counts. The leaves come in AIGER's order, inputs
/// first.
class Normaliser {
 public:
  explicit Normaliser(const circuit::Game& game) : game_(game), resets_(reset_values(game)) {}

  AigerFile run() && {
    const auto unfixed = static_cast<std::size_t>(std::ranges::count(resets_, std::optional<bool>()));
    const bool is_plain = unfixed == 0 && game_.initial != circuit::never &&
                          conjuncts(game_.aig, game_.initial).size() == resets_.size();
    const std::size_t first_latch = game_.aig.leaves() - game_.latches() + unfixed;
    aig_ = circuit::Aig(first_latch + game_.latches() + (is_plain ? 0 : 2));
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
    circuit::Copier copy(game_.aig, aig_, leaves);
    for (std::size_t latch = 0; latch < game_.latches(); ++latch) {
      const bool flip = resets_[latch] == true;
      add_latch((flip ? "not_" : "") + game_.names[latch], copy(game_.next[latch]).negated_if(flip));
    }
    Signal counts = circuit::always;
    if (!is_plain) {
      counts = aig_.choose(has_begun, leaf(first_latch + game_.latches() + 1), copy(game_.initial));
      add_latch("begun", circuit::always);
      add_latch("began_well", counts);
    }
    file_.error = aig_.both(counts, copy(game_.error)).code;
    file_.error_name = "error";
    file_.max_variable = static_cast<std::uint32_t>(aig_.size() - 1);
    for (auto gate = static_cast<circuit::Node>(aig_.leaves() + 1); gate < aig_.size(); ++gate) {
      file_.gates.push_back({2 * gate, aig_.operands(gate)[1].code, aig_.operands(gate)[0].code});
    }
    return std::move(file_);
  }

 private:
  Signal add_input(const std::string& name, bool is_control) {
    AigerFile::Input& input =
        file_.inputs.emplace_back(AigerFile::Input{leaf(file_.inputs.size()).code, name});
    if (input.is_controllable() != is_control) input.name.insert(0, is_control ? "controllable_" : "input_");
    return {input.literal};
  }

  void add_latch(const std::string& name, Signal next) {
    file_.latches.push_back({leaf(file_.inputs.size() + file_.latches.size()).code, next.code, 0, name});
  }

  const circuit::Game& game_;
  std::vector<std::optional<bool>> resets_;
  circuit::Aig aig_;
  AigerFile file_;
};

}  // namespace

std::string to_aiger(const circuit::Game& game, bool is_binary) {
  return write_aiger(Normaliser(game).run(), is_binary);
}

}  // namespace haven::convert
