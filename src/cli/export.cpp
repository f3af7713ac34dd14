#include "haven/export.hpp"

#include "cli/console.hpp"
#include "haven/certificate.hpp"

namespace haven::cli {

Exit export_command(const ExportArguments& arguments) {
  if (!arguments.certificate_path.empty() && arguments.out_path != "-")
    require_outputs({arguments.out_path}, arguments.certificate_path);
  return produce(arguments.game, arguments.out_path, [&](const Game& game, const Limits& limits) {
    ShieldOptions shield = arguments.shield;
    if (!arguments.certificate_path.empty()) {
      shield.certificate = load_certificate(arguments.certificate_path, limits);
      if (shield.certificate.empty())
        throw InputError(name_in_messages(arguments.certificate_path) + ": the certificate is empty");
    }
    const auto header = export_c(game, in_workers(arguments.options, limits), arguments.prefix, shield);
    if (!header) {
      remark(shield.margin.empty() ? "haven: player 0 loses, so there is no strategy to write"
                                   : "haven: no strategy with this margin was found");
    }
    return header.value_or("");
  });
}

}  // namespace haven::cli
