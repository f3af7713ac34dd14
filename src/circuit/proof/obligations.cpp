#include "circuit/proof/obligations.hpp"

#include <fmt/core.h>

#include "circuit/proof/dimacs.hpp"

namespace haven::circuit {
namespace {

Legend legend_of(const Game& game, const std::vector<std::string>& notes) {
  Legend legend = {{}, notes};
  for (std::size_t index = 0; index < game.aig.leaves(); ++index) {
    const char* role = index < game.first_control() ? "input" : "control";
    legend.names.push_back(
        fmt::format("the {} '{}'", index < game.latches() ? "latch" : role, game.names[index]));
  }
  return legend;
}

class SafetyObligations {
 public:
  SafetyObligations(const Game& game, const Certificate& certificate, Legend legend, Budget& budget)
      : game_(game), certificate_(certificate), legend_(std::move(legend)), budget_(budget) {}

  void list(const ObligationSink& sink) const {
    if (const auto flaw = flaw_in_form(game_, certificate_))
      return sink(Dimacs(legend_).finish("form", condition_of_form(*flaw), {}));
    if (certificate_.winner == 0) {
      sink(holds_initial_states());
      return sink(can_stay());
    }
    sink(some_initial_state(
        legend_, game_.aig, game_.initial,
        [&](Dimacs& file) { return unions(file, {}, certificate_.layers.size(), "now").back(); },
        "some layer holds an initial state"));
    // Each file repeats the game and the earlier layers, so thousands of layers have to share files.
    constexpr std::size_t many_files = 32;
    const std::size_t count = certificate_.layers.size();
    const std::size_t share = 1 + (count / many_files);
    for (std::size_t first = 0; first < count; first += share)
      sink(layers_descend(first, std::min(count, first + share)));
  }

 private:
  struct Step {
    Signal error;
    Signals next;
  };

  Step step_from(Dimacs& file, const Signals& leaves, std::string_view which) const {
    file.begin_block(fmt::format("the game's gates, for {} step", which));
    Copier copy(game_.aig, file.logic(), leaves);
    Step step = {file.named(fmt::format("the error in {} step", which), copy(game_.error)), copy(game_.next)};
    for (std::size_t latch = 0; latch < game_.latches(); ++latch) {
      file.named(fmt::format("{} after {} step", legend_.names[latch], which), step.next[latch]);
    }
    return step;
  }

  Signal is_initial(Dimacs& file) const {
    file.begin_block("the game's gates for its initial states");
    return file.named("the state is initial", Copier(game_.aig, file.logic())(game_.initial));
  }

  Signal winning_set(Dimacs& file, const Signals& latches, std::string_view when) const {
    file.begin_block(fmt::format("the certificate's winning set, {}", when));
    return file.named(fmt::format("the state is in the winning set {}", when),
                      Copier(certificate_.logic, file.logic(), latches)(certificate_.winning_set));
  }

  [[nodiscard]] Obligation holds_initial_states() const {
    Dimacs file(legend_);
    const Signals facts = {is_initial(file), !winning_set(file, {}, "now")};
    return file.finish("initial", "the winning set holds all initial states", facts);
  }

  [[nodiscard]] Obligation can_stay() const {
    Dimacs file(legend_);
    file.begin_block("the certificate's functions for the controls");
    Copier copy(certificate_.logic, file.logic());
    Signals leaves = identity(game_.aig);
    Signals open;
    for (std::size_t index = game_.first_control(); index < leaves.size(); ++index) {
      if (const auto function = certificate_.controls[index - game_.first_control()]) {
        leaves[index] = file.named(legend_.names[index], copy(*function));
      } else {
        open.push_back(leaves[index]);
      }
    }
    file.quantify(open);
    const Step step = step_from(file, leaves, "this");
    const Signal inside = winning_set(file, {}, "now");
    const Signal stays = winning_set(file, step.next, "after the step");
    file.begin_block("the gates of the condition");
    return file.finish(
        "step",
        "for each state of the winning set and each input, the controls can avoid the error and "
        "stay in the set",
        {inside, file.logic().either(step.error, !stays)});
  }

  /// For each k up to `end`, that the state with these latches is in one of the first k layers.
  Signals unions(Dimacs& file, const Signals& latches, std::size_t end, std::string_view when) const {
    file.begin_block(fmt::format("the certificate's layers and their unions, {}", when));
    Copier copy(certificate_.logic, file.logic(), latches);
    Signals covered = {never};
    for (std::size_t index = 0; index < end; ++index) {
      budget_.poll(64);
      const Signal states = copy(certificate_.layers[index].states);
      file.named(fmt::format("the state is in layer {} {}", index, when), states);
      covered.push_back(file.logic().either(covered.back(), states));
    }
    return covered;
  }

  /// That each leaf from `first` on has its value.
  static Signal agree(Aig& logic, std::size_t first, const Signals& values) {
    Signal all = always;
    for (const Signal value : values) all = logic.both(all, !logic.differ(leaf(first++), value));
    return all;
  }

  [[nodiscard]] Obligation layers_descend(std::size_t first, std::size_t end) const {
    Dimacs file(legend_, " in the previous step");
    Aig& logic = file.logic();
    const Signals leaves = identity(game_.aig);
    const Signal initial = is_initial(file);
    const Step step = step_from(file, leaves, "this");
    const Step previous = step_from(file, file.other_leaves(), "the previous");
    const Signals now = unions(file, {}, end, "now");
    const Signals after = unions(file, step.next, end - 1, "after this step");
    const Signals before = unions(file, file.other_leaves(), end, "before the previous step");
    file.begin_block("the certificate's inputs");
    Copier copy(certificate_.logic, logic);
    std::vector<Signals> inputs;
    for (std::size_t index = first; index < end; ++index)
      inputs.push_back(copy(certificate_.layers[index].inputs));
    file.begin_block("the gates of the condition");
    const Signal arrives = file.named("the previous step leads to the state without an error",
                                      logic.both(!previous.error, agree(logic, 0, previous.next)));
    Signals escapes;
    for (std::size_t index = first; index < end; ++index) {
      const Signal is_met = logic.either(initial, logic.both(arrives, !before[index + 1]));
      const Signal follows = agree(logic, game_.latches(), inputs[index - first]);
      escapes.push_back(
          file.named(fmt::format("player 0 escapes from layer {}, unless there is an error", index),
                     logic.all_of(Signals{now[index + 1], !now[index], is_met, follows, !after[index]})));
    }
    const bool is_one = first + 1 == end;
    return file.finish(
        is_one ? fmt::format("layer-{}", first) : fmt::format("layers-{}-{}", first, end - 1),
        fmt::format(
            "in each state of {} that no earlier layer has, the layer's inputs force the error or an earlier "
            "layer. A state is "
            "exempt if it is not initial, and no step without an error leads to it from outside its layer "
            "and the earlier ones",
            is_one ? fmt::format("layer {}", first) : fmt::format("a layer from {} to {}", first, end - 1)),
        {!step.error, logic.any_of(escapes)});
  }

  const Game& game_;
  const Certificate& certificate_;
  Legend legend_;
  Budget& budget_;
};

}  // namespace

void list_obligations(const Game& game, const Certificate& certificate, const ObligationSink& sink,
                      Budget& budget, const std::vector<std::string>& notes) {
  SafetyObligations(game, certificate, legend_of(game, notes), budget).list(sink);
}

}  // namespace haven::circuit
