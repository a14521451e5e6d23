// A section is split into panels at its banks, and wherever its roughness changes. With p = 2/3 for Manning's
// law,
//
//   K_i = A_i (A_i / P_i)^p / n_i        K = sum K_i        M = K^2 / sum (K_i^2 / A_i)
#include "core/line/reach/conveyance.hpp"

#include <algorithm>
#include <utility>

#include "kernels/physics/thresholds.hpp"

namespace slackwater {
namespace {

// This share of the stored water always flows.
constexpr double least_active_share = 1e-3;
// No value of a table grows more slowly than this power of the depth.
constexpr double least_growth = 0.05;

// A straight piece of the ground, or a wall.
struct Facet {
  double run;        // negative under an overhang, whose area then counts against the section's
  double low, rise;  // above the lowest point
  bool descends;
  double idle;  // the depth up to which its water does not flow
  std::size_t panel = 0;
};

struct Panel {
  double roughness = 1;
  bool on_floodplain = false;
  double area = 0, perimeter = 0, conveyance = 0;
};

// The channel's panels together, or the floodplains'.
struct Compartment {
  double area = 0, perimeter = 0;
  double weighted = 0;

  void add(const Panel& panel) {
    area += panel.area;
    perimeter += panel.perimeter;
    weighted += panel.perimeter * std::pow(panel.roughness, 1.5);
  }
  double radius() const { return area / perimeter; }
  // Horton's composite.
  double roughness() const { return std::pow(weighted / perimeter, 2.0 / 3); }
};

class PanelledSection {
 public:
  PanelledSection(const CrossSection& section, const Splits& splits, const ConveyanceRule& rule)
      : rule_(rule), power_(rule.law == Drag::chezy ? 0.5 : 2.0 / 3) {
    const double bed = lowest_point(section);
    const std::vector<SurveyPoint>& points = section.points;
    const auto add_wall = [&](const SurveyPoint& foot, bool descends) {
      facets_.push_back({0, foot.elevation - bed, HUGE_VAL, descends, 0});
    };
    add_wall(points.front(), true);
    bool at_split = false;
    for (std::size_t i = 0; i + 1 < points.size(); ++i) {
      const SurveyPoint &from = points[i], &to = points[i + 1];
      facets_.push_back({to.offset - from.offset, std::min(from.elevation, to.elevation) - bed,
                         std::abs(to.elevation - from.elevation), to.elevation < from.elevation,
                         from.ineffective - bed});
      const std::optional<Banks>& banks = splits.banks;
      at_split =
          at_split || splits.terraces.count(i) > 0 || (banks && (i == banks->first || i == banks->second));
      if (facets_.back().run > 0)
        assign_ground(from, banks && (i < banks->first || i >= banks->second),
                      std::exchange(at_split, false));
    }
    add_wall(points.back(), false);
    assign_walls();
  }

  Rung at(double depth) {
    Rung rung{wet(depth), 0, 0, 0};
    for (Panel& panel : panels_) {
      panel.area = std::max(panel.area, 0.0);
      panel.conveyance = conveyance_of(panel.area, panel.perimeter) / panel.roughness;
      rung.active += panel.area;
    }
    parts_ = panels_;
    if (rule_.joining == Conveyance::debord) apply_debord();
    double momentum = 0;
    for (const Panel& part : parts_) {
      rung.conveyance += part.conveyance;
      if (part.conveyance > 0) momentum += part.conveyance * part.conveyance / part.area;
    }
    rung.flow_area = momentum > 0 ? std::min(rung.conveyance * rung.conveyance / momentum, rung.active) : 0;
    // Without friction the flow has no shear. And with any, a front over dry land would have no greatest
    // speed.
    if (rule_.law == Drag::none) rung.flow_area = rung.active;
    // Ineffective land may lie below the channel's bed, and a cell needs some area that flows.
    rung.active = std::max(rung.active, least_active_share * rung.stored);
    if (rung.conveyance == 0)
      rung.conveyance = rung.active * std::pow(0.5 * depth, power_) / panels_.front().roughness;
    return rung;
  }

  const std::vector<Panel>& panels() const { return panels_; }

  // The first and last point of the water that lies around a panel's lowest point, at a depth.
  Banks edges_of(std::size_t panel, double depth) const {
    const auto ground = std::pair(facets_.begin() + 1, facets_.end() - 1);
    const auto height = [&](const Facet& facet) { return facet.panel == panel ? facet.low : HUGE_VAL; };
    const auto lowest = std::min_element(
        ground.first, ground.second, [&](const Facet& a, const Facet& b) { return height(a) < height(b); });
    const auto is_dry = [&](const Facet& facet) { return facet.low >= depth; };
    const auto first =
        std::find_if(std::make_reverse_iterator(lowest), std::make_reverse_iterator(ground.first), is_dry)
            .base();
    return {first - ground.first, std::find_if(lowest + 1, ground.second, is_dry) - ground.first};
  }

 private:
  void assign_ground(const SurveyPoint& from, bool on_floodplain, bool at_split) {
    const double roughness =
        (from.manning > 0 ? from.manning : 1) / (on_floodplain ? rule_.floodplain_ease : 1);
    if (panels_.empty() || at_split || panels_.back().roughness != roughness)
      panels_.push_back({roughness, on_floodplain});
    facets_.back().panel = panels_.size() - 1;
  }

  // A wall or an overhang belongs to the ground at its foot.
  void assign_walls() {
    const auto is_ground = [](const Facet& facet) { return facet.run > 0; };
    auto before = facets_.end();
    auto after = std::find_if(facets_.begin(), facets_.end(), is_ground);
    for (auto facet = facets_.begin(); facet != facets_.end(); ++facet) {
      if (facet == after) {
        before = facet;
        after = std::find_if(facet + 1, facets_.end(), is_ground);
        continue;
      }
      const Facet& foot =
          before == facets_.end() || (facet->descends && after != facets_.end()) ? *after : *before;
      facet->panel = foot.panel;
      facet->idle = foot.idle;
    }
  }

  // Gives each panel its active area and perimeter, and returns the stored area.
  double wet(double depth) {
    for (Panel& panel : panels_) panel.area = panel.perimeter = 0;
    double stored = 0;
    for (const Facet& facet : facets_) {
      if (depth <= facet.low) continue;
      const double height = std::min(depth - facet.low, facet.rise);
      const double run = facet.rise > 0 ? facet.run * (height / facet.rise) : facet.run;
      const double area = run * (depth - facet.low - 0.5 * height);
      stored += area;
      if (depth <= facet.idle) continue;
      const bool phased = rule_.overtopping > 0 && facet.idle > facet.low;
      const double share = phased ? std::min((depth - facet.idle) / rule_.overtopping, 1.0) : 1;
      panels_[facet.panel].area += share * area;
      panels_[facet.panel].perimeter += share * std::sqrt(run * run + height * height);
    }
    return stored;
  }

  double conveyance_of(double area, double perimeter) const {
    return area > 0 ? area * std::pow(area / perimeter, power_) : 0;
  }

  // The floodplains are one panel, whose shear slows the channel by
  //
  //   a = 1 - (1 - 0.9 (n_c / n_f)^(1/6)) sin^2(pi/2 min(1, R_f / (0.3 R_c)))
  //
  // They gain what it loses: sqrt(A_f^2 + A_c A_f (1 - a^2)) replaces the factor A_f of their conveyance.
  void apply_debord() {
    Compartment channel, plain;
    for (const Panel& panel : panels_) (panel.on_floodplain ? plain : channel).add(panel);
    if (channel.area <= 0 || plain.area <= 0) return;
    const double drowned = std::sin(0.5 * M_PI * std::min(1.0, plain.radius() / (0.3 * channel.radius())));
    const double least = 0.9 * std::pow(channel.roughness() / plain.roughness(), 1.0 / 6);
    const double slowed = 1 - (1 - least) * drowned * drowned;
    for (Panel& part : parts_) part.conveyance *= part.on_floodplain ? 0 : slowed;
    const double square = plain.area * (plain.area + channel.area * (1 - slowed * slowed));
    parts_.push_back(
        {0, true, plain.area, 0,
         std::sqrt(std::max(square, 0.0)) * std::pow(plain.radius(), power_) / plain.roughness()});
  }

  ConveyanceRule rule_;
  double power_;
  std::vector<Facet> facets_;
  std::vector<Panel> panels_;
  std::vector<Panel> parts_;  // that convey, at the present depth
};

}  // namespace

double lowest_point(const CrossSection& section) {
  const auto lower = [](const SurveyPoint& a, const SurveyPoint& b) { return a.elevation < b.elevation; };
  return std::min_element(section.points.begin(), section.points.end(), lower)->elevation;
}

Splits splits_of(const CrossSection& section, Drag law, int rungs) {
  Splits splits{section.banks, {}};
  if (splits.banks) return splits;
  const ConveyanceRule rule{Conveyance::divided, law};
  PanelledSection panelled(section, splits, rule);
  double below = 0;
  for (int rung = 1; rung < rungs; ++rung) {
    const std::vector<Panel> before = panelled.panels();
    const double conveyance = panelled.at(depth_of_rung(rung)).conveyance;
    if (conveyance >= std::exchange(below, conveyance)) continue;
    const auto loss = [&](std::size_t i) { return before[i].conveyance - panelled.panels()[i].conveyance; };
    std::size_t worst = 0;
    for (std::size_t i = 1; i < before.size(); ++i) worst = loss(i) > loss(worst) ? i : worst;
    const Banks edges = panelled.edges_of(worst, depth_of_rung(std::max(rung - 2, 1)));
    splits.terraces.insert({edges.first, edges.second});
    if (!splits.banks) splits.banks = edges;
    panelled = PanelledSection(section, splits, rule);
    below = panelled.at(depth_of_rung(rung)).conveyance;
  }
  return splits;
}

std::vector<Rung> tabulate(const CrossSection& section, const Splits& splits, const ConveyanceRule& rule,
                           int rungs) {
  PanelledSection panelled(section, splits, rule);
  std::vector<Rung> table{{0, 0, 0, 0}};
  for (int k = 1; k < rungs; ++k) {
    const Rung rung = panelled.at(depth_of_rung(k));
    const Rung& below = table.back();
    // Each value must rise, or a discharge would have no single critical or normal depth.
    const double growth = 1 + least_growth * (1 - depth_of_rung(k - 1) / depth_of_rung(k));
    const double stored = std::max(rung.stored, below.stored * (1 + 1e-12) + dry_depth * dry_depth);
    const auto area = [&](double value, double before) {
      return std::clamp(std::max(value, growth * before), least_active_share * stored, stored);
    };
    table.push_back({stored, area(rung.active, below.active), area(rung.flow_area, below.flow_area),
                     std::max(rung.conveyance, growth * below.conveyance)});
  }
  return table;
}

}  // namespace slackwater
