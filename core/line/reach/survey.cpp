// The floodplains' roughness changes the shape of a table, and not just its scale. So tables are made in
// layers, for ratios of roughness in fixed steps, and a cell blends two. Any number of members then needs a
// few layers, and each member has the tables of its single run.
#include "core/line/reach/survey.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace slackwater {
namespace {

constexpr int usual_rungs = 513;  // to 64 m
constexpr int most_rungs = 8193;  // to 16 km
constexpr double steps_per_doubling = 8;

double ease_of_step(int step) { return std::exp2(step / steps_per_doubling); }

double sudden_depth_of(const std::vector<Rung>& table) {
  constexpr double much = 0.1;  // of the active area, beyond what the rung stores
  const auto jump = std::adjacent_find(table.begin(), table.end(), [](const Rung& below, const Rung& rung) {
    return rung.active - below.active > rung.stored - below.stored + much * rung.active;
  });
  return jump == table.end() ? HUGE_VAL : depth_of_rung(static_cast<int>(jump - table.begin()));
}

}  // namespace

ReachSurvey::ReachSurvey(SurveyedReach reach, std::string origin, const ConveyanceRule& rule)
    : reach_(std::move(reach)),
      origin_(std::move(origin)),
      rule_(rule),
      sudden_depths_(sections().size(), HUGE_VAL) {
  for (const CrossSection& section : sections()) {
    beds_.push_back(lowest_point(section));
    heights_.push_back(std::min(section.points.front().elevation, section.points.back().elevation) -
                       beds_.back());
  }
  tables_->shape = {usual_rungs, static_cast<int>(sections().size()), 0};
}

std::string ReachSurvey::where(std::size_t section) const {
  return fmt::format("{}, line {}", origin_, sections()[section].line);
}

ReachSurvey::Between ReachSurvey::locate(double x) const {
  const auto next =
      std::upper_bound(sections().begin() + 1, sections().end() - 1, x,
                       [](double place, const CrossSection& section) { return place < section.x; });
  const double from = next[-1].x;
  return {static_cast<std::size_t>(next - sections().begin() - 1),
          std::clamp((x - from) / (next->x - from), 0.0, 1.0)};
}

double ReachSurvey::blended(const std::vector<double>& values, double x) const {
  const auto [section, along] = locate(x);
  return values[section] + along * (values[section + 1] - values[section]);
}

double ReachSurvey::sudden_depth_at(double x) const {
  if (!tables_->shape.has_dead_water || rule_.overtopping > 0) return HUGE_VAL;
  const std::size_t first = locate(x).section;
  return std::min(sudden_depths_[first], sudden_depths_[first + 1]);
}

void ReachSurvey::set_friction(Drag law, bool floodplain) {
  if (!splits_.empty()) return;
  rule_.law = law;
  graded_ = floodplain;
  for (const CrossSection& section : sections()) {
    const auto& banks = splits_.emplace_back(splits_of(section, law, usual_rungs)).banks;
    for (std::size_t i = 0; i < section.points.size(); ++i) {
      if (section.points[i].ineffective > -HUGE_VAL) tables_->shape.has_dead_water = true;
      points_.x.push_back(section.x);
      points_.offset.push_back(section.points[i].offset);
      points_.elevation.push_back(section.points[i].elevation);
      points_.bank.push_back(banks && (i == banks->first || i == banks->second) ? 1 : 0);
    }
  }
  if (!graded_) add_layer(1);
}

void ReachSurvey::add_layer(double ease) {
  ConveyanceRule rule = rule_;
  rule.floodplain_ease = ease;
  for (std::size_t i = 0; i < sections().size(); ++i) {
    const std::vector<Rung> table = tabulate(sections()[i], splits_[i], rule, tables_->shape.rungs);
    if (eases_.empty()) sudden_depths_[i] = sudden_depth_of(table);
    tables_->rungs.insert(tables_->rungs.end(), table.begin(), table.end());
  }
  eases_.push_back(ease);
  ++tables_->shape.layers;
}

// A table's lower rungs do not depend on its height.
void ReachSurvey::cover(double depth) {
  TableShape& shape = tables_->shape;
  const int before = shape.rungs;
  while (depth_of_rung(shape.rungs - 1) < depth && shape.rungs < most_rungs)
    shape.rungs = 2 * shape.rungs - 1;
  if (shape.rungs == before) return;
  shape.layers = 0;
  tables_->rungs.clear();
  for (const double ease : std::exchange(eases_, {})) add_layer(ease);
}

// The layers of this step and the next lie side by side.
int ReachSurvey::first_layer_for(int step) {
  const auto [known, is_new] = layer_of_step_.try_emplace(step, tables_->shape.layers);
  if (is_new) {
    add_layer(ease_of_step(step));
    add_layer(ease_of_step(step + 1));
  }
  return known->second;
}

void ReachSurvey::add_cell(CellSections& cells, double x, double ease) {
  const auto [section, along] = locate(x);
  if (!graded_) return cells.add_blend(static_cast<int>(section), along, 0);
  const auto step = static_cast<int>(std::floor(steps_per_doubling * std::log2(ease)));
  const double across = (ease - ease_of_step(step)) / (ease_of_step(step + 1) - ease_of_step(step));
  cells.add_blend(first_layer_for(step) * tables_->shape.sections + static_cast<int>(section), along, across);
}

double ReachSurvey::table_bytes() const {
  const TableShape& shape = tables_->shape;
  return static_cast<double>(sizeof(Rung)) * shape.rungs * shape.sections * std::max(shape.layers, 1);
}

}  // namespace slackwater
