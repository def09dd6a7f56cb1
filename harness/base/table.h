#pragma once

#include <string>
#include <vector>

namespace tactus {

// Text in aligned columns: numbers to the right, the rest to the left.
class Table {
 public:
  explicit Table(std::vector<std::string> headings);
  void AddRow(std::vector<std::string> cells);
  std::string ToString() const;

 private:
  std::vector<std::vector<std::string>> rows_;
};

}  // namespace tactus
