#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {

TEST_CASE("the engines for circuits log sizes at the first level, and iterations at the second") {
  const auto log_of = [](const std::string& engine, int verbosity) {
    std::string lines;
    Options options;
    options.engine = engine;
    options.limits.log = {verbosity, [&](const std::string& line) { lines += line + "\n"; }};
    solve(load(project_file("tests/stored/won.aag")), options);
    return lines;
  };
  for (const std::string engine : {"bdd", "sat"}) {
    CHECK_THAT(log_of(engine, 1),
               contains("simplified the circuit: latches 1 ->") && !contains("next iteration"));
    CHECK_THAT(log_of(engine, 2), contains("next iteration"));
  }
}

}  // namespace haven::test
