// A move's statements are executed symbolically. The store starts with each variable standing for itself, so
// at the end it holds each new value as a term over the old state and the arguments. Both sides of a branch
// are executed from the same store, and each entry that either changed becomes an if-then-else. A
// primed assignment goes to an entry of its own, which no expression reads.
#include "language/expansion/moves.hpp"

#include <map>
#include <ranges>
#include <utility>

#include "language/expansion/quotation.hpp"
#include "terms/bounds.hpp"

namespace haven::language {
namespace {

using terms::Term;
using terms::Terms;

class Executor {
 public:
  explicit Executor(Expander& expander) : expander_(expander), store_(expander.environment().store) {}

  void run(const typed::Block& block) {
    for (const typed::Statement& statement : block) {
      try {
        std::visit([this](const auto& action) { execute(action); }, statement.action);
      } catch (const terms::TooDeep& error) {
        expander_.fail(statement.token, error.what());
      }
    }
  }

  /// Lets the primed assignments take effect.
  void finish() {
    for (const auto& [index, value] : primed_) store_[index] = value;
  }

 private:
  /// Values of some of the entries, by index.
  using Entries = std::map<std::size_t, Term>;

  /// The primed entries follow those of the store.
  Term& entry(std::size_t index) {
    if (index < store_.size()) return store_[index];
    index -= store_.size();
    return primed_.try_emplace(index, store_[index]).first->second;
  }

  void execute(const typed::Fault& fault) { expander_.report(fault); }

  void execute(const typed::Binding& binding) {
    expander_.environment().bind(binding.slot, expander_.value(binding.value));
  }

  void execute(const typed::Loop& loop) {
    expander_.for_each(loop.ranges, [&] { run(loop.body); });
  }

  void execute(const typed::Assignment& assignment) {
    using Kind = typed::Assignment::Kind;
    Term value = expander_.as(assignment.target.type, assignment.value);
    if (assignment.kind == Kind::subtract) value = -1 * value;
    for (const auto& [variable, is_meant] : expander_.entries(assignment.target)) {
      const std::size_t index = variable + (assignment.is_primed ? store_.size() : 0);
      if (assignment.kind != Kind::set && is_true(is_meant)) {
        remember(index);
        store_.add_to(index, value);
        continue;
      }
      const Term& old = entry(index);
      write(index, choose(is_meant, assignment.kind == Kind::set ? value : old + value, old));
    }
  }

  void execute(const typed::Branch& branch) {
    const Term test = expander_.condition(branch.condition);
    if (is_true(test) || is_false(test)) return run(is_true(test) ? branch.then : branch.otherwise);
    Entries then = try_out(test, branch.then);
    const Entries otherwise = try_out(!test, branch.otherwise);
    for (const std::size_t index : std::views::keys(otherwise)) then.try_emplace(index, entry(index));
    for (const auto& [index, value] : then) {
      const auto other = otherwise.find(index);
      write(index, choose(test, value, other == otherwise.end() ? entry(index) : other->second));
    }
  }

  /// Gives the entries that `block` changes, and leaves the store as it was.
  Entries try_out(const Term& fact, const typed::Block& block) {
    Entries changed = std::exchange(overwritten_, {});
    expander_.assuming(fact, [&] { run(block); });
    changed.swap(overwritten_);
    for (auto& [index, value] : changed) std::swap(value, entry(index));
    return changed;
  }

  void write(std::size_t index, Term value) {
    remember(index);
    entry(index) = std::move(value);
  }

  /// Before a change to this entry.
  void remember(std::size_t index) {
    constexpr std::size_t work_per_write = 32;
    expander_.budget().poll(work_per_write);
    if (!overwritten_.contains(index)) overwritten_.emplace(index, entry(index));
  }

  Expander& expander_;
  Store& store_;
  /// By the index of the variable.
  Entries primed_;
  /// What the entries that the innermost branch has changed held at its start.
  Entries overwritten_;
};

/// Adds a check for each bound of a changed variable's range, unless intervals show that it holds.
void add_range_checks(model::Move& move, const Terms& facts, const VariableTable& variables,
                      const model::Game& game) {
  std::optional<terms::Bounds> bounds;
  for (std::size_t index = 0; index < game.state.size(); ++index) {
    const Term& variable = game.state[index];
    if (move.next[index] == variable) continue;
    for (const Term& bound : conjuncts(variables.in_range(variable->index, move.next[index]))) {
      if (!bounds) bounds.emplace(all_of(facts));
      const auto highest = bound->op == terms::Op::at_most ? bounds->of(left_side(bound)).high : std::nullopt;
      if (!highest || *highest > bound->number) move.range_checks.push_back({variable, bound});
    }
  }
}

}  // namespace

model::Move expand_move(const typed::Move& written, Expander& expander, VariableTable& variables,
                        const model::Game& game) {
  // A move lists the new value of every state variable, which is far cheaper than expanding an expression.
  constexpr std::size_t variables_per_step = 8;
  expander.charge(written.name, 1 + (game.state.size() / variables_per_step));
  model::Move move = {std::string(written.name.text), written.player, {}, {}, {}};
  Environment& environment = expander.environment();
  Terms& facts = environment.facts;
  const std::size_t facts_before = facts.size();
  facts.push_back(owned_by(game, written.player));
  for (const typed::VariableDeclaration& declaration : written.arguments) {
    std::ranges::copy(variables.declare(declaration), std::back_inserter(move.arguments));
  }
  if (written.guard) {
    move.when = expander.condition(*written.guard);
    facts.push_back(move.when);
    move.when_text = quotation(written.guard->text);
  }
  if (!is_false(facts.back())) {
    Executor executor(expander);
    executor.run(written.body);
    executor.finish();
  }
  for (const Term& variable : game.state) {
    move.next.push_back(std::exchange(environment.store[variable->index], variable));
  }
  add_range_checks(move, facts, variables, game);

  Terms conditions(facts.begin() + static_cast<std::ptrdiff_t>(facts_before), facts.end());
  move.written_guard = all_of(conditions);
  for (const model::RangeCheck& check : move.range_checks) conditions.push_back(check.holds);
  move.guard = all_of(conditions);
  facts.resize(facts_before);
  return move;
}

}  // namespace haven::language
