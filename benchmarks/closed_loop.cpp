// closed_loop GAME HEADER STEPS SECONDS MARGIN [NAME=VALUE...] runs an exported header, and reports in JSON.
#include "support/closed_loop.hpp"

#include <iostream>
#include <nlohmann/json.hpp>

#include "terms/numbers.hpp"

int main(int count, char** words) try {
  const std::vector<std::string> arguments(words, words + count);
  haven::Parameters parameters;
  for (std::size_t index = 6; index < arguments.size(); ++index) {
    const std::size_t equals = arguments[index].find('=');
    parameters[arguments[index].substr(0, equals)] = arguments[index].substr(equals + 1);
  }
  const haven::Game game = haven::load(arguments.at(1), parameters);
  const haven::test::CompiledHeader header(game, arguments.at(2));
  const auto report = run_loop(game, header,
                               {std::stoul(arguments.at(3)), std::stod(arguments.at(4)),
                                haven::terms::parse_number(arguments.at(5)).value_or(0)});
  std::cout << nlohmann::json{{"fault", report.fault},
                              {"steps", report.steps},
                              {"corrections", report.corrections},
                              {"off_grid", report.off_grid}};
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
