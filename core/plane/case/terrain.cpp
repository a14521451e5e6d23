// A field in each of its forms, with its zones.
#include <fmt/format.h>

#include "core/input/limits.hpp"
#include "core/input/table/text.hpp"
#include "core/plane/case/keys.hpp"

namespace slackwater::plane {
namespace {

void check_field_keys(const Node& node) {
  for (const char* key : {"points", "file"}) {
    if (node.has(key))
      throw node[key].error(
          R"(a table along x is for a line. A field of a plane has {"raster": FILE}, a formula in x and y, or rows.)");
  }
  node.conform(plane_definitions().at("zoned_map"));
  const std::string form = node.one_of({"raster", "value"});
  if (form.empty()) throw node.error(R"(this needs "raster" or "value".)");
  for (const char* key : {"band", "scale", "offset"}) {
    if (form == "value" && node.has(key))
      throw node[key].error(R"(only a "raster" takes this key. Remove it.)");
  }
}

}  // namespace

void Terrain::warn(const std::string& topic, const std::string& warning) {
  if (warning.empty() || !topics_.insert(topic).second) return;
  const std::size_t member = problem_.members.size() - 1;
  problem_.warnings.push_back(member == 0 ? warning : fmt::format("member {}: {}", member, warning));
}

Digest& Terrain::recipe_of(const Node& node) {
  Digest& recipe = problem_.field_recipes[node.path().substr(0, node.path().find_first_of(".["))];
  recipe.add(node.path());
  recipe.add(static_cast<double>(factor_));
  return recipe;
}

template <class Take>
void Terrain::evaluate(const Node& node, FieldKind kind, const CellRuns& cells, const Take& take) {
  const Spread spread = fine_spread();
  Digest& recipe = recipe_of(node);
  if (node.json().is_number()) {
    const double value = node.number();
    recipe.add(value);
    return for_each_own(cells, spread, [&](std::int64_t index) {
      if (is_inside(index)) take(index, value);
    });
  }
  if (!node.json().is_string()) throw node.error("this must be a number, or a formula in x and y.");
  if (is_one_of(lower(std::filesystem::path(node.text()).extension().string()), ".tif .tiff .asc .csv .txt"))
    throw node.error(R"(a raster is written as {"raster": "name.tif"}.)");
  std::vector<std::string> names{"x", "y"};
  if (kind != FieldKind::bed) names.emplace_back("z");
  const auto formula = values_.formula(node, names);
  const std::vector<double> constants = values_.variables(names.size());
  std::vector<double>& arguments = formula->variables();
  recipe.add(node.text());
  std::map<std::string, double> used;  // in an order that the case cannot change
  for (std::size_t i = 0; i < constants.size(); ++i) {
    arguments[i] = constants[i];
    if (formula->uses(i)) used[formula->name(i)] = constants[i];
  }
  for (const auto& [name, value] : used) recipe.add(value);
  for_each_own(cells, spread, [&](std::int64_t index) {
    if (!is_inside(index)) return;
    const std::int64_t cell = spread.cell_at(index);
    arguments[0] = fine_.x_of(cell % fine_.columns);
    arguments[1] = fine_.y_of(cell / fine_.columns);
    if (kind != FieldKind::bed) arguments[2] = bed_[index];
    const double value = formula->evaluate();
    if (!(std::abs(value) <= limits::magnitude)) {
      throw ErrorAtCell(
          unusable_value(node, value, fmt::format("x = {:.10g}, y", arguments[0]).c_str(), arguments[1]),
          cell);
    }
    take(index, value);
  });
  spread.roll_call();
}

// Every rank has the whole text, and checks all of it.
Array Terrain::read_rows(const Node& node) const {
  const Grid& grid = fine_;
  const Block own = fine_spread().own();
  const auto wrong_shape = [&](const Node& part, const char* things, int wanted) {
    return part.error(fmt::format(
        "this has {} {}, where the domain has {}. Give a list of {} rows, north first, each with {} values.",
        part.list_size(), things, wanted, grid.rows, grid.columns));
  };
  if (node.list_size() != static_cast<std::size_t>(grid.rows)) throw wrong_shape(node, "rows", grid.rows);
  Array field;
  field.reserve(own.cells());
  for (std::size_t i = 0; i < node.list_size(); ++i) {
    const Node row = node.item(i);
    if (row.list_size() != static_cast<std::size_t>(grid.columns))
      throw wrong_shape(row, "values", grid.columns);
    for (std::size_t k = 0; k < row.list_size(); ++k) {
      const Json& value = row.json()[k];
      const bool usable = value.is_number() && std::abs(value.get<double>()) <= limits::magnitude;
      const double number = usable ? value.get<double>() : value.is_null() ? NAN : row.item(k).number();
      if (own.holds(static_cast<int>(k), static_cast<int>(i))) field.push_back(number);
    }
  }
  return field;
}

Array Terrain::sample_plain(const Node& node, FieldKind kind) {
  const std::int64_t cells = fine_cells();
  if (node.json().is_array()) {
    Array field = read_rows(node);
    for (std::int64_t i = 0; i < cells; ++i) field[i] = is_inside(i) ? field[i] : NAN;
    fine_spread().add_to(recipe_of(node), field);
    return field;
  }
  Array field(cells, NAN);
  evaluate(node, kind, {{0, fine_.cells()}}, [&](std::int64_t index, double value) { field[index] = value; });
  return field;
}

const CellRuns* Terrain::fine_cells_of(const Node& owner) {
  const auto [known, is_new] = regions_.try_emplace(owner.path());
  std::optional<CellRuns>& cells = known->second;
  if (!is_new) return cells ? &*cells : nullptr;
  const std::optional<Region> region = read_region(owner, values_, fine_);
  if (!region) return nullptr;
  cells = region->cells(fine_);
  Digest& recipe = recipe_of(owner);
  bool holds_any = false;
  for (const CellRun run : *cells) recipe.add({static_cast<double>(run.first), static_cast<double>(run.end)});
  const Spread spread = fine_spread();
  for_each_own(*cells, spread, [&](std::int64_t index) { holds_any = holds_any || is_inside(index); });
  const Extent extent = region->extent();
  if (looks_like_degrees(extent, fine_)) throw off_the_grid(owner, extent, fine_);
  const bool cropped_away = extent.meets(uncropped_) && !extent.meets(Extent::of(fine_));
  if (!spread.any(holds_any) && !cropped_away) {
    warn("empty region in " + owner.path().substr(0, owner.path().rfind('[')),
         owner.message(
             fmt::format("this holds no cell centre of the domain, so it changes nothing. It has {}, and the "
                         "domain has {}, in cells of {:.6g} m. Move it, widen it, or remove it.",
                         extent_text(extent), extent_text(Extent::of(fine_)), fine_.cell_width)));
  }
  return &*cells;
}

void Terrain::apply_zones(const Node& zones, FieldKind kind, Array& field) {
  for (std::size_t i = 0; i < zones.list_size(); ++i) {
    const Node zone = zones.item(i);
    zone.conform(plane_definitions().at("zone"));
    const std::string action = zone.one_of({"set", "add"});
    const CellRuns* cells = fine_cells_of(zone);
    if (action.empty() || cells == nullptr)
      throw zone.error(R"(a zone needs "polygon", "circle" or "point", and "set" or "add".)");
    const bool adds = action == "add";
    evaluate(zone[action], kind, *cells, [&](std::int64_t index, double value) {
      // No zone widens the domain.
      if (kind != FieldKind::bed || !std::isnan(field[index]))
        field[index] = adds ? field[index] + value : value;
    });
  }
}

Array Terrain::sample(const Node& node, FieldKind kind) {
  if (node.json().is_object()) check_field_keys(node);
  Array field = node.has("raster") ? read_raster(node, kind)
                                   : sample_plain(node.has("value") ? node["value"] : node, kind);
  if (node.has("raster")) fine_spread().add_to(recipe_of(node), field);
  // Where NODATA stands for 0, a zone may add to it.
  const bool zero_fills = kind == FieldKind::flow || kind == FieldKind::depth;
  const std::int64_t cells = fine_cells();
  for (std::int64_t i = 0; zero_fills && i < cells; ++i) {
    if (std::isnan(field[i]) && is_inside(i)) field[i] = 0;
  }
  if (node.has("zones")) apply_zones(node["zones"], kind, field);
  if (kind != FieldKind::coefficient) return field;
  refuse_any(
      [&](std::int64_t i) { return std::isnan(field[i]) && is_inside(i); },
      [&](std::int64_t /*i*/, const std::string& place) {
        return node.error(fmt::format(
            R"(this is NODATA at {}, which is inside the domain. Fill it with gdal_fillnodata.py, or with a zone that has "set".)",
            place));
      });
  return field;
}

void Terrain::read_bed(const Node& node) {
  if (node.json().is_object() && !node.has("raster") && !node.has("value") && !node.has("file") &&
      !node.has("points"))
    node.json().update(raster_ != nullptr ? Json{{"raster", raster_name_}} : Json{{"value", 0}});
  if (problem_.peers->size() > 1 && problem_.setup.blocks.empty()) cut_into_blocks(node);
  bed_ = Array();
  const bool is_domains = node.has("raster") && &open(node["raster"]) == raster_;
  if (raster_ != nullptr && !is_domains) {
    bed_ = read_own_part(*raster_, 1, window_);
    Array outside(bed_.size());
    for (std::size_t i = 0; i < bed_.size(); ++i) outside[i] = std::isnan(bed_[i]) ? 1 : 0;
    fine_spread().add_to(problem_.field_recipes["bed"], outside);
  }
  bed_ = sample(node, FieldKind::bed);
}

}  // namespace slackwater::plane
