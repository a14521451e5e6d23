// A section is split into panels at its banks, and wherever its roughness changes. With p = 2/3 for Manning's
// law,
//
//   K_i = A_i (A_i / P_i)^p / n_i        K = sum K_i        M = K^2 / sum (K_i^2 / A_i)
#include "core/line/reach/conveyance.hpp"

#include <algorithm>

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
  PanelledSection(const CrossSection& section, const std::optional<Banks>& banks, const ConveyanceRule& rule)
      : rule_(rule), power_(rule.law == Drag::chezy ? 0.5 : 2.0 / 3) {
    const double bed = lowest_point(section);
    const std::vector<SurveyPoint>& points = section.points;
    const auto add_wall = [&](const SurveyPoint& foot, bool descends) {
      facets_.push_back({0, foot.elevation - bed, HUGE_VAL, descends, 0});
    };
    add_wall(points.front(), true);
    for (std::size_t i = 0; i + 1 < points.size(); ++i) {
      const SurveyPoint &from = points[i], &to = points[i + 1];
      facets_.push_back({to.offset - from.offset, std::min(from.elevation, to.elevation) - bed,
                         std::abs(to.elevation - from.elevation), to.elevation < from.elevation,
                         from.ineffective - bed});
      if (facets_.back().run > 0)
        assign_ground(from, banks && (i < banks->first || i >= banks->second), banks && i >= banks->second);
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

  // The first and last point of the ground that lies below a depth.
  Banks edges_below(double depth) const {
    const auto is_below = [&](const Facet& facet) { return facet.low < depth; };
    const auto first = std::find_if(facets_.begin() + 1, facets_.end() - 1, is_below);
    const auto last = std::find_if(facets_.rbegin() + 1, facets_.rend() - 1, is_below);
    return {first - facets_.begin() - 1, facets_.rend() - last - 1};
  }

 private:
  void assign_ground(const SurveyPoint& from, bool on_floodplain, bool on_right) {
    const double roughness =
        (from.manning > 0 ? from.manning : 1) / (on_floodplain ? rule_.floodplain_ease : 1);
    if (panels_.empty() || panels_.back().roughness != roughness ||
        panels_.back().on_floodplain != on_floodplain || on_right != reached_right_)
      panels_.push_back({roughness, on_floodplain});
    reached_right_ = on_right;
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
      panels_[facet.panel].area += area;
      panels_[facet.panel].perimeter += std::sqrt(run * run + height * height);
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
  bool reached_right_ = false;
};

}  // namespace

double lowest_point(const CrossSection& section) {
  const auto lower = [](const SurveyPoint& a, const SurveyPoint& b) { return a.elevation < b.elevation; };
  return std::min_element(section.points.begin(), section.points.end(), lower)->elevation;
}

std::optional<Banks> banks_of(const CrossSection& section, Drag law, int rungs) {
  if (section.banks) return section.banks;
  PanelledSection whole(section, std::nullopt, {Conveyance::divided, law});
  double below = 0;
  for (int rung = 1; rung < rungs; ++rung) {
    const double conveyance = whole.at(depth_of_rung(rung)).conveyance;
    if (conveyance < below) return whole.edges_below(depth_of_rung(std::max(rung - 2, 1)));
    below = conveyance;
  }
  return std::nullopt;
}

std::vector<Rung> tabulate(const CrossSection& section, const std::optional<Banks>& banks,
                           const ConveyanceRule& rule, int rungs) {
  PanelledSection panelled(section, banks, rule);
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
