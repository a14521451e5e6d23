#pragma once

#include <optional>
#include <ostream>

#include "core/store/map_export.hpp"

namespace slackwater {

// The members to export, and how each leads an index or a row.
struct MemberSelection {
  bool ensemble, numbered;
  std::size_t first = 0, end = 1;

  MemberSelection(const Result& result, std::optional<std::size_t> member);
  std::vector<std::size_t> index(std::size_t member, std::vector<std::size_t> rest) const;
  const char* heading() const { return numbered ? "member," : ""; }
  std::string label(std::size_t member) const { return numbered ? std::to_string(member) + "," : ""; }
};

// As `frame_at`, with errors that name --time.
std::size_t chosen_frame(const Result& result, const std::string& time);

// These take the catalogue of the result's model. Without `member`, an ensemble gives all its members,
// numbered in a first column.

// `time` is as for `frame_at`.
void export_frame(const Result& result, const Catalogue& catalogue, const std::string& time,
                  std::optional<std::size_t> member, std::ostream& out);
void export_maxima(const Result& result, const Catalogue& catalogue, std::optional<std::size_t> member,
                   std::ostream& out);
void export_gauges(const Result& result, const Catalogue& catalogue, std::optional<std::size_t> member,
                   std::ostream& out);
void export_sections(const Result& result, const Catalogue& catalogue, std::optional<std::size_t> member,
                     std::ostream& out);
void export_balance(const Result& result, const Catalogue& catalogue, std::optional<std::size_t> member,
                    std::ostream& out);

void export_map(const StoredMap& map, std::ostream& out);

}  // namespace slackwater
