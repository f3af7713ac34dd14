#include "graph/proof/certificate.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

namespace haven::graph {
namespace {

Vertex read_vertex(const Game& game, const JsonValue& value) {
  const std::string name = value.is_text() ? value.text() : std::to_string(value.integer());
  if (const auto vertex = game.names.find(name)) return *vertex;
  throw ForeignCertificate(fmt::format("{} is not a vertex of this game", quote(name)));
}

std::uint32_t read_memory(const JsonValue& value) {
  if (value.integer() < 0 || value.integer() >= no_vertex) {
    value.fail("a memory state is a natural number below 2^32 - 1");
  }
  return static_cast<std::uint32_t>(value.integer());
}

}  // namespace

Player winner_of(const Game& game, const Solution& solution) {
  return std::ranges::any_of(game.initial, [&](Vertex vertex) { return solution.winner(vertex) == 1; }) ? 1
                                                                                                        : 0;
}

std::optional<Vertex> winning_move(const Game& game, const Solution& solution, Vertex vertex) {
  const bool has_move =
      game.arena.owner(vertex) == solution.winner(vertex) && solution.moves[vertex] != no_vertex;
  return has_move ? std::optional(solution.moves[vertex]) : std::nullopt;
}

std::string write_certificate(const Game& game, const Certificate& certificate) {
  std::string text = certificate_opening(Game::kind, certificate.winner);
  const auto name = [&](Vertex vertex) {
    return game.names.are_numbers() ? game.names[vertex] : json_string(game.names[vertex]);
  };
  const auto item = [&](const std::string& json) { text += (text.back() == '[' ? "" : ", ") + json; };
  text += ",\n \"regions\": [";
  for (const Player player : {0, 1}) {
    item("[");
    for (Vertex vertex = 0; vertex < game.arena.size(); ++vertex) {
      if (certificate.gives(vertex, player)) item(name(vertex));
    }
    text += ']';
  }
  text += "],\n \"moves\": [";
  if (is_positional(objective_of(game))) {
    for (Vertex vertex = 0; vertex < game.arena.size(); ++vertex) {
      const auto move = winning_move(game, certificate.solution, vertex);
      if (move) item(fmt::format("[{}, {}]", name(vertex), name(*move)));
    }
  } else {
    certificate.with_memory.moves.for_each([&](std::uint32_t memory, Vertex vertex, Vertex move) {
      item(fmt::format("[{}, {}, {}]", memory, name(vertex), name(move)));
    });
    text += "],\n \"updates\": [";
    certificate.with_memory.updates.for_each([&](std::uint32_t memory, Vertex vertex, std::uint32_t next) {
      item(fmt::format("[{}, {}, {}]", memory, name(vertex), next));
    });
  }
  return std::move(text) + "]}\n";
}

Certificate read_certificate(const Game& game, const CertificateReader& reader, Budget& budget) {
  const JsonValue root = reader.root();
  const auto vertex = [&](const JsonValue& value) {
    budget.poll();
    return read_vertex(game, value);
  };
  RegionReader regions(game);
  const auto lists = root.at("regions").items(2, "a list of two regions");
  for (const Player player : {0, 1}) {
    for (const JsonValue& name : lists[static_cast<std::size_t>(player)].items()) {
      regions.add(vertex(name), player);
    }
  }
  Certificate certificate = std::move(regions).finish();
  certificate.winner = reader.winner();
  if (is_positional(objective_of(game)) == root.has("updates")) {
    throw ForeignCertificate("it is for another kind of objective");
  }
  if (!root.has("updates")) {
    for (const JsonValue& move : root.at("moves").items()) {
      const auto parts = move.items(2, "a move [vertex, successor]");
      if (std::exchange(certificate.solution.moves[vertex(parts[0])], vertex(parts[1])) != no_vertex) {
        move.fail("this vertex has a move already");
      }
    }
    return certificate;
  }
  const auto read_table = [&](const std::string& key, std::string_view shape, MemoryTable& table,
                              auto read_value) {
    for (const JsonValue& entry : root.at(key).items()) {
      const auto parts = entry.items(3, shape);
      if (!table.insert(read_memory(parts[0]), vertex(parts[1]), read_value(parts[2]))) {
        entry.fail("this memory state and vertex have an entry already");
      }
    }
  };
  read_table("moves", "a move [memory, vertex, successor]", certificate.with_memory.moves, vertex);
  read_table("updates", "an update [memory, vertex, memory]", certificate.with_memory.updates, read_memory);
  return certificate;
}

void RegionReader::add(Vertex vertex, Player winner, Vertex move) {
  if (is_listed_[vertex]) {
    throw ForeignCertificate(fmt::format("the vertex {} is listed twice", quote(game_.names[vertex])));
  }
  is_listed_[vertex] = true;
  solution_.won_by_1[vertex] = winner == 1;
  solution_.moves[vertex] = move;
}

Certificate RegionReader::finish() && {
  is_listed_.flip();
  if (std::ranges::find(is_listed_, true) == is_listed_.end()) is_listed_.clear();
  return {winner_of(game_, solution_), std::move(solution_), {}, std::move(is_listed_)};
}

}  // namespace haven::graph
