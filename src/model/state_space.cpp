// Moves run as compiled programs, on machine integers where the game allows. A move on which those overflow
// is left out and its listing marked partial, so nothing wrong is concluded. This takes one state at
// a time, of any game; most finite games also have the much quicker batches of model/batch_moves.hpp.
#include "model/state_space.hpp"

#include <fmt/core.h>

#include <map>
#include "model/batch_moves.hpp"
#include "model/codec.hpp"
#include "model/ground_moves.hpp"
#include "model/notation.hpp"
#include "model/priorities.hpp"
#include "model/solutions.hpp"
#include "terms/program.hpp"

namespace haven::model {
namespace {

using graph::Key;

/// For each part of a guard.
constexpr std::size_t max_remembered = 1U << 16U;

bool assign(std::int64_t& target, const Number& value) {
  const auto integer = terms::to_int64(value);
  target = integer.value_or(0);
  return integer.has_value();
}

bool assign(Number& target, const Number& value) {
  target = value;
  return true;
}

template <class Packer>
class StateSpace : public graph::Space {
 public:
  StateSpace(const Game& game, Budget& budget)
      : game_(game),
        budget_(budget),
        codec_(game),
        program_(game.variables.size()),
        lister_(game, budget),
        next_(game.state.size()) {
    owner_ = program_.compile({game.player1_moves});
    ending_ = program_.compile({game.goal == Goal::parity ? game.priority : game.targets});
  }

  void list_initial(graph::Listing& listing) override {
    const Solutions states = lister_.list(game_.initial, game_.state, listing);
    if (!states.is_complete) listing.mark_partial();
    for (const Values& state : states.all) {
      const auto key = codec_.encode(state);
      key ? listing.add(*key) : listing.mark_partial();
    }
  }

  void list_successors(Key vertex, graph::Listing& listing) override {
    if (!steps_) steps_ = compile_moves();
    load(vertex);
    for (Compiled& step : steps_->at(value_of(owner_) != 0 ? 1 : 0)) {
      if (!step.arguments.empty()) {
        take_with_arguments(step, vertex, listing);
      } else if (is_enabled(step, listing)) {
        take(step, listing);
      }
    }
  }

  Traits traits(Key vertex) override {
    load(vertex);
    const Player owner = value_of(owner_) != 0 ? 1 : 0;
    const Value& ending = value_of(ending_);
    if (game_.goal != Goal::parity) {
      return {owner,
              static_cast<std::uint32_t>(ending != 0 ? attacker(game_) : graph::opponent(attacker(game_))),
              ending != 0};
    }
    if (ending < 0 || ending > graph::Priorities::max) {
      refuse_priority(game_, fmt::format("the priority at '{}' is not from 0 to {}", name(vertex),
                                         graph::Priorities::max));
    }
    if constexpr (is_exact) {
      return {owner, static_cast<std::uint32_t>(ending.get_num().get_ui())};
    } else {
      return {owner, static_cast<std::uint32_t>(ending)};
    }
  }

  std::string name(Key vertex) override { return state_text(game_, codec_.decode(vertex)); }

  graph::BatchSpace* batches() override {
    if (!batches_) batches_ = is_exact ? nullptr : make_batch_moves(game_, budget_);
    return batches_->get();
  }

 private:
  using Value = typename Packer::Value;
  using Routine = typename terms::Program<Value>::Routine;
  static constexpr bool is_exact = std::is_same_v<Value, Number>;

  /// A large part of a guard that reads few variables, such as a maze's walls, is run once for their values.
  struct Remembered {
    Terms read;
    Routine routine;
    SequenceNumbering<std::int64_t> seen = {};
    std::vector<bool> holds = {};
  };

  struct Compiled {
    Terms arguments;
    Term condition;
    Routine guard;
    Routine next;
    /// Further parts of the guard.
    std::vector<Remembered> remembered;
  };

  using MovesByPlayer = std::array<std::vector<Compiled>, 2>;

  MovesByPlayer compile_moves() {
    constexpr std::size_t max_choices = 1024;
    MovesByPlayer steps;
    for (GroundMove& step : ground_moves(game_, max_choices, budget_)) {
      const bool fits = is_exact || (terms::fits_machine_integers(step.guard) &&
                                     std::ranges::all_of(step.next, terms::fits_machine_integers));
      if (!fits) throw GaveUp("its constants outgrow 64 bits");
      Terms plain = {step.guard};
      std::vector<Remembered> remembered;
      if (!is_exact && step.arguments.empty()) plain = split_guard(step.guard, remembered);
      steps.at(static_cast<std::size_t>(step.move->player))
          .push_back({step.arguments, step.guard, program_.compile({all_of(plain)}),
                      program_.compile(step.next), std::move(remembered)});
    }
    return steps;
  }

  /// Gives the conjuncts that are not worth remembering.
  Terms split_guard(const Term& guard, std::vector<Remembered>& remembered) {
    constexpr std::size_t many_nodes = 64;
    constexpr std::size_t few_variables = 3;
    const Terms all = conjuncts(guard);
    std::map<std::vector<std::uint32_t>, Terms> by_variables;
    for (const Term& part : all) {
      std::vector<std::uint32_t> read;
      for (const Term& variable : variables_in(part)) read.push_back(variable->index);
      std::ranges::sort(read);
      by_variables[read].push_back(part);
    }
    Terms plain;
    for (const auto& [read, parts] : by_variables) {
      const Term group = all_of(parts);
      std::size_t nodes = 0;
      for_each_node(group, [&](const Term& /*node*/) { ++nodes; });
      if (nodes < many_nodes || read.size() > few_variables || read.size() == game_.state.size()) {
        plain.push_back(group);
      } else {
        remembered.push_back({variables_in(group), program_.compile({group})});
      }
    }
    return plain;
  }

  bool is_enabled(Compiled& step, graph::Listing& listing) {
    const auto holds = [&](const Routine& routine) -> std::optional<bool> {
      if (run(routine, listing)) return program_[routine.results[0]] != 0;
      listing.mark_partial();
      return std::nullopt;
    };
    if (holds(step.guard) != true) return false;
    if constexpr (!is_exact) {
      for (Remembered& part : step.remembered) {
        values_.clear();
        for (const Term& variable : part.read) values_.push_back(program_[variable->index]);
        if (const auto known = part.seen.find(values_)) {
          if (!part.holds[*known]) return false;
          continue;
        }
        const std::optional<bool> answer = holds(part.routine);
        if (answer && part.seen.size() < max_remembered) {
          part.seen.insert(values_);
          part.holds.push_back(*answer);
        }
        if (answer != true) return false;
      }
    }
    return true;
  }

  void load(Key vertex) {
    if (!next_.empty()) codec_.unpack(vertex, {&program_[0], next_.size()});
  }

  const Value& value_of(const Routine& routine) {
    if (!program_.run(routine)) throw GaveUp("its numbers outgrow 64 bits");
    return program_[routine.results[0]];
  }

  bool run(const Routine& routine, graph::Listing& listing) {
    budget_.poll(1 + routine.end - routine.begin);
    if (is_exact) listing.charge(routine.end - routine.begin);
    return program_.run(routine);
  }

  void take(const Compiled& step, graph::Listing& listing) {
    if (!run(step.next, listing)) return listing.mark_partial();
    for (std::size_t i = 0; i < next_.size(); ++i) next_[i] = program_[step.next.results[i]];
    codec_.pack(next_, key_);
    listing.add(key_);
  }

  // Many states leave the same condition on the arguments, so its solutions are kept.
  void take_with_arguments(const Compiled& step, Key vertex, graph::Listing& listing) {
    constexpr std::size_t max_kept = 1'000'000;
    if (std::exchange(cached_limit_, listing.limit()) != listing.limit() || kept_ > max_kept) {
      solutions_.clear();
      kept_ = 0;
    }
    const Term condition = terms::Substitution(game_.state, codec_.decode(vertex))(step.condition);
    auto& cache = solutions_[&step];
    auto entry = cache.find(condition);
    if (entry == cache.end()) {
      entry = cache.emplace(condition, lister_.list(condition, step.arguments, listing)).first;
      kept_ += 1 + entry->second.all.size();
    }
    if (!entry->second.is_complete) listing.mark_partial();
    for (const Values& values : entry->second.all) {
      bool fits = true;
      for (std::size_t i = 0; i < values.size(); ++i) {
        fits = assign(program_[step.arguments[i]->index], values[i]) && fits;
      }
      fits ? take(step, listing) : listing.mark_partial();
    }
  }

  const Game& game_;
  Budget& budget_;
  Packer codec_;
  terms::Program<Value> program_;
  SolutionLister lister_;
  Routine owner_;
  /// Gives the priority, or whether the state is a target.
  Routine ending_;
  /// Both are made when they are first needed, as most users need only one.
  std::optional<MovesByPlayer> steps_;
  std::optional<std::unique_ptr<graph::BatchSpace>> batches_;
  std::unordered_map<const Compiled*, terms::TermMap<Solutions>> solutions_;
  std::size_t kept_ = 0;
  std::size_t cached_limit_ = 0;
  std::vector<Value> next_;
  Packed key_;
  std::vector<std::int64_t> values_;
};

}  // namespace

std::unique_ptr<graph::Space> make_space(const Game& game, Budget& budget) {
  if (fits_machine_integers(game)) return std::make_unique<StateSpace<MachineCodec>>(game, budget);
  return std::make_unique<StateSpace<ExactCodec>>(game, budget);
}

}  // namespace haven::model
