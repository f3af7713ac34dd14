// What users have stored must stay readable. The files in tests/stored/ are never regenerated: a new form of
// certificate adds GAME.FORM.json beside its game.
#include <filesystem>

#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {

TEST_CASE("stored certificates stay valid") {
  int checked = 0;
  for (const auto& entry : std::filesystem::directory_iterator(project_file("tests/stored"))) {
    if (entry.path().extension() != ".json") continue;
    const auto game = entry.path().parent_path() / entry.path().stem().stem();
    const Outcome outcome =
        Sandbox().run("haven check '" + game.string() + "' '" + entry.path().string() + "'");
    CAPTURE(entry.path().string(), outcome.out, outcome.err);
    CHECK(outcome.status == 0);
    ++checked;
  }
  CHECK(checked >= 11);
}

TEST_CASE("a stored sweep is resumed, not run again") {
  const Sandbox sandbox;
  CHECK(
      sandbox
          .run(
              R"(cp "$ROOT"/tests/stored/counter.* .; haven sweep counter.hv -p PUSH=1..2 --engine bdd --out counter.csv)")
          .status == 0);
  CHECK(sandbox.read("counter.csv") == read_file(project_file("tests/stored/counter.csv")));
}

}  // namespace haven::test
