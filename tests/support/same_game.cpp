#include "support/same_game.hpp"

#include "base/text.hpp"
#include "haven/convert.hpp"

namespace haven::test {

std::string written_out(const std::string& text, const Parameters& parameters) {
  return convert(parse(text, parameters), Format::hv);
}

std::map<std::string, std::set<std::string>> arena_of(const std::string& text) {
  const std::string records = convert(parse(text), Format::pg);
  std::map<std::string_view, std::string> names;
  std::map<std::string_view, std::string_view> successors;
  for (const std::string_view record : split(records, '\n')) {
    if (record.find('"') == std::string_view::npos) continue;
    const std::vector<std::string_view> fields = split(record, ' ');
    names[fields[0]] = std::string(fields[1]).append(fields[2]).append(record.substr(record.find('"')));
    successors[fields[0]] = fields[3];
  }
  std::map<std::string, std::set<std::string>> arena;
  for (const auto& [vertex, list] : successors) {
    for (const std::string_view target : split(list, ',')) arena[names.at(vertex)].insert(names.at(target));
  }
  REQUIRE(arena.size() > 1);
  return arena;
}

}  // namespace haven::test
