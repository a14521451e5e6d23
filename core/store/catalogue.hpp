// A model's axes and variables. Checkpoint, journal, result and CSV loop over these rows, and name none.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "kernels/base/block.hpp"

namespace slackwater {

using Array = std::vector<double>;

enum class Role {
  constant,  // known from the case: `given`, or else `saved`
  state,     // in the checkpoint alone
  frame,     // at each output time
  maximum,   // over all steps
  gauge,     // at each sample; the first has its peak in the summary
  balance,   // a number at each frame: first the volume, then each gain in the model's order
  section    // at each sample, like a gauge
};

constexpr bool is_sampled(Role role) { return role == Role::gauge || role == Role::section; }

const char* name_of(Role role);

// A constant of each gauge, such as its place, has this axis.
constexpr const char* gauge_axis = "gauges/name";

// Constants and axes that describe the shape of the model, for pictures, lie in this group.
constexpr const char* geometry_group = "geometry";

struct Axis {
  std::string name, units, meaning;
  std::int64_t length;
  std::function<double(std::int64_t)> at;
};

// Makes a result one that a GIS opens. The catalogue's axes are then y and x, and a variable on both is a
// map.
struct Mapping {
  double cell_width;
  std::string crs;  // as WKT; empty for none
};

// How to compute a variable from others. That of a map must work on any part of it.
struct Recipe {
  using Inputs = std::vector<const Array*>;

  std::vector<std::string> inputs;
  std::function<Array(const Inputs&)> compute;
};

// A recipe that works cell by cell.
template <class Rule>
Recipe from_cells(std::string first, std::string second, Rule rule) {
  return {{std::move(first), std::move(second)}, [rule](const Recipe::Inputs& inputs) {
            Array values(inputs[0]->size());
            for (std::size_t i = 0; i < values.size(); ++i)
              values[i] = rule((*inputs[0])[i], (*inputs[1])[i]);
            return values;
          }};
}

struct Variable {
  Variable(Role role, std::string name, std::string units, std::string meaning,
           std::vector<std::string> axes = {})
      : role(role),
        name(std::move(name)),
        units(std::move(units)),
        meaning(std::move(meaning)),
        axes(std::move(axes)) {}

  // The model holds it, and the checkpoint has it. A restart takes it from there, unless it is a constant.
  Variable& saved();
  // The model gives it for a frame, though no checkpoint has it.
  Variable& from_model();
  // A frame variable that is written unless the case chooses. Stored runs fix which these are.
  Variable& by_default();
  // Used wherever the variable is not at hand.
  Variable& derived(Recipe how);
  Variable& given(std::function<const Array&(std::size_t member)> values);

  // Empty at the root.
  std::string group() const {
    return name.substr(0, name.find('/') == std::string::npos ? 0 : name.rfind('/'));
  }
  // Without its group.
  std::string short_name() const { return name.substr(name.rfind('/') + 1); }

  Role role;
  std::string name;  // its path in the result
  std::string units, meaning;
  std::vector<std::string> axes;  // after those of member, time and gauge or section, which the role implies
  bool is_saved = false;
  bool is_from_model = false;
  bool is_default = false;
  Recipe recipe;
  std::function<const Array&(std::size_t member)> constant;
};

struct Catalogue {
  std::string model;
  std::vector<Axis> axes;
  std::vector<Variable> variables;
  std::optional<Mapping> mapping{};

  // GDAL finds the position of a map only in a file that is named as netCDF.
  const char* extension() const { return mapping ? ".nc" : ".h5"; }
  bool is_map(const Variable& variable) const { return mapping && variable.axes.size() == axes.size(); }
  // The cells of a map; none without a mapping.
  Block grid() const;
  const Variable& at(const std::string& name) const;
  const Axis& axis(const std::string& name) const;
  std::vector<const Variable*> with(Role role) const;
  std::vector<const Variable*> saved() const;
  // The names of the balance terms after the volume.
  std::vector<std::string> gains() const;
  // The values of one member at one time.
  std::int64_t size_of(const Variable& variable) const;
};

// One member's variables at one time, or the same part of each of its maps. What its source lacks comes from
// recipes.
class Snapshot {
 public:
  using Source = std::function<std::optional<Array>(const Variable&)>;

  Snapshot(const Catalogue& catalogue, Source source) : catalogue_(catalogue), source_(std::move(source)) {}
  // Takes the given constants from the case, and those of the model from `read`.
  Snapshot(const Catalogue& catalogue, std::size_t member, std::function<Array(const std::string&)> read);

  // Empty if no recipe leads to it.
  Array values(const Variable& variable);

 private:
  // As `values`, but kept for the next recipe.
  const Array& input(const Variable& variable);
  const Array* at_hand(const Variable& variable);
  Array derive(const Variable& variable);

  const Catalogue& catalogue_;
  Source source_;
  std::optional<std::size_t> member_;
  std::map<const Variable*, Array> kept_;
  std::vector<const Variable*> deriving_;  // recipes may be each other's inverse
};

}  // namespace slackwater
