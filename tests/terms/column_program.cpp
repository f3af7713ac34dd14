#include "terms/column_program.hpp"

#include <bit>

#include "support/terms.hpp"
#include "terms/evaluate.hpp"

namespace haven::test {
namespace {

using terms::BitField;
using terms::ColumnProgram;

BitField field_of(long low, long high, std::uint32_t word, std::uint32_t shift) {
  return {{low, high},
          word,
          shift,
          static_cast<std::uint32_t>(std::bit_width(static_cast<unsigned long>(high - low)))};
}

/// Three variables in rows of two words.
struct RandomRows {
  RandomRows(Random& random, unsigned longest_range) {
    for (std::uint32_t index = 0; index < 3; ++index) {
      variables.push_back(terms::variable(index, terms::Sort::integer));
      const long low = static_cast<long>(random.below(40)) - 25;
      fields.push_back(field_of(low, low + random.below(longest_range), index / 2, index == 1 ? 16 : 1));
    }
  }

  terms::Values draw(Random& random) const {
    terms::Values point;
    for (const BitField& field : fields) {
      point.emplace_back(field.range.low +
                         random.below(static_cast<std::size_t>(field.range.high - field.range.low + 1)));
    }
    return point;
  }

  [[nodiscard]] std::array<std::uint32_t, 2> pack(const terms::Values& point) const {
    std::array<std::uint32_t, 2> row = {1, 1};  // A bit that belongs to no field.
    for (std::size_t i = 0; i < fields.size(); ++i) {
      row.at(fields[i].word) |= static_cast<std::uint32_t>(point[i].get_num().get_si() - fields[i].range.low)
                                << fields[i].shift;
    }
    return row;
  }

  [[nodiscard]] terms::RowLayout layout() const { return {fields.begin(), fields.end()}; }

  terms::Terms variables;
  std::vector<BitField> fields;
};

/// Large enough for a table, with a part that reads fewer variables than the whole.
terms::Term random_large_formula(Random& random, const terms::Terms& variables) {
  terms::Terms cells;
  for (unsigned count = 10 + random.below(25); count > 0; --count) {
    cells.push_back(equal(variables[0], random_integer(random, {variables[1]}, 1)) &
                    !random_integer_comparison(random, {variables[0], variables[1]}, 1));
  }
  cells.push_back(random_integer_comparison(random, variables, 1));
  return any_of(cells);
}

}  // namespace

TEST_CASE("column programs agree with the evaluator, with tables and without") {
  int with_tables = 0;
  for (unsigned seed = 0; seed < 150; ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    const RandomRows rows(random, seed % 3 == 0 ? 1000 : 20);
    const terms::Term number = random_integer(random, rows.variables, 3);
    const terms::Terms outputs = {
        number, random_integer_comparison(random, rows.variables, 2),
        choose(random_large_formula(random, rows.variables), number, rows.variables[2])};
    std::array programs = {
        ColumnProgram::compile(outputs, rows.layout()).value(),
        ColumnProgram::compile(outputs, rows.layout(), ColumnProgram::Tables::none).value()};
    with_tables += programs[0].size() < programs[1].size() ? 1 : 0;
    for (const std::size_t count : {std::size_t{1}, std::size_t{2} + random.below(60)}) {
      std::vector<terms::Values> points;
      std::vector<ColumnProgram::Column> words(2);
      for (std::size_t row = 0; row < count; ++row) {
        const auto packed = rows.pack(points.emplace_back(rows.draw(random)));
        for (std::size_t word = 0; word < 2; ++word) words[word][row] = packed.at(word);
      }
      for (ColumnProgram& program : programs) program.run(words, count);
      for (std::size_t at = 0; at < count * outputs.size(); ++at) {
        const std::size_t row = at / outputs.size();
        const std::size_t output = at % outputs.size();
        const long expected = evaluate(outputs[output], points[row]).get_num().get_si();
        for (const ColumnProgram& program : programs) {
          REQUIRE(static_cast<std::int32_t>(program.result(output)[row]) == expected);
          REQUIRE((program.range(output).low <= expected && expected <= program.range(output).high));
        }
      }
    }
  }
  CHECK(with_tables > 50);
}

TEST_CASE("the range between two rows holds every value there, and is exact at a point") {
  for (unsigned seed = 0; seed < 400; ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    const RandomRows rows(random, 30);
    const terms::Term term = seed % 2 == 0 ? random_integer(random, rows.variables, 3)
                                           : (random_integer_comparison(random, rows.variables, 2) |
                                              random_integer_comparison(random, rows.variables, 1)) &
                                                 !random_integer_comparison(random, rows.variables, 1);
    auto program = ColumnProgram::compile({term}, rows.layout(), ColumnProgram::Tables::none).value();
    const std::array points = {rows.draw(random), rows.draw(random), rows.draw(random)};
    terms::Values lowest;
    terms::Values highest;
    for (std::size_t i = 0; i < 3; ++i) {
      lowest.push_back(std::min({points[0][i], points[1][i], points[2][i]}));
      highest.push_back(std::max({points[0][i], points[1][i], points[2][i]}));
    }
    const terms::Range range = program.range_between(rows.pack(lowest), rows.pack(highest));
    for (const terms::Values& point : points) {
      const long value = evaluate(term, point).get_num().get_si();
      REQUIRE((range.low <= value && value <= range.high));
      const terms::Range exact = program.range_between(rows.pack(point), rows.pack(point));
      REQUIRE((exact.low == value && exact.high == value));
    }
  }
}

TEST_CASE("a column program is exact at the ends of 32 bits, and is refused past them") {
  constexpr long top = std::numeric_limits<std::int32_t>::max();
  const terms::Term x = terms::variable(0, terms::Sort::integer);
  const terms::RowLayout layout = {field_of(-top - 1, top, 0, 0), std::nullopt};
  const terms::Terms outputs = {quotient(x, 3), quotient(x, top), remainder(x, 2),
                                at_most(x, terms::constant(-top)), at_most(terms::constant(top), x)};
  const std::array values = {-top - 1, -top, -1L, 0L, top - 1, top};
  ColumnProgram::Column words = {};
  std::ranges::transform(values, words.begin(),
                         [](long value) { return static_cast<std::uint32_t>(value + top + 1); });
  const auto refuses = [&](const terms::Term& term) { return !ColumnProgram::compile({term}, layout); };
  for (const terms::Term& output : outputs) {
    if (output->op == terms::Op::remainder) {
      CHECK(refuses(output));  // The difference that it takes is bounded too roughly.
      continue;
    }
    auto program = ColumnProgram::compile({output}, layout).value();
    program.run({&words, 1}, values.size());
    for (std::size_t row = 0; row < values.size(); ++row) {
      CHECK(static_cast<std::int32_t>(program.result(0)[row]) ==
            evaluate(output, {values.at(row)}).get_num().get_si());
    }
  }
  CHECK(refuses(x + terms::constant(1)));
  CHECK(refuses(-1 * x));
  CHECK(refuses(at_most(x, terms::constant(top + 1))));
  CHECK(refuses(terms::Number(1, 2) * x));
  CHECK(refuses(terms::variable(1, terms::Sort::integer)));
}

}  // namespace haven::test
