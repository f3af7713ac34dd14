// The value of a `const`: an expression, a list of values, or a picture.
#include <fmt/core.h>

#include "base/text.hpp"
#include "language/syntax/parser.hpp"

namespace haven::language::syntax {
namespace {

/// The sizes of a value's dimensions, outermost first.
using Shape = std::vector<std::size_t>;

std::string describe(const Shape& shape) {
  if (shape.empty()) return "a single value";
  if (shape.size() == 1) return "a list of " + count_of(shape[0], "value");
  std::vector<std::string> sizes;
  for (const std::size_t size : shape) sizes.push_back(std::to_string(size));
  return "a table of " + join(sizes, " by ");
}

class TableReader {
 public:
  TableReader(Tokens& tokens, Table& table) : tokens_(tokens), table_(table) {}

  /// Adds its cells to the table.
  Shape read_value() {
    if (tokens_.at("[")) return tokens_.nested([&] { return read_list(); });
    if (tokens_.at("map") && is(tokens_.second(), "{")) return read_picture();
    if (tokens_.at("{") || tokens_.peek().type == Token::Type::string) {
      tokens_.unexpected("a value", R"(a table is written [1, 2, 3], and a picture map { ".#" "#." })");
    }
    add_cell(table_.entries.size());
    table_.entries.push_back(read_expression(tokens_));
    return {};
  }

 private:
  Shape read_list() {
    tokens_.take();
    Shape shape = read_value();
    std::size_t count = 1;
    for (; tokens_.skip(",") && !tokens_.at("]"); ++count) {
      const Token start = tokens_.peek();
      if (const Shape other = read_value(); other != shape) {
        tokens_.fail(
            start,
            fmt::format("this is {}, but the first in its list is {}", describe(other), describe(shape)),
            "all rows of a table have the same length");
      }
    }
    if (!tokens_.skip("]")) tokens_.unexpected("',' or ']'");
    shape.insert(shape.begin(), count);
    return shape;
  }

  Shape read_picture() {
    const std::size_t first_entry = table_.entries.size();
    const Token keyword = tokens_.take();
    for (const std::string_view truth : {"false", "true"})
      table_.entries.push_back({Expression::Form::name, {Token::Type::name, truth, keyword.offset}});
    tokens_.take();
    std::size_t height = 0;
    const std::size_t width = count_characters(tokens_.peek().text);
    for (; height == 0 || !tokens_.skip("}"); ++height) {
      const Token row = tokens_.peek();
      if (row.type != Token::Type::string)
        tokens_.unexpected(height == 0 ? "a row in double quotes" : "a row in double quotes, or '}'");
      if (row.text.empty()) tokens_.fail(row, "this row is empty");
      if (const std::size_t length = count_characters(row.text); length != width) {
        tokens_.fail(row,
                     fmt::format("this row has {}, but the first has {}", count_of(length, "cell"), width),
                     "all rows of a map have the same length");
      }
      for (const char byte : row.text) {
        if (!is_continuation(byte)) add_cell(first_entry + (byte == '#' ? 1 : 0));
      }
      tokens_.take();
      tokens_.skip(",");
    }
    return {height, width};
  }

  void add_cell(std::size_t entry) {
    if (table_.cells.size() == Table::max_cells) {
      tokens_.fail(table_.name,
                   fmt::format("this table has more entries than the limit of {}", Table::max_cells));
    }
    table_.cells.push_back(static_cast<std::uint32_t>(entry));
  }

  Tokens& tokens_;
  Table& table_;
};

}  // namespace

Table read_table(Tokens& tokens) {
  Expression head = {Expression::Form::name, read_new_name(tokens, "the name of the constant")};
  read_indices(tokens, head);
  Table table = {head.token, std::move(head.operands)};
  if (!tokens.skip("=")) tokens.unexpected("'='", "a constant has no type, as in 'const COST = [1, 5]'");
  const Token start = tokens.peek();
  table.dimensions = TableReader(tokens, table).read_value();
  if (!table.sizes.empty() && table.sizes.size() != table.dimensions.size()) {
    tokens.fail(start,
                fmt::format("this is {}, but {} is declared with {}", describe(table.dimensions),
                            quote(table.name.text), count_of(table.sizes.size(), "dimension")),
                "give the size of each dimension, or of none");
  }
  return table;
}

}  // namespace haven::language::syntax
