#include "core/store/catalogue.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

namespace slackwater {

const char* name_of(Role role) {
  constexpr std::array<const char*, 7> names{"constant", "state",   "frame",  "maximum",
                                             "gauge",    "balance", "section"};
  return names.at(static_cast<std::size_t>(role));
}

Variable& Variable::saved() {
  is_saved = true;
  return *this;
}

Variable& Variable::from_model() {
  is_from_model = true;
  return *this;
}

Variable& Variable::by_default() {
  is_default = true;
  return *this;
}

Variable& Variable::derived(Recipe how) {
  recipe = std::move(how);
  return *this;
}

Variable& Variable::given(std::function<const Array&(std::size_t member)> values) {
  constant = std::move(values);
  return *this;
}

Block Catalogue::grid() const {
  if (!mapping) return {};
  return {0, 0, static_cast<int>(axes[1].length), static_cast<int>(axes[0].length)};
}

const Variable& Catalogue::at(const std::string& name) const {
  const auto found =
      std::find_if(variables.begin(), variables.end(), [&](const Variable& one) { return one.name == name; });
  if (found == variables.end()) throw std::logic_error("the catalogue has no variable " + name);
  return *found;
}

const Axis& Catalogue::axis(const std::string& name) const {
  const auto found =
      std::find_if(axes.begin(), axes.end(), [&](const Axis& one) { return one.name == name; });
  if (found == axes.end()) throw std::logic_error("the catalogue has no axis " + name);
  return *found;
}

std::vector<const Variable*> Catalogue::with(Role role) const {
  std::vector<const Variable*> found;
  for (const Variable& variable : variables) {
    if (variable.role == role) found.push_back(&variable);
  }
  return found;
}

std::vector<const Variable*> Catalogue::saved() const {
  std::vector<const Variable*> found;
  for (const Variable& variable : variables) {
    if (variable.is_saved) found.push_back(&variable);
  }
  return found;
}

std::vector<std::string> Catalogue::gains() const {
  std::vector<std::string> names;
  for (const Variable* term : with(Role::balance)) names.push_back(term->name);
  if (names.empty()) throw std::logic_error("the catalogue has no volume");
  names.erase(names.begin());
  return names;
}

std::int64_t Catalogue::size_of(const Variable& variable) const {
  std::int64_t size = 1;
  for (const std::string& name : variable.axes) size *= axis(name).length;
  return size;
}

Snapshot::Snapshot(const Catalogue& catalogue, std::size_t member,
                   std::function<Array(const std::string&)> read)
    : catalogue_(catalogue),
      source_([read = std::move(read)](const Variable& variable) {
        return variable.is_saved || variable.is_from_model ? std::optional(read(variable.name))
                                                           : std::nullopt;
      }),
      member_(member) {}

const Array* Snapshot::at_hand(const Variable& variable) {
  if (member_ && variable.constant) return &variable.constant(*member_);
  if (const auto found = kept_.find(&variable); found != kept_.end()) return &found->second;
  std::optional<Array> values = source_(variable);
  return values ? &(kept_[&variable] = std::move(*values)) : nullptr;
}

Array Snapshot::derive(const Variable& variable) {
  if (!variable.recipe.compute || std::count(deriving_.begin(), deriving_.end(), &variable) > 0) return {};
  deriving_.push_back(&variable);
  Recipe::Inputs inputs;
  for (const std::string& name : variable.recipe.inputs) inputs.push_back(&input(catalogue_.at(name)));
  deriving_.pop_back();
  const bool whole =
      std::none_of(inputs.begin(), inputs.end(), [](const Array* one) { return one->empty(); });
  return whole ? variable.recipe.compute(inputs) : Array();
}

const Array& Snapshot::input(const Variable& variable) {
  static const Array none;
  if (const Array* values = at_hand(variable)) return *values;
  Array values = derive(variable);
  if (values.empty()) return none;
  return kept_[&variable] = std::move(values);
}

Array Snapshot::values(const Variable& variable) {
  const Array* values = at_hand(variable);
  return values != nullptr ? *values : derive(variable);
}

}  // namespace slackwater
