#pragma once

#include <map>

#include "base/descriptor.hpp"
#include "api/sweep/grid.hpp"

namespace haven::cli {

struct Row {
  /// `0`, `1`, `unknown`, or `invalid` if the game does not take these values.
  std::string winner;
  std::string engine = {};
  bool checked = false;
  double seconds = 0;
  std::optional<double> timeout = std::nullopt;
  std::string reason = {};
};

using Rows = std::map<Point, Row>;

/// The CSV file of a sweep. Several processes may add to it at once, and any of them may be killed.
class RowFile {
 public:
  /// Keeps a reference to `grid`. `game` is the game's text, of which each row keeps a fingerprint.
  RowFile(std::string path, const Grid& grid, std::string_view game);

  /// Also those outside the grid. Throws InputError if the file is of another game or sweep, or of none.
  [[nodiscard]] Rows read() const;
  void add(const Point& point, const Row& row) const;
  /// Rewrites it with one row for each point, in the grid's order.
  void tidy() const;

 private:
  [[nodiscard]] Descriptor lock() const;
  [[nodiscard]] Rows read_locked() const;
  [[nodiscard]] std::vector<std::string> header() const;
  [[nodiscard]] std::string line(const Point& point, const Row& row) const;

  std::string path_;
  const Grid& grid_;
  std::string fingerprint_;
};

/// A short name for a text, which is the same on every machine.
std::string fingerprint(std::string_view text);

}  // namespace haven::cli
