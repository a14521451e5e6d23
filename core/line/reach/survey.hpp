// A survey as the cells see it: where each lies between two sections, and the tables that all members share.
#pragma once

#include <map>
#include <memory>

#include "core/line/reach/conveyance.hpp"
#include "kernels/line/reach/sections.hpp"

namespace slackwater {

class ReachSurvey {
 public:
  // The section before a place, and the share of the next one there.
  struct Between {
    std::size_t section;
    double along;
  };
  // All points in turn, for the result.
  struct Points {
    std::vector<double> x, offset, elevation, bank;
  };

  ReachSurvey(SurveyedReach reach, std::string origin, const ConveyanceRule& rule);

  const std::vector<CrossSection>& sections() const { return reach_.sections; }
  bool has_roughness() const { return reach_.has_roughness; }
  // "file, line N"
  std::string where(std::size_t section) const;
  const Points& points() const { return points_; }

  Between locate(double x) const;
  double bed_at(double x) const { return blended(beds_, x); }
  // The depth from which walls hold the water, since the survey ends.
  double surveyed_depth_at(double x) const { return blended(heights_, x); }
  // The least depth at which much ineffective land starts to flow at once. Infinite if none does.
  double sudden_depth_at(double x) const;

  // Comes before any table. With `floodplain`, the case gives the land outside the banks a roughness of its
  // own.
  void set_friction(Drag law, bool floodplain);
  // Makes the tables reach this depth.
  void cover(double depth);
  // Appends a cell, where the channel is `ease` times as rough as the floodplains.
  void add_cell(CellSections& cells, double x, double ease);

  std::shared_ptr<const SectionTables> tables() const { return tables_; }
  double table_bytes() const;

 private:
  double blended(const std::vector<double>& values, double x) const;
  void add_layer(double ease);
  int first_layer_for(int step);

  SurveyedReach reach_;
  std::string origin_;
  ConveyanceRule rule_;
  bool graded_ = false;
  std::vector<double> beds_, heights_, sudden_depths_;
  std::vector<Splits> splits_;
  Points points_;
  std::vector<double> eases_;  // by layer
  std::map<int, int> layer_of_step_;
  std::shared_ptr<SectionTables> tables_ = std::make_shared<SectionTables>();
};

}  // namespace slackwater
