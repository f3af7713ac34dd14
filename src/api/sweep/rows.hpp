#pragma once

#include "api/sweep/points.hpp"
#include "api/sweep/sheet.hpp"
#include "base/descriptor.hpp"

namespace haven::sweeping {

/// The CSV file of a sweep. Several processes may add to it at once, and any of them may be killed.
/// Its functions throw InputError if the file is of another game or sweep, or of none.
class RowFile {
 public:
  /// Keeps a reference to `sweep`. Creates the file, or tidies it.
  RowFile(std::string path, const Sweep& sweep);

  /// Also those outside the grid.
  [[nodiscard]] Rows read() const;
  void add(const SweepPoint& point);
  /// Rewrites it with one row for each point, in the grid's order.
  void tidy();

 private:
  [[nodiscard]] Descriptor lock() const;
  [[nodiscard]] std::string bytes() const;
  [[nodiscard]] Sheet to_sheet(std::string_view bytes) const;

  std::string path_;
  const Sweep& sweep_;
  /// As of the last `tidy`: the layout, and the file's bytes up to its first row.
  SheetLayout layout_;
  std::string opening_;
};

}  // namespace haven::sweeping
