#include <fmt/format.h>

#include "base/scanner.hpp"
#include "graph/formats/pgsolver.hpp"

namespace haven::graph {

bool looks_like_pgsolver_solution(std::string_view start) {
  return std::string_view(std::ranges::find_if_not(start, is_space), start.end()).starts_with("paritysol");
}

std::string write_pgsolver_solution(const Game& game, const Solution& solution) {
  // PGSolver refuses ids above the header's number. Oink writes the count of vertices there, and reads any
  // number.
  const Vertex count = game.arena.size();
  const std::uint64_t highest_id = count == 0 ? 0 : game.names.id(count - 1);
  std::string text = fmt::format("paritysol {};\n", std::max<std::uint64_t>(count, highest_id));
  const auto append = [&](Vertex vertex) {
    const fmt::format_int id(game.names.id(vertex));
    text.append(id.data(), id.size());
  };
  for (Vertex vertex = 0; vertex < game.arena.size(); ++vertex) {
    append(vertex);
    text += solution.winner(vertex) == 0 ? " 0" : " 1";
    if (const auto move = winning_move(game, solution, vertex)) {
      text += ' ';
      append(*move);
    }
    text += ";\n";
  }
  return text;
}

Certificate read_pgsolver_solution(const Game& game, TextStream& stream, Budget& budget) {
  if (!is_positional(objective_of(game))) throw ForeignCertificate("this game's strategies need memory");
  Scanner scanner(stream, budget);
  const auto read_vertex = [&] {
    const std::uint64_t id = scanner.number("the id of a vertex", std::numeric_limits<std::int64_t>::max());
    if (const auto vertex = game.names.find_id(id)) return *vertex;
    throw ForeignCertificate(fmt::format("{} is not a vertex of this game", id));
  };
  scanner.skip_word("paritysol");
  scanner.skip_digits();
  scanner.expect(';', "';'");
  RegionReader regions(game);
  while (!scanner.at_end()) {
    const Vertex vertex = read_vertex();
    const auto winner = static_cast<Player>(scanner.number("the winner, 0 or 1", 1));
    const Vertex move = is_digit(scanner.peek()) ? read_vertex() : no_vertex;
    scanner.expect(';', "';'");
    regions.add(vertex, winner, move);
  }
  return std::move(regions).finish();
}

}  // namespace haven::graph
