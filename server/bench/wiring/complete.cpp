#include <fmt/core.h>

#include <algorithm>

#include "server/bench/wire/control.hpp"
#include "server/bench/wiring/parts.hpp"

namespace modebench::bench {
namespace {

using model::Protocol;
using FramingKind = adapters::FramingSettings::Kind;

class Completer {
 public:
  Completer(const model::Model& model, Wiring& wiring, model::Diagnostics& diagnostics)
      : model_(&model), wiring_(&wiring), diagnostics_(&diagnostics) {}

  /// Only the bench file's own packets are sure to have distinct APIDs, so any other unit gets a link to itself.
  void give_link(Wiring::Unit& unit) {
    if (unit.placement != Placement::real && body(unit).emulation == model::no_id)
      diagnostics_->error(model_->components[unit.component].where,
                          name(unit) + " has no emulation, so a wiring file must give it 'placement: real'");
    if (unit.link != Wiring::no_link) return;
    const model::Speech& speech = body(unit).speech;
    const bool shares =
        speech.protocol == Protocol::packets && speech.dictionary == model::no_id && !body(unit).terminal;
    std::string wanted = shares ? "internal" : name(unit) + "_link";
    auto& links = wiring_->links;
    while (!shares && std::ranges::count(links, wanted, &Wiring::Link::name) > 0) wanted += '_';
    unit.link = static_cast<std::size_t>(std::ranges::find(links, wanted, &Wiring::Link::name) - links.begin());
    if (unit.link < links.size()) return;
    links.push_back({.name = wanted, .where = unit.where});
    if (speech.protocol == Protocol::rmap || body(unit).terminal) links.back().framing.kind = FramingKind::ssdtp2;
    links.back().has_own_framing = speech.protocol != Protocol::text;
  }

  void drop_unused_links() {
    for (std::size_t index = wiring_->links.size(); index-- > 0;) {
      if (!wiring_->on_link(index).empty()) continue;
      wiring_->links.erase(wiring_->links.begin() + static_cast<std::ptrdiff_t>(index));
      for (Wiring::Unit& unit : wiring_->units) unit.link -= unit.link > index ? 1 : 0;
    }
  }

  void complete(std::size_t index) {
    Wiring::Link& link = wiring_->links[index];
    const std::vector<const Wiring::Unit*> units = wiring_->on_link(index);
    const model::Speech& first = body(*units.front()).speech;
    if (first.protocol != Protocol::rmap) link.carries = first.protocol;
    if (!link.has_own_framing) link.framing.kind = usual_framing(link, units);
    for (std::size_t each = 0; each < units.size(); ++each) {
      check_carriage(link, *units[each]);
      for (std::size_t earlier = 0; earlier < each; ++earlier) check_sharing(link, *units[earlier], *units[each]);
    }
    if (link.is_spacewire()) address_spacewire(*model_, *wiring_, index, *diagnostics_);
  }

 private:
  [[nodiscard]] const std::string& name(const Wiring::Unit& unit) const {
    return model_->components[unit.component].name;
  }
  [[nodiscard]] const model::Unit& body(const Wiring::Unit& unit) const {
    return model_->components[unit.component].get<model::Unit>();
  }

  [[nodiscard]] FramingKind usual_framing(const Wiring::Link& link,
                                          const std::vector<const Wiring::Unit*>& units) const {
    if (link.carries == Protocol::text) return FramingKind::terminator;
    if (link.kind == "udp") return FramingKind::none;
    const bool has_dictionary = std::ranges::any_of(
        units, [&](const Wiring::Unit* unit) { return body(*unit).speech.dictionary != model::no_id; });
    return has_dictionary && link.carries == Protocol::packets ? FramingKind::space_packet : FramingKind::slip;
  }

  void check_carriage(const Wiring::Link& link, const Wiring::Unit& unit) {
    const auto refuse = [&](const std::string& cause) {
      diagnostics_->error(unit.where, fmt::format("{} cannot be on {}: {}", name(unit), link.name, cause));
    };
    const Protocol protocol = body(unit).speech.protocol;
    if (protocol == Protocol::rmap && !link.is_spacewire()) {
      refuse("RMAP needs a SpaceWire link");
    } else if ((protocol == Protocol::raw || protocol == Protocol::text) &&
               (link.is_spacewire() || link.framing.kind == FramingKind::space_packet)) {
      refuse("it does not speak in space packets");
    }
    if (const auto own = std::ranges::find_first_of(link.ignored_apids, body(unit).speech.apids);
        own != link.ignored_apids.end())
      refuse(fmt::format("the link ignores its APID {}", *own));
    const std::size_t room = link.framing.kind == FramingKind::fixed ? link.framing.size : link.framing.max_bytes;
    if (const std::size_t needed = control_bytes(*model_, link); unit.placement == Placement::emulator && room < needed)
      refuse(fmt::format("an emulator is steered by frames of {} bytes", needed));
  }

  void check_sharing(const Wiring::Link& link, const Wiring::Unit& earlier, const Wiring::Unit& unit) {
    const auto refuse = [&](const std::string& cause) {
      diagnostics_->error(unit.where,
                          fmt::format("{} cannot share {} with {}: {}", name(unit), link.name, name(earlier), cause));
    };
    const model::Speech& one = body(earlier).speech;
    const model::Speech& other = body(unit).speech;
    const auto has_address = [](const model::Speech& speech) {
      return speech.protocol == Protocol::packets || speech.protocol == Protocol::rmap;
    };
    if (!has_address(one) || !has_address(other)) {
      refuse("text and raw frames do not say whose they are");
    } else if (one.takes_any_apid && other.takes_any_apid) {
      refuse("both take packets of any APID; give each its 'apid'");
    } else if (const auto both = std::ranges::find_first_of(one.apids, other.apids); both != one.apids.end()) {
      refuse(fmt::format("both have the APID {}", *both));
    }
  }

  const model::Model* model_;
  Wiring* wiring_;
  model::Diagnostics* diagnostics_;
};

}  // namespace

void complete_wiring(const model::Model& model, Wiring& wiring, model::Diagnostics& diagnostics) {
  Completer completer(model, wiring, diagnostics);
  for (Wiring::Unit& unit : wiring.units) completer.give_link(unit);
  completer.drop_unused_links();
  for (std::size_t index = 0; index < wiring.links.size(); ++index) completer.complete(index);
}

}  // namespace modebench::bench
