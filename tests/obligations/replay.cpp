#include "obligations/replay.hpp"

#include "haven/obligations.hpp"

namespace haven::test {

std::string satisfiable_files(const Sandbox& sandbox, bool stops_at_first, const std::string& smt_solver) {
  const Outcome outcome =
      sandbox.run("smt=" + smt_solver + " then=" + (stops_at_first ? "break" : "continue") + R"sh(
    shopt -s nullglob
    ulimit -t 60
    for file in out/*; do
      case $file in
        *.smt2) verdict=$($smt "$file") ;;
        *.cnf) verdict=$(cadical -q -n --strict "$file") ;;
        *) verdict=$(depqbf "$file") ;;
      esac
      case $verdict in
        unsat | 's UNSATISFIABLE' | UNSAT) ;;
        sat | 's SATISFIABLE' | SAT) printf '%s ' "${file#*-}"; $then ;;
        *) echo "$file: $verdict" >&2 ;;
      esac
    done)sh");
  CAPTURE(outcome.err);
  REQUIRE(outcome.err.empty());
  return outcome.out;
}

std::string broken_obligations(const Game& game, const std::string& certificate, bool stops_at_first,
                               const std::string& smt_solver) {
  const Sandbox sandbox;
  CAPTURE(certificate);
  REQUIRE(write_obligations(game, certificate, sandbox.path("out")).has_value());
  std::string broken = satisfiable_files(sandbox, stops_at_first, smt_solver);
  const CheckResult own = check(game, certificate);
  CAPTURE(broken, own.flaw);
  REQUIRE(broken.empty() == own.valid);
  return broken;
}

}  // namespace haven::test
