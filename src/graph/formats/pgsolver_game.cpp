// Records are stored as they come, with ids for successors. In the usual file, whose ids count 0, 1, 2, ...,
// that already is the arena. Any other is sorted and renumbered afterwards. The header is only a hint, and
// is not even read.
#include <fmt/core.h>

#include <numeric>

#include "base/scanner.hpp"
#include "graph/formats/pgsolver.hpp"

namespace haven::graph {
namespace {

constexpr std::uint64_t max_id = std::numeric_limits<std::int64_t>::max();

/// Gives each id a code of 32 bits: a small id is its own code, and large ones are numbered as they appear.
class IdCodes {
 public:
  Vertex encode(std::uint64_t id) {
    if (id < first_large) return static_cast<Vertex>(id);
    return first_large +
           large_.insert(static_cast<std::uint32_t>(id >> 32U), static_cast<std::uint32_t>(id)).number;
  }

  [[nodiscard]] std::uint64_t decode(Vertex code) const {
    if (code < first_large) return code;
    const auto [high, low] = large_[code - first_large];
    return (std::uint64_t{high} << 32U) | low;
  }

 private:
  static constexpr Vertex first_large = Vertex{1} << 31U;
  PairNumbering large_;
};

class GameReader {
 public:
  GameReader(TextStream& stream, Budget& budget) : scanner_(stream, budget), budget_(budget) {}

  Game read() && {
    if (scanner_.skip_word("parity")) {
      if (!is_digit(scanner_.peek())) scanner_.unexpected("the number of vertices");
      scanner_.skip_digits();
      scanner_.expect(';', "';'");
    }
    std::optional<std::uint64_t> start;
    std::size_t start_line = 0;
    if (scanner_.skip_word("start")) {
      start = scanner_.number("the id of the start vertex", max_id);
      start_line = scanner_.line();
      scanner_.expect(';', "';'");
    }
    while (!scanner_.at_end()) read_record();
    if (successors_.size() == 0) scanner_.fail("there is no game in this file: it has no vertex");

    game_.names = VertexNames(successors_.size());
    if (!ids_.empty() || highest_code_ >= successors_.size()) renumber();
    game_.arena = Arena(std::move(of_player1_), std::move(successors_));
    game_.objective = Parity{std::move(priorities_)};
    const auto initial = start ? game_.names.find_id(*start) : 0;
    if (!initial) {
      fail_at({scanner_.name(), start_line},
              fmt::format("the start vertex {} is not defined", start.value_or(0)));
    }
    game_.initial = {*initial};
    return std::move(game_);
  }

 private:
  void read_record() {
    const auto record = static_cast<Vertex>(successors_.size());
    const std::uint64_t id = scanner_.number("the id of a vertex", max_id);
    if (id != record || !ids_.empty()) {
      while (ids_.size() < record) ids_.push_back(ids_.size());
      ids_.push_back(id);
    }
    if (line_jumps_.empty() || scanner_.line() != line_of(record, line_jumps_.back())) {
      line_jumps_.emplace_back(record, scanner_.line());
    }
    priorities_.push_back(static_cast<std::uint32_t>(scanner_.number("a priority", Priorities::max)));
    of_player1_.push_back(scanner_.number("the owner, 0 or 1", 1) == 1);
    for (bool more = true; more; more = scanner_.skip(',')) {
      const Vertex code = codes_.encode(scanner_.number("the id of a successor", max_id));
      highest_code_ = std::max(highest_code_, code);
      successors_.add(code);
    }
    successors_.end_row();
    if (scanner_.skip('"')) {
      game_.labels.entries.push_back({game_.labels.names.insert(scanner_.text_until('"')).number, record});
    }
    scanner_.expect(';', "',' or ';'");
  }

  /// Sorts by id, keeps the last record of each, and checks the successors.
  void renumber() {
    while (ids_.size() < successors_.size()) ids_.push_back(ids_.size());
    Vertices records(ids_.size());
    std::iota(records.rbegin(), records.rend(), 0);
    const auto id_of = [&](Vertex record) { return ids_[record]; };
    std::ranges::stable_sort(records, {}, id_of);
    records.erase(std::ranges::unique(records, {}, id_of).begin(), records.end());

    PairNumbering vertex_of_code;
    Vertices vertex_of_record(ids_.size(), no_vertex);
    BigVector<std::uint64_t> ids;
    for (const Vertex record : records) {
      vertex_of_record[record] = vertex_of_code.insert(codes_.encode(ids_[record]), 0).number;
      ids.push_back(ids_[record]);
    }
    Rows successors;
    VertexSet of_player1;
    Priorities priorities;
    for (const Vertex record : records) {
      budget_.poll(successors_[record].size());
      for (const Vertex code : successors_[record]) {
        const auto target = vertex_of_code.find(code, 0);
        if (!target) fail_undefined(record, code);
        successors.add(*target);
      }
      successors.end_row();
      of_player1.push_back(of_player1_[record]);
      priorities.push_back(priorities_[record]);
    }
    for (Labels::Entry& entry : game_.labels.entries) entry.vertex = vertex_of_record[entry.vertex];
    std::erase_if(game_.labels.entries, [](const Labels::Entry& entry) { return entry.vertex == no_vertex; });
    game_.names = VertexNames(std::move(ids));
    successors_ = std::move(successors);
    of_player1_ = std::move(of_player1);
    priorities_ = std::move(priorities);
  }

  /// Most records start on the line after the previous one. Only the exceptions are stored, each with its
  /// line, to give errors a position.
  using LineJump = std::pair<Vertex, std::size_t>;

  static std::size_t line_of(Vertex record, const LineJump& jump) {
    return jump.second + (record - jump.first);
  }

  [[noreturn]] void fail_undefined(Vertex record, Vertex code) const {
    const auto later = std::ranges::upper_bound(line_jumps_, record, {}, &LineJump::first);
    fail_at({scanner_.name(), line_of(record, *std::prev(later))},
            fmt::format("vertex {} has the successor {}, which is not defined", ids_[record],
                        codes_.decode(code)),
            codes_.decode(code) > ids_.back() ? "is the file cut short?" : "");
  }

  Scanner scanner_;
  Budget& budget_;
  Game game_;
  /// By record. The ids stay empty for as long as each is its record's index.
  BigVector<std::uint64_t> ids_;
  Rows successors_;
  VertexSet of_player1_;
  Priorities priorities_;
  IdCodes codes_;
  Vertex highest_code_ = 0;
  std::vector<LineJump> line_jumps_;
};

}  // namespace

// A .hv graph may start with `parity max` or `1 -> 2`, but never with a word or number and then a number.
bool looks_like_pgsolver_game(std::string_view start) {
  const auto take_word = [&] {
    start = {std::ranges::find_if_not(start, is_space), start.end()};
    const std::string_view word(start.begin(), std::ranges::find_if_not(start, is_name_character));
    start.remove_prefix(word.size());
    return word;
  };
  const auto is_number = [](std::string_view word) {
    return !word.empty() && std::ranges::all_of(word, is_digit);
  };
  const std::string_view first = take_word();
  return (first == "parity" || first == "start" || is_number(first)) && is_number(take_word());
}

Game read_pgsolver_game(TextStream& stream, Budget& budget) { return GameReader(stream, budget).read(); }

}  // namespace haven::graph
