// The parts of a case's JSON Schema that are not keys: the forms of numbers, tables and series.
#pragma once

#include "core/input/document.hpp"

namespace slackwater {

// A schema that stands for one of the definitions.
Json reference(const std::string& definition);
// The reader takes the keys of these from them.
const Json& shared_definitions();
// A whole schema, of a case's keys and the definitions that its model adds.
Json complete_schema(const Json& keys, const Json& definitions);
// One schema of two whole ones: `first` for the cases that meet the condition, and `second` for the others.
Json either_schema(const Json& condition, const Json& first, const Json& second);

}  // namespace slackwater
