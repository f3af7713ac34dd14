#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {

TEST_CASE("every game in the documentation has the winner that it states") {
  int games = 0;
  for (const std::string page : {"README.md", "docs/language.md", "docs/temporal.md", "docs/graphs.md",
                                 "docs/words.md", "docs/sizes.md"}) {
    const std::string text = read_file(project_file(page));
    const std::string fence = "```hv\n";
    for (std::size_t start = text.find(fence); start != std::string::npos;
         start = text.find(fence, start + 1)) {
      const std::size_t body = start + fence.size();
      const std::string game = text.substr(body, text.find("```", body) - body);
      CAPTURE(page, game);
      const Game parsed = parse(game);
      CHECK(parsed.warnings().empty());
      CHECK_THAT(game, contains("Player " + std::to_string(solve_with(parsed).winner.value()) + " wins."));
      ++games;
    }
  }
  CHECK(games >= 8);
}

}  // namespace haven::test
