// What all certificates share: a JSON object with "format", "kind" and "winner".
#pragma once

#include <cstdint>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "base/source.hpp"

namespace haven {

/// A well-formed certificate speaks of something that the game does not have.
class ForeignCertificate : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A value in a certificate. Asking for what it is not throws an InputError with its position.
class JsonValue {
 public:
  [[nodiscard]] bool has(const std::string& key) const;
  [[nodiscard]] JsonValue at(const std::string& key) const;
  [[nodiscard]] std::vector<JsonValue> items() const;
  /// The items of a list that must have exactly `count`, written as `shape`.
  [[nodiscard]] std::vector<JsonValue> items(std::size_t count, std::string_view shape) const;
  [[nodiscard]] bool is_null() const;
  [[nodiscard]] bool is_text() const;
  [[nodiscard]] const std::string& text() const;
  [[nodiscard]] std::int64_t integer() const;
  /// 0 or 1.
  [[nodiscard]] int player() const;
  [[noreturn]] void fail(std::string_view message) const;

 private:
  friend class CertificateReader;
  struct Document;
  JsonValue(const Document& document, const nlohmann::ordered_json& value)
      : document_(&document), value_(&value) {}

  const Document* document_;
  const nlohmann::ordered_json* value_;
};

class CertificateReader {
 public:
  static constexpr std::size_t max_megabytes = 1024;

  /// Throws InputError if `source` is not a certificate in a format that this version knows.
  CertificateReader(const Source& source, Budget& budget);

  [[nodiscard]] JsonValue root() const;
  [[nodiscard]] const std::string& kind() const { return root().at("kind").text(); }
  [[nodiscard]] int winner() const { return root().at("winner").player(); }

 private:
  std::shared_ptr<const JsonValue::Document> document_;
};

/// A certificate's text up to the point where the members of its kind follow, each after a comma.
std::string certificate_opening(std::string_view kind, std::optional<int> winner);

/// `text` as a JSON string.
std::string json_string(std::string_view text);

}  // namespace haven
