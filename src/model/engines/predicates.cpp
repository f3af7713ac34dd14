#include "model/engines/predicates.hpp"

#include <algorithm>
#include <set>
#include <unordered_set>
#include <utility>

#include "terms/rewrite.hpp"

namespace haven::model {
namespace {

using terms::constant;
using terms::Op;

class Pool {
 public:
  Pool(const Game& game, Budget& budget) : game_(game), budget_(budget) {}

  /// Takes the conditions on the state that occur in `term`, and notes its constants.
  void mine(const Term& term) {
    for_each_node(term, [&](const Term& node) {
      if (is_comparison(node)) bounds_.insert({node->number, -node->number});
      if (!is_comparison(node) && terms::is_whole(node->number) && abs(node->number) > 1) {
        moduli_.insert(abs(node->number));
      }
      if (!is_comparison(node) && (node->op != Op::variable || node->sort != Sort::boolean)) return;
      const auto is_of_state = [&](const Term& variable) { return variable->index < game_.state.size(); };
      if (!std::ranges::all_of(variables_in(node), is_of_state)) return;
      add(node);
      if (node->op == Op::equal) add_bounds(left_side(node), node->number);
    });
  }

  void add_templates(std::size_t level) {
    constexpr long largest_mined_modulus = 64;
    std::erase_if(moduli_, [](const Number& modulus) { return modulus > largest_mined_modulus; });
    for (long size = 0; std::cmp_less_equal(size, level * level); ++size) bounds_.insert({size, -size});
    for (std::size_t modulus = 2; modulus <= level + 1; ++modulus) moduli_.insert(modulus);
    Terms forms;
    std::ranges::copy_if(game_.state, std::back_inserter(forms),
                         [](const Term& variable) { return variable->sort != Sort::boolean; });
    const std::size_t singles = forms.size();
    for (std::size_t i = 0; level > 1 && i < singles; ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        forms.insert(forms.end(), {forms[j] - forms[i], forms[j] + forms[i]});
      }
    }
    for (const Term& form : forms) {
      for (const Number& modulus : moduli_) {
        for (Number rest = 0; form->sort == Sort::integer && rest < modulus; rest += 1) {
          add(equal(remainder(form, modulus), constant(rest)));
        }
      }
      for (const Number& bound : bounds_) add_bounds(form, bound);
    }
  }

  Terms take() && { return std::move(all_); }

 private:
  void add_bounds(const Term& form, const Number& bound) {
    add(at_most(form, constant(bound)));
    add(below(form, constant(bound)));
  }

  void add(const Term& predicate) {
    budget_.poll(64);
    if (!predicate->operands.empty() || predicate->op == Op::variable) {
      if (!seen_.contains(!predicate) && seen_.insert(predicate).second) all_.push_back(predicate);
    }
  }

  const Game& game_;
  Budget& budget_;
  Terms all_;
  std::unordered_set<Term, terms::TermHash> seen_;
  std::set<Number> bounds_;
  std::set<Number> moduli_;
};

}  // namespace

Terms predicates(const Game& game, const Term& guide, std::size_t level, Budget& budget) {
  Pool pool(game, budget);
  for (const Term& variable : game.state) pool.mine(variable);
  for (const Term& term : {game.player1_moves, game.targets, guide, game.initial}) pool.mine(term);
  for (const Move& move : game.moves) {
    pool.mine(move.guard);
    for (const Term& value : move.next) pool.mine(value);
  }
  if (level > 0) pool.add_templates(level);
  return std::move(pool).take();
}

}  // namespace haven::model
