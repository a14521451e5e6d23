// The "boundaries" section: which faces of the rim are open, and what drives them.
#include <fmt/format.h>

#include <algorithm>

#include "core/plane/case/keys.hpp"

namespace slackwater::plane {
namespace {

struct RimCondition {
  const char* name;
  EndKind kind;
  bool takes_value;
};

constexpr std::array<RimCondition, 8> rim_conditions{{{"wall", EndKind::wall, false},
                                                      {"open", EndKind::open, false},
                                                      {"periodic", EndKind::periodic, false},
                                                      {"absorbing", EndKind::absorbing, false},
                                                      {"level", EndKind::level, true},
                                                      {"normal_depth", EndKind::normal_depth, true},
                                                      {"inflow", EndKind::discharge, true},
                                                      {"incoming_wave", EndKind::incoming_wave, true}}};

RimCondition read_condition(const Node& node) {
  std::vector<std::string> names;
  names.reserve(rim_conditions.size());
  for (const RimCondition& condition : rim_conditions) names.emplace_back(condition.name);
  if (!node.json().is_object()) {
    const RimCondition condition = rim_conditions[node.choice(names)];
    if (!condition.takes_value) return condition;
    throw node.error(fmt::format(R"(this needs a value: write {{"{}": ...}}.)", condition.name));
  }
  if (node.has("periodic"))
    throw node.error(R"(only whole sides are joined. Write "periodic" alone for this side.)");
  node.conform(plane_definitions().at("stretch"));
  const std::string name = node.one_of(names);
  if (name.empty()) throw node.error(R"(this needs a condition, such as {"level": 0} or {"open": true}.)");
  const RimCondition condition = rim_conditions[std::find(names.begin(), names.end(), name) - names.begin()];
  if (!condition.takes_value && node[name].json() != true)
    throw node[name].error("this must be true, without quotes.");
  return condition;
}

// The faces along one side of the grid, by row or by column. Each goes to at most one stretch.
class SideFaces {
 public:
  SideFaces(const Grid& grid, int side)
      : grid_(grid), side_(side), taken_(runs_along_y() ? grid.rows : grid.columns) {}

  // Those in the span of a stretch, without regard to NODATA.
  std::vector<Face> take(const Node& stretch) {
    const Interval span = stretch.has("span") ? read_span(stretch["span"]) : Interval::whole();
    std::vector<Face> faces;
    for (std::int64_t i = 0; i < count(); ++i) {
      if (span.holds(centre(i)) && !taken_[i]) faces.push_back(take_face(i));
    }
    if (!faces.empty()) return faces;
    // A span that holds no centre has the face nearest to its middle.
    const double middle = 0.5 * (span.low + span.high);
    const auto nearest = static_cast<std::int64_t>(
        std::clamp(std::round((middle - centre(0)) / (runs_along_y() ? -grid_.cell_width : grid_.cell_width)),
                   0.0, static_cast<double>(count() - 1)));
    if (!taken_[nearest]) return {take_face(nearest)};
    throw stretch.error(fmt::format(
        "this shares its only cell with another span. Use cells smaller than {:.6g} m, or join the two.",
        grid_.cell_width));
  }

 private:
  bool runs_along_y() const { return side_ == west || side_ == east; }
  std::int64_t count() const { return static_cast<std::int64_t>(taken_.size()); }
  double centre(std::int64_t i) const { return runs_along_y() ? grid_.y_of(i) : grid_.x_of(i); }

  Face take_face(std::int64_t i) {
    taken_[i] = true;
    const std::int64_t row = runs_along_y() ? i : side_ == north ? 0 : grid_.rows - 1;
    const std::int64_t column = !runs_along_y() ? i : side_ == west ? 0 : grid_.columns - 1;
    return {row * grid_.columns + column, side_};
  }

  Interval read_span(const Node& node) {
    const std::vector<double> ends = node.numbers();
    if (ends.size() != 2 || ends[0] >= ends[1])
      throw node.error("this must be [from, to], with from less than to.");
    const auto overlaps = [&](Interval other) { return ends[0] < other.high && other.low < ends[1]; };
    const Interval whole = runs_along_y() ? Extent::of(grid_).y : Extent::of(grid_).x;
    if (!overlaps(whole)) {
      throw node.error(fmt::format(
          "this misses the {} side, which has {} from {:.10g} to {:.10g}. Give it in those coordinates.",
          rim_keys[side_], runs_along_y() ? 'y' : 'x', whole.low, whole.high));
    }
    if (std::any_of(spans_.begin(), spans_.end(), overlaps))
      throw node.error("this overlaps an earlier span of the side. Shorten one of them.");
    return spans_.emplace_back(Interval{ends[0], ends[1]});
  }

  const Grid& grid_;
  int side_;
  std::vector<bool> taken_;
  std::vector<Interval> spans_;
};

std::vector<std::int64_t> cells_behind(const std::vector<Face>& faces) {
  std::vector<std::int64_t> cells;
  cells.reserve(faces.size());
  for (const Face& face : faces) cells.push_back(face.cell);
  return cells;
}

Series read_outflow_slope(const Node& node, Values& values, const std::vector<Face>& faces,
                          const PlaneProblem& problem) {
  Series slope = values.series(node);
  if (!slope.is_constant() || slope.at(0) <= 0)
    throw node.error("this is the slope down and out of the domain: a constant greater than 0.");
  const Array drag = Spread(problem.setup).values_at(problem.members.back().fields.drag, cells_behind(faces));
  for (std::size_t i = 0; i < faces.size(); ++i) {
    if (drag[i] > 0) continue;
    throw node.error(
        fmt::format(R"(uniform flow needs friction, and there is none at {}. Add "friction", or use "open".)",
                    centre_text(problem.grid, faces[i].cell)));
  }
  if (slope.at(0) >= 1) {
    problem.terrain->warn("slope",
                          node.message(fmt::format("this is a fall of {:.6g} m in each metre. Give the slope "
                                                   "as a ratio: 0.001 for 0.1%, 1 m/km or 1 in 1000.",
                                                   slope.at(0))));
  }
  return slope;
}

void add_opening(const Node& node, Opening opening, Series series, PlaneProblem& problem) {
  problem.members.back().openings.push_back(std::move(series));
  if (problem.members.size() > 1) return;
  problem.setup.openings.push_back(std::move(opening));
  problem.opening_keys.push_back(node.path());
}

void read_stretch(const Node& node, int side, SideFaces& side_faces, bool nodata_is_open, Values& values,
                  PlaneProblem& problem) {
  const RimCondition condition = read_condition(node);
  const std::vector<Face> spanned = side_faces.take(node);
  if (condition.kind == EndKind::wall || condition.kind == EndKind::periodic) return;
  const Array beds = problem.beds_at(cells_behind(spanned));
  std::vector<Face> faces;
  for (std::size_t i = 0; i < spanned.size(); ++i) {
    if (!std::isnan(beds[i])) faces.push_back(spanned[i]);
  }
  if (faces.empty()) {
    const std::string cause = fmt::format(
        "every cell here is NODATA, so no water can pass. The grid has {}. Crop it with domain.x and "
        "domain.y until this side cuts the terrain",
        extent_text(Extent::of(problem.grid)));
    if (condition.takes_value) throw node.error(cause + ".");
    if (!nodata_is_open)
      problem.terrain->warn(node.path(), node.message(cause + R"(, or set "nodata": "open".)"));
    return;
  }
  Series series;
  if (condition.takes_value) {
    const Node value = node[condition.name];
    series = condition.kind == EndKind::normal_depth ? read_outflow_slope(value, values, faces, problem)
                                                     : values.series(value);
  }
  add_opening(node, {condition.kind, side, std::move(faces)}, std::move(series), problem);
}

void read_side(const Node& node, int side, bool nodata_is_open, Values& values, PlaneProblem& problem) {
  SideFaces faces(problem.grid, side);
  if (!node.json().is_array()) return read_stretch(node, side, faces, nodata_is_open, values, problem);
  for (std::size_t i = 0; i < node.list_size(); ++i) {
    const Node stretch = node.item(i);
    if (!stretch.json().is_object() || (node.list_size() > 1 && !stretch.has("span")))
      throw stretch.error(
          R"(each boundary in a list needs a "span", as in {"open": true, "span": [0, 100]}.)");
    read_stretch(stretch, side, faces, nodata_is_open, values, problem);
  }
}

void read_nodata_edge(const Node& node, PlaneProblem& problem) {
  if (node.choice({"wall", "open"}) == 0) return;
  std::vector<Face> faces = faces_on_nodata(problem.setup, problem.members.back().fields.bed);
  if (!faces.empty()) add_opening(node, {EndKind::open, gain::nodata, std::move(faces)}, Series(), problem);
}

void read_periodic_pairs(const Node& node, Setup& setup) {
  const auto is_periodic = [&](int side) {
    return node.has(rim_keys[side]) && node[rim_keys[side]].json() == "periodic";
  };
  for (const int first : {west, south}) {
    setup.periodic[first / 2] = is_periodic(first);
    if (is_periodic(first) == is_periodic(first + 1)) continue;
    throw node.error(fmt::format(R"("periodic" joins {} to {}. Give it to both, or to neither.)",
                                 rim_keys[first], rim_keys[first + 1]));
  }
}

}  // namespace

std::vector<Key> boundary_keys(PlaneProblem& problem, Values& values) {
  const auto nodata_is_open = std::make_shared<bool>();
  std::vector<Key> keys{Key("boundaries", "{}")
                            .by_default(Json::object())
                            .for_each_member()
                            .read([&, nodata_is_open](const Node& node) {
                              read_periodic_pairs(node, problem.setup);
                              *nodata_is_open = node.has("nodata") && node["nodata"].json() == "open";
                            })};
  for (const int side : {west, east, south, north}) {
    keys.push_back(Key(std::string("boundaries.") + rim_keys[side], "side")
                       .by_default("wall")
                       .fingerprinted_by_value()
                       .read([&, side, nodata_is_open](const Node& node) {
                         read_side(node, side, *nodata_is_open, values, problem);
                       }));
  }
  keys.push_back(
      Key("boundaries.nodata", R"({"enum": ["wall", "open"]})", "Where the terrain ends in NODATA.")
          .by_default("wall")
          .fingerprinted_by_value()
          .read([&](const Node& node) { read_nodata_edge(node, problem); }));
  return keys;
}

}  // namespace slackwater::plane
