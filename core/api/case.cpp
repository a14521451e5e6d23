#include "slackwater/case.hpp"

#include "core/api/models.hpp"
#include "core/input/schema.hpp"
#include "core/input/table/text.hpp"
#include "core/run/reader.hpp"

namespace slackwater {

Case Case::from_file(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  return Case(read_problem(model_kinds(), CaseText::of_file(file), overrides, Capacity::of_host()));
}

Case Case::from_json(const std::string& text, const std::filesystem::path& folder,
                     const std::vector<std::string>& overrides) {
  return Case(read_problem(model_kinds(), {decode(text, "", "the case"), "", folder}, overrides,
                           Capacity::of_host()));
}

std::string Case::schema() {
  const Json is_plane = Json::parse(R"({"required": ["domain"], "properties": {
    "domain": {"anyOf": [{"required": ["y"]}, {"required": ["raster"]}]}}})");
  // A reach has all of the line's keys, but its sections may stand in for domain.x.
  Json schema = either_schema(is_plane, schema_of(model_kinds()[0]), schema_of(model_kinds()[1]));
  schema["else"]["if"] = {{"required", {"sections"}}};
  schema["else"]["else"]["properties"]["domain"]["required"] = Json::array({"x"});
  return schema.dump(2);
}

const std::string& Case::resolved() const { return problem_->resolved; }
const std::vector<std::string>& Case::warnings() const { return problem_->warnings; }
const std::filesystem::path& Case::result_file() const { return problem_->output.file; }

}  // namespace slackwater
