#include "portfolio/portfolio.hpp"

#include <algorithm>
#include <map>

#include "base/log.hpp"
#include "base/text.hpp"
#include "portfolio/engine_table.hpp"
#include "portfolio/family.hpp"
#include "portfolio/graph_details.hpp"
#include "portfolio/race.hpp"
#include "portfolio/regions.hpp"
#include "portfolio/sizes.hpp"
#include "portfolio/vacuity.hpp"
#include "solvers/smt.hpp"

namespace haven::portfolio {
namespace {

std::string_view kind_of(const AnyGame& game) {
  return std::visit([](const auto& typed) { return typed.kind; }, game);
}

[[noreturn]] void refuse_engine(const std::string& name, std::string_view kind) {
  std::vector<std::string> fitting = {"auto"};
  for (const Engine& engine : engine_table()) {
    if (engine.kind == kind) fitting.emplace_back(engine.name);
  }
  const std::string hint = did_you_mean(name, fitting);
  throw InputError(fmt::format("there is no engine {} for games of the kind '{}'; {}", quote(name), kind,
                               hint.empty() ? "choose one of: " + join(fitting) : hint));
}

/// The engine's name, or "auto".
std::string wanted_engine(const Task& task) {
  if (task.purpose == Purpose::bdd) return "bdd";
  const bool needs_digits = task.purpose == Purpose::automaton &&
                            (task.game == nullptr || std::holds_alternative<model::Game>(*task.game));
  return needs_digits && task.options.engine == "auto" ? "learn-window" : task.options.engine;
}

/// A head start must leave the other engines most of the time limit.
double within_limit(const Task& task, double head_start) {
  constexpr double most_of_limit = 1.0 / 5;
  const auto limit = task.options.limits.seconds;
  return limit ? std::min(head_start, most_of_limit * *limit) : head_start;
}

/// With thousands of variables, Z3 and BDDs take seconds just to read a model, and nothing is instant.
/// So an engine that starts quickly goes first, for a time that grows with the model.
std::optional<Allotment> allotment_if_wide(const Task& task, const Engine& engine) {
  constexpr std::size_t many_variables = 1000;
  constexpr double head_start_per_variable = 5e-4;  // Less than the other engines need to get going.
  const auto* game = std::get_if<model::Game>(task.game);
  if (game == nullptr || game->state.size() < many_variables) return std::nullopt;
  if (engine.merit != Merit::quick_start) return Allotment{.share = engine.allotment(*task.game).share};
  return Allotment{.head_start =
                       within_limit(task, head_start_per_variable * static_cast<double>(game->state.size()))};
}

/// A shield is the better the more it allows. So on a model, the engines that give large sets go first, and
/// those that list a few states do not get to be quicker.
Allotment allotment_for(const Task& task, const Engine& engine) {
  constexpr double head_start = 3;
  const Allotment usual = engine.allotment(*task.game);
  if (task.purpose != Purpose::shield || engine.kind != model::Game::kind) {
    return allotment_if_wide(task, engine).value_or(usual);
  }
  if (engine.merit == Merit::large_sets_soon) return {.head_start = usual.head_start, .share = usual.share};
  if (engine.merit != Merit::large_sets) return {};
  return {.head_start = within_limit(task, head_start)};
}

Member member_for(const Task& task, const Engine& engine) {
  const auto run = [&](Budget& budget, Statistics& stats) {
    const solvers::SmtSession session;  // The engine and the checker start Z3 only once.
    const auto start = Clock::now();
    Answer answer = engine.solve(task, budget, stats);
    announce_answer(start, budget, stats);
    return conclude(task, std::move(answer), budget);
  };
  return {std::string(engine.name), run, allotment_for(task, engine)};
}

/// Small arrays are no trouble for the other engines. Pictures and headers for one size are made from their
/// proofs.
bool enters_sizes(const Task& task, const std::string& wanted) {
  constexpr std::size_t least_size = 10;
  const bool serves = task.purpose == Purpose::verdict || task.purpose == Purpose::strategy;
  if (wanted != sizes_engine)
    return wanted == "auto" && serves && task.family != nullptr && task.family->size >= least_size;
  if (task.family == nullptr) {
    throw InputError(
        "there is no engine 'sizes' for this game; it takes a model with a parameter that sizes its arrays");
  }
  if (!serves) {
    throw InputError(
        fmt::format("here the engine sizes works on all sizes at once, so give --free {0} and no -p {0}",
                    task.family->parameter));
  }
  return true;
}

std::vector<Member> members_for(const Task& task) {
  if (as_family(*task.game) != nullptr) return {family_member(task)};
  if (task.purpose == Purpose::regions) return {regions_member(task)};
  const Budget budget(task.options.limits);
  const std::string wanted = wanted_engine(task);
  std::vector<Member> members;
  if (enters_sizes(task, wanted)) members.push_back(sizes_member(*task.family, task.options));
  std::map<Objection (*)(const AnyGame&), Objection>
      objections;  // Engines share some, and they are not free.
  for (const Engine& engine : engine_table()) {
    if (engine.kind != kind_of(*task.game) || (wanted != "auto" && wanted != engine.name)) continue;
    const auto [known, is_new] = objections.try_emplace(engine.objection);
    if (is_new && wanted == "auto") known->second = engine.objection(*task.game);
    if (const Objection& objection = known->second) {
      log_step(budget, "{} stays out: {}", engine.name, *objection);
    } else {
      members.push_back(member_for(task, engine));
    }
  }
  if (members.empty()) refuse_engine(wanted, kind_of(*task.game));
  return members;
}

Result race_expanded(const Task& task) {
  require_fitting_details(task.game, task.options);
  return race(members_for(task), task.options);
}

/// A large size is tried without expanding its arrays: the longer, the less the other engines could do with
/// them, and all the time if they cannot be.
Result race_unexpanded(Task task) {
  constexpr double least_seconds = 1;
  constexpr double seconds_per_cell = 5e-4;
  constexpr double most_of_limit = 0.8;
  const auto start = Clock::now();
  const sizes::Family& family = *task.family;
  Options& options = task.options;
  require_fitting_details(task.game, options);
  if (!family.size && options.engine != "auto" && options.engine != sizes_engine) {
    throw InputError(
        "a free size needs the engine sizes; for other engines, 'haven sweep' tries value after value");
  }
  const auto race_alone = [&](const Options& limited) {
    return race({sizes_member(family, limited)}, limited);
  };
  const bool may_enter = !family.size || enters_sizes(task, wanted_engine(task));
  if (may_enter && (!family.size || options.engine == sizes_engine)) return race_alone(options);
  if (may_enter) {
    Options brief = options;
    brief.limits.seconds = least_seconds + (seconds_per_cell * static_cast<double>(family.size.value_or(0)));
    if (const auto limit = options.limits.seconds)
      brief.limits.seconds = std::min(*brief.limits.seconds, most_of_limit * *limit);
    if (Result result = race_alone(brief); result.winner) return result;
  }
  const auto discount_time = [&, limit = options.limits.seconds] {
    if (limit) options.limits.seconds = *limit - seconds_since(start);
  };
  try {
    discount_time();
    task.game = &task.expand(options.limits);
  } catch (const InputError&) {
    if (!may_enter) throw;
  } catch (const Stopped& stop) {
    Result unknown;
    unknown.reason = stop.what();
    return unknown;
  }
  discount_time();
  return task.game != nullptr ? race_expanded(task) : race_alone(options);
}

}  // namespace

Result run(const Task& task) {
  const auto start = Clock::now();
  Result result = task.game != nullptr ? race_expanded(task) : race_unexpanded(task);
  if (result.engine.empty()) result.engine = task.options.engine;
  if (result.winner == 0) {
    if (auto warning = vacuity_warning(task, seconds_since(start), race_expanded))
      result.warnings.push_back(std::move(*warning));
  }
  if (task.options.warn) std::ranges::for_each(result.warnings, task.options.warn);
  result.kind = task.game != nullptr ? kind_of(*task.game) : model::Game::kind;
  result.seconds = seconds_since(start);
  return result;
}

}  // namespace haven::portfolio
