#include "portfolio/sizes.hpp"

#include "base/log.hpp"
#include "base/text.hpp"
#include "model/notation.hpp"
#include "model/proof/family.hpp"
#include "portfolio/family.hpp"
#include "portfolio/proof.hpp"
#include "sizes/engines/solver.hpp"
#include "sizes/engines/validation.hpp"
#include "sizes/strategy/explain.hpp"
#include "sizes/strategy/strategy.hpp"
#include "terms/evaluate.hpp"
#include "terms/smtlib.hpp"

namespace haven::portfolio {
namespace {

using sizes::SizeSet;

/// The conditions on the size, and a model with just that variable, to print them by.
struct SizeConditions {
  SizeConditions(const sizes::Game& game, const std::array<SizeSet, 2>& won) {
    const terms::Term size = add_variable(names, {game.parameter}, terms::Sort::integer);
    names.state = {size};
    const auto condition = [&](const SizeSet& set) { return set.condition(size, game.sizes); };
    conditions = {{condition(won[0]), condition(won[1])}, condition(game.sizes - won[0] - won[1])};
  }

  model::Game names;
  model::Conditions conditions;
};

void add_conditions(const sizes::Game& game, const std::array<SizeSet, 2>& won, Result& result) {
  const SizeConditions said(game, won);
  const auto& [wins, undecided] = said.conditions;
  const std::vector names = {game.parameter};
  result.conditions = {to_smtlib(wins[0], names), to_smtlib(wins[1], names), to_smtlib(undecided, names)};
  result.explanation = explain(said.names, said.conditions);
  if (!is_false(undecided)) {
    result.reason = Stopped(Limit::time).what();
  } else if (is_false(wins[0]) || is_false(wins[1])) {
    result.winner = is_false(wins[1]) ? 0 : 1;
  } else {
    result.reason = "the winner depends on the parameters";
  }
}

Result conclude_sizes(const sizes::Family& family, SizedProof proof, const Options& options, Budget& budget) {
  budget.extend_turn();
  const auto start = Clock::now();
  const sizes::Game& game = *proof.game;
  if (family.size)
    proof.winner = sizes_won(game, proof.certificate, budget)[0].contains(*family.size) ? 0 : 1;
  const std::string text = write_certificate(game, proof.certificate, proof.winner);
  if (options.check) {
    sizes::Family translated = family;
    translated.translate = [&](Budget& /*budget*/) { return proof.game; };
    const std::optional<SizedProof> read = read_sized_proof(&translated, text, "<certificate>", budget);
    if (!read) throw GaveUp("its certificate cannot be read back");
    if (const CheckResult verdict = judge(family, *read, budget); !verdict.valid)
      require_no_flaw(verdict.flaw);
    proof.certificate = read->certificate;
    log_step(budget, "checked {} bytes of certificate in {:.3f} s", text.size(), seconds_since(start));
  }
  const std::array<SizeSet, 2> won = sizes_won(game, proof.certificate, budget);
  Result result;
  result.checked = options.check;
  result.winner = proof.winner;
  if (!family.size) add_conditions(game, won, result);
  for (const graph::Player player : {0, 1}) {
    const SizeSet& sizes = won.at(static_cast<std::size_t>(player));
    if (!options.explain || !sizes.has(family.size)) continue;
    if (family.size && !sizes.is_finite()) {
      const SizeConditions said(game, won);
      const terms::Term& when = said.conditions.wins.at(static_cast<std::size_t>(player));
      result.explanation += fmt::format("The proof holds for every size that the game allows{}.\n",
                                        is_true(when) ? "" : " where " + formula_text(said.names, when));
    }
    result.explanation += explain(game, proof.certificate, player, sizes, budget);
  }
  if (auto warning = won[0].has(family.size) ? range_warning(game, proof.certificate, budget) : std::nullopt)
    result.warnings.push_back(std::move(*warning));
  if (const SizeSet idle = game.sizes - SizeSet::of(game.words.initial, budget); idle.has(family.size)) {
    result.warnings.push_back(
        fmt::format("for {} = {} there is no initial state, so player 0 wins by default", game.parameter,
                    family.size.value_or(idle.first().value_or(0))));
  }
  if (options.validate) {
    result.validation = validate(family, game, proof.certificate,
                                 budget.vertices().value_or(default_validated_vertices), budget);
  }
  if (options.certificate) result.certificate = text;
  return result;
}

std::shared_ptr<const sizes::Game> translation_of(const sizes::Family& family, Budget& budget) {
  try {
    auto game = family.translate(budget);
    if (family.size && !game->sizes.contains(*family.size))
      throw GaveUp("the size is not one that its words stand for");
    return game;
  } catch (const InputError& misfit) {
    throw GaveUp(std::string(split(misfit.what(), '\n').front()));
  }
}

}  // namespace

std::optional<SizedProof> read_sized_proof(const sizes::Family* family, std::string_view text,
                                           const std::string& name, Budget& budget) {
  TextStream stream(open_memory(text), name);
  // Other certificates can be too large to parse twice.
  const bool is_free = family != nullptr && !family->size;
  if (!is_free && stream.peek().find("\"sizes\"") == std::string_view::npos) return std::nullopt;
  const Source source(stream, CertificateReader::max_megabytes, budget);
  const CertificateReader reader(source, budget);
  if (!reader.root().has("via") || reader.root().at("via").text() != "sizes") {
    if (is_free) throw ForeignCertificate("it is not for every size");
    return std::nullopt;
  }
  if (family == nullptr) throw ForeignCertificate("it is for a model with a parameter that sizes its arrays");
  try {
    const auto game = translation_of(*family, budget);
    const bool has_winner = !is_free && !reader.root().at("winner").is_null();
    return SizedProof{game, read_certificate(*game, reader, budget),
                      has_winner ? std::optional(reader.winner()) : std::nullopt};
  } catch (const GaveUp& misfit) {
    throw ForeignCertificate(misfit.what());
  }
}

CheckResult judge(const sizes::Family& family, const SizedProof& proof, Budget& budget) {
  const sizes::Game& game = *proof.game;
  if (auto flaw = find_flaw(game, proof.certificate, budget))
    return {false, proof.winner.value_or(0), std::move(*flaw)};
  const std::array<SizeSet, 2> won = sizes_won(game, proof.certificate, budget);
  if (!family.size) {
    const SizeConditions said(game, won);
    return {true, 0, "", explain(said.names, said.conditions)};
  }
  const int winner = proof.winner.value_or(won[0].contains(*family.size) ? 0 : 1);
  if (won.at(static_cast<std::size_t>(winner)).contains(*family.size)) return {true, winner, ""};
  return {false, winner,
          fmt::format("no case shows that player {} wins for {} = {}", winner, game.parameter, *family.size)};
}

Member sizes_member(const sizes::Family& family, const Options& options) {
  const auto run = [&](Budget& budget, Statistics& stats) {
    // With the size free, what has been found is worth having, so the search stops in time to check that.
    constexpr double share_for_search = 0.75;
    const double seconds =
        family.size ? std::numeric_limits<double>::max() / 4
                    : share_for_search * options.limits.seconds.value_or(seconds_for_free_parameters);
    const auto start = Clock::now();
    const auto game = translation_of(family, budget);
    sizes::Certificate certificate = solve(*game, family.size, seconds, budget, stats);
    announce_answer(start, budget, stats);
    return conclude_sizes(family, {game, std::move(certificate), std::nullopt}, options, budget);
  };
  // Most games that it decides at all, it decides at once, and one that does not fit it gives up at once.
  constexpr double head_start = 0.15;
  constexpr double weight = 8;
  return {std::string(sizes_engine),
          run,
          {.head_start = head_start, .stays_in_process = !family.size, .weight = weight}};
}

}  // namespace haven::portfolio
