#include "portfolio/family.hpp"

#include "model/engines/fixpoint.hpp"
#include "model/notation.hpp"
#include "model/proof/family.hpp"
#include "solvers/smt.hpp"
#include "terms/smtlib.hpp"

namespace haven::portfolio {
namespace {

/// The search for a threshold may never end, and what it has found is worth having.
constexpr double default_seconds = 15;

void require_fitting(const model::Game& game, const Options& options) {
  if (!has_fixpoint(game)) {
    throw InputError(
        "free parameters need safety, reachability, Büchi or co-Büchi; 'haven sweep' tries value after "
        "value");
  }
  if (options.engine != "auto" && options.engine != "smt-fixpoint") {
    throw InputError(
        "free parameters need the engine smt-fixpoint; for other engines, 'haven sweep' tries value after "
        "value");
  }
  if (options.validate) throw InputError("validation needs a value for each parameter");
}

}  // namespace

const model::Game* as_family(const AnyGame& game) {
  const auto* model = std::get_if<model::Game>(&game);
  return model != nullptr && !model->parameters.empty() ? model : nullptr;
}

Result solve_family(const model::Game& game, const Options& options) {
  require_fitting(game, options);
  const solvers::SmtSession session;
  Limits limits = options.limits;
  // Z3 is stopped between slices of its work, so some time is kept back to finish in.
  const double seconds = limits.seconds.value_or(default_seconds);
  limits.seconds = seconds - std::min(0.5, seconds / 10);
  Budget budget(limits);
  Statistics stats;
  Result result;
  model::Cases proved;
  model::Conditions conditions = {{terms::truth(false), terms::truth(false)}, game.assumed};
  if (options.progress) {
    budget.on_tick(
        [&] { options.progress("undecided: " + model::formula_text(game, conditions.undecided)); });
  }
  const auto accept = [&](const model::Cases& cases) {
    if (const auto flaw = options.check ? find_flaw(game, cases.back(), budget) : std::nullopt) {
      throw GaveUp("a certificate failed the check, which is a fault in haven: " + *flaw);
    }
    conditions = conditions_of(game, cases, budget);
    proved = cases;
  };
  try {
    model::solve_family(game, accept, budget, stats);
    conditions.undecided = terms::truth(false);
    result.reason = "the winner depends on the parameters";
  } catch (const std::bad_alloc&) {
    result.reason = Stopped(Limit::memory).what();
  } catch (const std::runtime_error& reason) {  // Stopped, GaveUp, or a term that grew too deep
    result.reason = reason.what();
  }
  if (is_false(conditions.undecided) && (is_false(conditions.wins[0]) || is_false(conditions.wins[1]))) {
    result.winner = is_false(conditions.wins[1]) ? 0 : 1;
    result.reason.clear();
  }
  const auto names = model::names_of(game);
  result.conditions = {to_smtlib(conditions.wins[0], names), to_smtlib(conditions.wins[1], names),
                       to_smtlib(conditions.undecided, names)};
  result.engine = "smt-fixpoint";
  result.checked = options.check;
  result.stats = stats.counters();
  result.explanation = explain(game, conditions);
  if (options.certificate) result.certificate = write_certificate(game, proved);
  return result;
}

}  // namespace haven::portfolio
