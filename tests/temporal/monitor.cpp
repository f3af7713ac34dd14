#include "temporal/monitor.hpp"

#include <map>

#include "support/ltl.hpp"
#include "support/seeds.hpp"
#include "terms/bounds.hpp"
#include "terms/evaluate.hpp"

namespace haven::test {
namespace {

using temporal::Formula;
using temporal::OnViolation;

constexpr unsigned atom_count = 3;

Formula atom(unsigned index) { return Formula(terms::variable(index, terms::Sort::boolean)); }

Formula formula_of(const Ltl& written) {
  if (written.op == Ltl::Op::atom) return atom(written.number);
  const Formula first = formula_of(written.operands.front());
  const Formula last = written.operands.size() == 1 ? first : formula_of(written.operands.back());
  switch (written.op) {
    case Ltl::Op::negation: return !first;
    case Ltl::Op::next: return next(first);
    case Ltl::Op::always: return always(first);
    case Ltl::Op::eventually: return eventually(first);
    case Ltl::Op::within: return eventually_within(written.number, first);
    case Ltl::Op::conjunction: return first & last;
    case Ltl::Op::disjunction: return first | last;
    case Ltl::Op::equivalence: return (first & last) | ((!first) & (!last));
    case Ltl::Op::until: return until(first, last);
    case Ltl::Op::weak_until: return weak_until(first, last);
    default: return release(first, last);
  }
}

temporal::Monitor monitor_of(const Formula& formula, OnViolation on_violation, unsigned atoms = atom_count) {
  Budget budget;
  return monitor_for(
      formula, on_violation,
      [&](const std::string&, terms::Sort sort) { return terms::variable(atoms++, sort); }, budget);
}

struct Run {
  bool accepts = false;
  bool saw_violation = false;
  bool saw_fulfilment = false;
  bool stayed_in_range = true;
};

Run run_on(const temporal::Monitor& monitor, OnViolation on_violation, const Lasso& lasso) {
  Run run;
  terms::Values values(atom_count + monitor.registers.size());
  std::map<std::pair<std::size_t, terms::Values>, std::size_t> seen;
  terms::Values priorities;
  for (std::size_t place = 0;; place = lasso.after(place)) {
    for (unsigned index = 0; index < atom_count; ++index)
      values[index] = (lasso.letters[place] >> index) & 1U;
    if (const auto [entry, is_new] = seen.try_emplace({place, values}, priorities.size()); !is_new) {
      run.accepts = std::ranges::max(std::span(priorities).subspan(entry->second)).get_num() % 2 == 0;
      return run;
    }
    const terms::Values before = values;
    terms::Evaluator value(before);
    run.saw_violation = run.saw_violation || value.holds(monitor.violated);
    run.saw_fulfilment = run.saw_fulfilment || value.holds(monitor.fulfilled);
    if (run.saw_violation && on_violation == OnViolation::stops) return run;
    priorities.push_back(value(monitor.priority));
    for (const temporal::Register& one : monitor.registers) {
      const terms::Number& next = values[one.variable->index] = value(one.next);
      run.stayed_in_range = run.stayed_in_range && next >= 0 && next <= one.high;
    }
  }
}

TEST_CASE("monitors agree with the definitions of LTL on random lassos") {
  constexpr unsigned formulas_per_seed = 2;
  const auto [first, end] = tested_seeds();
  unsigned refused = 0;
  for (unsigned seed = formulas_per_seed * first; seed < formulas_per_seed * end; ++seed) {
    Random random(seed);
    const Ltl written = random_ltl(random, atom_count, 2 + (seed % 13));
    INFO("seed " << seed << ": " << issy_text(written, {"a", "b", "c"}));
    const Formula formula = formula_of(written);
    const auto on_violation = seed % 2 == 0 ? OnViolation::goes_on : OnViolation::stops;
    temporal::Monitor monitor;
    try {
      monitor = monitor_of(formula, on_violation);
    } catch (const temporal::TooLarge&) {
      ++refused;
      continue;
    }
    // The few large monitors would take most of the time.
    for (int tries = monitor.registers.size() > 40 ? 1 : 12; tries > 0; --tries) {
      const Lasso lasso = random_lasso(random, atom_count);
      const bool holds = holds_on(written, lasso);
      const Run run = run_on(monitor, on_violation, lasso);
      const bool is_sound = !(holds ? run.saw_violation : run.saw_fulfilment);
      const bool is_complete = holds ? run.saw_fulfilment || !formula->classes.guarantee
                                     : run.saw_violation || !formula->classes.safety;
      REQUIRE(std::tuple(run.accepts, is_sound, is_complete, run.stayed_in_range) ==
              std::tuple(holds, true, true, true));
    }
  }
  CHECK(refused <= (end - first) / 100);
}

TEST_CASE("common shapes of formula get small monitors") {
  constexpr unsigned clients = 8;
  constexpr unsigned atoms = 3 * clients;
  temporal::Formulas responses;
  temporal::Formulas fairness;
  temporal::Formulas deadlines;
  for (unsigned client = 0; client < clients; ++client) {
    responses.push_back(always((!atom(client)) | eventually(atom(clients + client))));
    deadlines.push_back(always((!atom(client)) | eventually_within(1'000'000, atom(clients + client))));
    fairness.push_back(always(eventually(atom((2 * clients) + client))));
  }
  const auto shape_of = [&](const Formula& formula) {
    const temporal::Monitor monitor = monitor_of(formula, OnViolation::stops, atoms);
    return std::pair(monitor.registers.size(),
                     terms::Bounds({}).of(monitor.priority).count().value_or(0).get_d());
  };
  CHECK(shape_of(always(atom(0))) == std::pair<std::size_t, double>(0, 1));
  CHECK(shape_of(always(eventually(atom(0)))) == std::pair<std::size_t, double>(0, 2));
  CHECK(shape_of(all_of(deadlines)) == std::pair<std::size_t, double>(clients, 1));
  CHECK(shape_of(all_of(responses)) == std::pair<std::size_t, double>(clients + 1, 2));
  CHECK(shape_of((!all_of(fairness)) | all_of(responses)) == std::pair<std::size_t, double>(clients + 2, 3));
}

TEST_CASE("a formula whose monitor would be huge is refused") {
  temporal::Formulas pairs;
  for (unsigned pair = 0; pair < 24; ++pair)
    pairs.push_back((!always(eventually(atom(2 * pair)))) | always(eventually(atom((2 * pair) + 1))));
  CHECK_THROWS_AS(monitor_of(all_of(pairs), OnViolation::stops, 48), temporal::TooLarge);
  CHECK_THROWS_AS(monitor_of(eventually_within(1'000'000, next(atom(0))), OnViolation::stops),
                  temporal::TooLarge);
}

}  // namespace
}  // namespace haven::test
