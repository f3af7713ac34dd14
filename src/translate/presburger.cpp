#include "translate/presburger.hpp"

#include <fmt/core.h>

#include <map>

#include "automata/minimise.hpp"
#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "automata/subsets.hpp"
#include "terms/bounds.hpp"

namespace haven::translate {
namespace {

using automata::Dfa;
using automata::Letter;
using automata::State;
using terms::Op;
using terms::Term;
using terms::Terms;

class Compiler {
 public:
  Compiler(Terms tracks, std::uint32_t first_free, Budget& budget)
      : tracks_(std::move(tracks)), first_free_(first_free), budget_(budget) {
    if (tracks_.size() > max_tracks) {
      throw GaveUp(fmt::format("as digits, a formula needs more than {} numbers at once", max_tracks));
    }
    letters_ = std::size_t{1} << tracks_.size();
  }

  Dfa exists(Terms bound, const Term& formula) {
    const Terms used = variables_in(formula);
    std::erase_if(bound, [&](const Term& variable) { return std::ranges::count(used, variable) == 0; });
    if (bound.empty()) return compile(formula);
    const Term variable = bound.back();
    bound.pop_back();
    const auto with = [&](const Term& value) {
      return terms::Substitution({variable}, Terms{value})(formula);
    };
    if (variable->sort == terms::Sort::boolean) {
      return exists(bound, with(terms::truth(false)) | with(terms::truth(true)));
    }
    // The new track has a natural number, from which the variable's value is counted up or down.
    const auto low = terms::Bounds(formula).of(variable).low;
    const Term shifted =
        low ? with(variable + terms::constant(*low)) : formula | with(terms::constant(-1) - variable);
    Terms wider = tracks_;
    wider.push_back(variable);
    return drop_last_track(Compiler(std::move(wider), first_free_, budget_).exists(bound, shifted));
  }

 private:
  const Dfa& compile(const Term& formula) {
    if (const auto known = known_.find(formula); known != known_.end()) return known->second;
    return known_.emplace(formula, build(formula)).first->second;
  }

  Dfa build(const Term& formula) {
    const Terms& operands = formula->operands;
    if (formula->op == Op::negation) return complement(compile(operands[0]), budget_);
    if (formula->op == Op::choice) {
      return compile((operands[0] & operands[1]) | ((!operands[0]) & operands[2]));
    }
    if (is_comparison(formula)) return compare(formula);
    const bool needs_all = formula->op == Op::conjunction;
    Dfa result = needs_all ? automata::all_words(letters_) : Dfa(letters_);
    for (const Term& operand : operands) {
      if (needs_all && is_empty(result)) break;
      result =
          needs_all ? intersect(result, compile(operand), budget_) : unite(result, compile(operand), budget_);
    }
    return result;
  }

  Dfa compare(const Term& comparison) {
    std::optional<Term> choice;
    for_each_node(comparison, [&](const Term& node) {
      if (node->op == Op::choice) choice = node;
    });
    if (choice) {
      const Terms& parts = (*choice)->operands;
      const auto with = [&](const Term& branch) {
        return terms::Substitution({*choice}, Terms{branch})(comparison);
      };
      return compile(choose(parts[0], with(parts[1]), with(parts[2])));
    }
    Terms variables = tracks_;
    const terms::Purified pure = purify(comparison, variables, first_free_);
    if (pure.meanings.empty()) return linear(comparison);
    const Terms quotients(variables.begin() + static_cast<std::ptrdiff_t>(tracks_.size()), variables.end());
    return Compiler(tracks_, first_free_ + static_cast<std::uint32_t>(quotients.size()), budget_)
        .exists(quotients, pure.term & pure.definitions);
  }

  /// A state is the bound that the digits still to come must meet. Weights are whole, and `<` does not occur.
  Dfa linear(const Term& comparison) {
    std::vector<mpz_class> sums(letters_, 0);
    for (std::size_t i = 0; i < comparison->operands.size(); ++i) {
      const auto track = std::ranges::find(tracks_, comparison->operands[i]) - tracks_.begin();
      for (Letter column = 0; column < letters_; ++column) {
        if (((column >> track) & 1U) != 0) sums[column] += comparison->weights[i].get_num();
      }
    }
    const bool is_equation = comparison->op == Op::equal;
    Dfa dfa(letters_);
    std::vector<mpz_class> bounds = {comparison->number.get_num()};
    std::map<mpz_class, State> states = {{bounds[0], 0}};
    for (State state = 0; state < bounds.size(); ++state) {
      budget_.poll(32 * letters_);
      dfa.set_accepting(state, is_equation ? bounds[state] == 0 : bounds[state] >= 0);
      for (Letter column = 0; column < letters_; ++column) {
        const mpz_class rest = bounds[state] - sums[column];
        if (is_equation && rest % 2 != 0) continue;
        const auto [entry, is_new] = states.try_emplace(rest >> 1, static_cast<State>(bounds.size()));
        if (is_new) {
          bounds.push_back(entry->first);
          dfa.add_state();
        }
        dfa.set_next(state, column, entry->second);
      }
    }
    return minimise(dfa, budget_);
  }

  /// The dropped number may be longer than all others, so a state accepts if more of its digits would do.
  Dfa drop_last_track(const Dfa& wide) {
    std::vector<bool> accepting(wide.size());
    std::vector<automata::NfaArc> arcs;
    for (State state = 0; state < wide.size(); ++state) {
      budget_.poll(letters_);
      accepting[state] = wide.accepting(state);
      for (Letter column = 0; column < 2 * letters_; ++column) {
        const State target = wide.next(state, column);
        if (target != automata::sink) arcs.push_back({state, static_cast<Letter>(column % letters_), target});
      }
    }
    for (std::vector<bool> before; before != accepting; budget_.poll(arcs.size())) {
      before = accepting;
      for (const auto& [source, column, target] : arcs) {
        if (column == 0 && accepting[target]) accepting[source] = true;
      }
    }
    return minimise(determinise(automata::Nfa(letters_, std::move(accepting), std::move(arcs)), budget_),
                    budget_);
  }

  Terms tracks_;
  std::size_t letters_ = 0;
  std::uint32_t first_free_;
  Budget& budget_;
  terms::TermMap<Dfa> known_;
};

}  // namespace

Dfa automaton_of(const Term& formula, const Terms& tracks, const Terms& bound, std::uint32_t first_free,
                 Budget& budget) {
  return Compiler(tracks, first_free, budget).exists(bound, formula);
}

}  // namespace haven::translate
