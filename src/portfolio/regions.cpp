#include "portfolio/regions.hpp"

#include "model/engines/fixpoint.hpp"
#include "model/proof/checker.hpp"
#include "portfolio/proof.hpp"

namespace haven::portfolio {
namespace {

model::Cases cases_in(const model::Game& game, std::string_view certificate, Budget& budget) {
  TextStream stream(open_memory(certificate), "<certificate>");
  const Source source(stream, CertificateReader::max_megabytes, budget);
  return read_cases(game, CertificateReader(source, budget), budget);
}

/// Runs until the fixpoint has closed or has had its time.
Result solve_regions(const model::Game& game, Budget& budget, Statistics& stats) {
  constexpr double most_seconds = 10;
  constexpr double share_of_limit = 0.25;  // The check has to fit within the limit too.
  const double seconds = std::min(most_seconds, share_of_limit * budget.seconds_left());
  model::Fixpoint fixpoint(game, true, budget, stats);
  bool is_complete = false;
  for (const auto start = Clock::now(); !is_complete && seconds_since(start) < seconds;)
    is_complete = !fixpoint.advance();
  model::Cases cases = {{{}, fixpoint.certificate(fixpoint.grower())}};
  if (is_complete) cases.push_back({{}, fixpoint.certificate(graph::opponent(fixpoint.grower()))});
  Result result;
  result.certificate = write_certificate(game, cases);
  for (const model::Case& one : cases_in(game, result.certificate, budget)) {
    model::Game claim = game;
    claim.initial = game.domain & claimed_set(one.certificate.proof);
    if (solvers::Smt(game.variables.size(), budget).find(claim.initial))
      require_no_flaw(find_flaw(claim, one.certificate, budget));
  }
  result.checked = true;
  return result;
}

}  // namespace

Member regions_member(const Task& task) {
  const auto& game = std::get<model::Game>(*task.game);
  if (!has_fixpoint(game)) {
    throw InputError(
        "regions are drawn for safety, reachability, Büchi and co-Büchi objectives; try --show arena");
  }
  return {"smt-fixpoint",
          [&game](Budget& budget, Statistics& stats) { return solve_regions(game, budget, stats); }};
}

std::array<terms::Term, 2> read_regions(const model::Game& game, std::string_view certificate,
                                        Budget& budget) {
  std::array regions = {terms::truth(false), terms::truth(false)};
  for (const model::Case& one : cases_in(game, certificate, budget)) {
    regions.at(static_cast<std::size_t>(one.certificate.winner)) = claimed_set(one.certificate.proof);
  }
  return regions;
}

}  // namespace haven::portfolio
