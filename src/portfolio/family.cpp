#include "portfolio/family.hpp"

#include "base/log.hpp"
#include "model/engines/family_solver.hpp"
#include "model/engines/fixpoint.hpp"
#include "model/notation.hpp"
#include "model/strategy/range_warning.hpp"
#include "portfolio/proof.hpp"
#include "solvers/smt.hpp"
#include "terms/smtlib.hpp"

namespace haven::portfolio {
namespace {

/// Of the time limit, for each of the two tries that come first.
constexpr double polyhedra_share = 0.15;

void require_fitting(const Options& options) {
  if (options.engine != "auto" && options.engine != "polyhedra" && options.engine != "smt-fixpoint") {
    throw InputError(
        "free parameters need the engine polyhedra or smt-fixpoint; for other engines, 'haven sweep' tries "
        "value after value");
  }
  if (options.validate) throw InputError("validation needs a value for each parameter");
}

/// The cases so far: as the engine has them, and as they were read back and checked.
class Findings {
 public:
  Findings(const Task& task, Budget& budget)
      : task_(task),
        game_(std::get<model::Game>(*task.game)),
        budget_(budget),
        conditions_(conditions_of(game_, {})) {}

  /// All cases but the last have been here before.
  void accept(const model::Cases& cases) {
    const model::Case newest = task_.options.check ? checked(cases.back()) : cases.back();
    model::Cases all = read_;
    all.resize(cases.size() - 1);
    all.push_back(newest);
    conditions_ = plain_conditions(game_, all, budget_);
    read_ = std::move(all);
    written_ = cases;
    if (logs_steps(budget_)) {
      log_step(budget_, "player {} wins when {}", newest.certificate.winner,
               formula_text(game_, newest.when));
    }
    if (newest.certificate.winner != 0 || !warnings_.empty() || !ranges_can_stop_player1(game_)) return;
    const model::Game part = restricted(game_, newest.when);
    if (auto warning = range_warning(part, proved_states(part, newest.certificate, budget_), budget_))
      warnings_.push_back(std::move(*warning));
  }

  /// Without any case, as when the assumptions allow no value, the conditions have not been looked at yet.
  void finish() {
    if (read_.empty()) conditions_ = plain_conditions(game_, {}, budget_);
  }

  [[nodiscard]] const terms::Term& undecided() const { return conditions_.undecided; }

  /// `reason` is why the search ended, if it did not finish.
  [[nodiscard]] Result result(const std::string& reason) const {
    Result result;
    const auto& [wins, undecided] = conditions_;
    if (!is_false(undecided)) {
      result.reason =
          reason.empty() ? "its cases do not cover all values, which is a fault in haven" : reason;
    } else if (is_false(wins[0]) || is_false(wins[1])) {
      result.winner = is_false(wins[1]) ? 0 : 1;
    } else {
      result.reason = "the winner depends on the parameters";
    }
    const auto names = model::names_of(game_);
    result.conditions = {to_smtlib(wins[0], names), to_smtlib(wins[1], names), to_smtlib(undecided, names)};
    result.checked = task_.options.check;
    result.explanation = explain(game_, conditions_);
    result.warnings = warnings_;
    if (task_.options.certificate) result.certificate = write_certificate(game_, written_);
    return result;
  }

 private:
  model::Case checked(const model::Case& one) {
    const std::string text = write_certificate(game_, model::Cases{one});
    model::Case read = std::get<model::Cases>(read_back(*task_.game, text, budget_)).at(0);
    require_no_flaw(find_flaw(game_, read, budget_));
    return read;
  }

  const Task& task_;
  const model::Game& game_;
  Budget& budget_;
  model::Cases written_;
  model::Cases read_;
  model::Conditions conditions_;
  std::vector<std::string> warnings_;
};

Result solve_family(const Task& task, const Log& log, Statistics& stats) {
  // Z3 is stopped only between slices of its work, so some time is kept back to finish in.
  constexpr double most_kept_back = 0.5;
  constexpr double share_kept_back = 0.1;
  const auto& game = std::get<model::Game>(*task.game);
  const Options& options = task.options;
  const solvers::SmtSession session;
  Limits limits = options.limits;
  const double seconds = limits.seconds.value_or(seconds_for_free_parameters);
  limits.seconds = seconds - std::min(most_kept_back, share_kept_back * seconds);
  limits.log = log;
  Budget budget(limits);
  Findings findings(task, budget);
  if (options.progress) {
    budget.on_tick([&] { options.progress("undecided: " + formula_text(game, findings.undecided())); });
  }
  std::string reason;
  std::string engine = options.engine == "auto" ? "polyhedra" : options.engine;
  const auto accept = [&](const model::Cases& cases) { findings.accept(cases); };
  try {
    const auto turn = options.engine == "auto" && has_fixpoint(game)
                          ? std::optional(polyhedra_share * seconds)
                          : std::nullopt;
    if (engine != "polyhedra" || !solve_family_with_polyhedra(game, turn, accept, budget, stats)) {
      engine = "smt-fixpoint";
      log_step(budget, "running smt-fixpoint, which also decides a part of the values");
      model::solve_family(game, turn.value_or(0), accept, budget, stats);
    }
    findings.finish();
  } catch (const std::bad_alloc&) {
    reason = Stopped(Limit::memory).what();
  } catch (const std::runtime_error& error) {  // Stopped, GaveUp, or a term that grew too deep
    reason = error.what();
  }
  Result result = findings.result(reason);
  result.engine = engine;
  return result;
}

}  // namespace

const model::Game* as_family(const AnyGame& game) {
  const auto* model = std::get_if<model::Game>(&game);
  return model != nullptr && !model->parameters.empty() ? model : nullptr;
}

Member family_member(const Task& task) {
  if (task.purpose != Purpose::verdict) throw InputError("this needs a value for each parameter");
  require_fitting(task.options);
  const auto run = [&task](Budget& budget, Statistics& stats) {
    return solve_family(task, budget.log(), stats);
  };
  return {"free parameters", run, {.stays_in_process = true}};
}

model::Conditions plain_conditions(const model::Game& game, const model::Cases& cases, Budget& budget) {
  model::Conditions conditions = conditions_of(game, cases);
  for (terms::Term* condition : {&conditions.wins.front(), &conditions.wins.back(), &conditions.undecided}) {
    const terms::Term shorter = shortened(game, *condition, budget);
    if (says_the_same(game, *condition, shorter, budget)) *condition = shorter;
  }
  return conditions;
}

}  // namespace haven::portfolio
