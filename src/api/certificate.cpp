#include "haven/certificate.hpp"

#include "api/loaded_game.hpp"
#include "base/certificate_json.hpp"
#include "graph/formats/pgsolver.hpp"

namespace haven {

std::string load_certificate(const std::string& path, const Limits& limits) {
  return api::publicly([&] {
    Budget budget(limits);
    TextStream stream(open_file(path), display_name(path));
    if (!graph::looks_like_pgsolver_solution(stream.peek())) {
      return Source(stream, CertificateReader::max_megabytes, budget).take_text();
    }
    std::string solution;  // Like a PGSolver game, it has no limit on its size.
    for (auto piece = stream.read(); !piece.empty(); piece = stream.read()) {
      budget.poll(piece.size());
      solution += piece;
    }
    return solution;
  });
}

std::vector<std::string> free_parameters(std::string_view certificate, const Limits& limits,
                                         const std::string& name) {
  return api::publicly([&] {
    TextStream stream(open_memory(certificate), name);
    std::vector<std::string> names;
    // Only a certificate with cases has free parameters, and the others can be too large to parse twice.
    if (stream.peek().find("\"cases\"") == std::string_view::npos) return names;
    Budget budget(limits);
    const Source source(stream, CertificateReader::max_megabytes, budget);
    const CertificateReader reader(source, budget);
    if (!reader.root().has("free")) return names;
    for (const JsonValue& parameter : reader.root().at("free").items()) names.push_back(parameter.text());
    return names;
  });
}

}  // namespace haven
