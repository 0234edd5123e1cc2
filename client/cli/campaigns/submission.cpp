#include "client/cli/campaigns/submission.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "client/cli/remote.hpp"
#include "client/cli/setups.hpp"
#include "modebench/v1/bench_service.pb.h"
#include "modebench/v1/campaign_service.pb.h"
#include "server/campaign/file/campaign.hpp"
#include "server/model/load/imports.hpp"
#include "server/model/yaml/document.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace modebench::cli {
namespace {

namespace fs = std::filesystem;

/// A path that a campaign writes is relative to its own folder.
std::string beside(const std::string& path, const std::string& written) {
  return fs::path(path).parent_path() / written;
}

/// The server has files of its own, which must be the same: an edit here does not reach it.
void name_bench(v1::SubmitCampaignRequest& request, const std::string& path) {
  const TextFile file = read_text_file(path, limits::yaml_file_bytes);
  model::Diagnostics ignored;
  const model::yaml::Document document(file, ignored);
  const model::yaml::Node* const name = document.root().find("name");
  if (name == nullptr) misuse(path + " has no name; give the server's bench with --bench");
  request.set_bench(storable(name->text));
  request.mutable_bench_file()->set_path(storable(path));
  request.mutable_bench_file()->set_content(file.text);
  for (const TextFile& imported : model::read_imports(file)) {
    v1::File& each = *request.add_bench_imports();
    each.set_path(storable(imported.path));
    each.set_content(imported.text);
  }
}

bool allows_virtual_time(Remote& remote, const std::string& bench) {
  v1::DescribeBenchRequest request;
  request.set_bench(bench);
  const auto description = remote.call<v1::DescribeBenchResponse>(request);
  return std::ranges::all_of(description.links(),
                             [](const auto& link) { return link.kind() == "memory" || link.kind() == "playback"; });
}

}  // namespace

std::vector<std::string> campaign_paths(const Options& options) {
  std::vector<std::string> paths;
  for (const std::string& given : options.campaign_files) {
    std::error_code ignored;
    std::vector<std::string> found;
    for (const fs::directory_entry& entry : fs::directory_iterator(given, ignored)) {
      if (entry.path().extension() == ".yaml" || entry.path().extension() == ".yml") found.push_back(entry.path());
    }
    if (found.empty() && fs::is_directory(given, ignored)) misuse(given + " has no *.yaml file");
    if (found.empty()) found.push_back(given);
    std::ranges::sort(found);
    paths.insert(paths.end(), found.begin(), found.end());
  }
  if (paths.size() > 1 && !options.cases.empty()) misuse("--case picks from one campaign; give only that file");
  return paths;
}

v1::SubmitCampaignRequest read_submission(const Options& options, const std::string& path) {
  const TextFile file = read_text_file(path, limits::yaml_file_bytes);
  v1::SubmitCampaignRequest request;
  request.mutable_file()->set_path(storable(path));
  request.mutable_file()->set_content(file.text);
  for (const std::string& played : campaign::read_needs(file).played) {
    v1::File& attachment = *request.add_attachments();
    attachment.set_path(played);
    attachment.set_content(read_text_file(beside(path, played), limits::csv_file_bytes).text);
  }
  request.mutable_cases()->Add(options.cases.begin(), options.cases.end());
  request.set_paused(options.paused);
  return request;
}

LocalCampaign check_campaign(const Options& options, const std::string& path) {
  const TextFile file = read_text_file(path, limits::yaml_file_bytes);
  const campaign::Needs needs = campaign::read_needs(file);
  Options own = options;
  own.bench_files = {options.bench.empty() ? beside(path, needs.bench) : options.bench};
  for (const auto& [name, value] : needs.constants) {
    if (!parse_assignments(options.constants).contains(name))
      own.constants.push_back(fmt::format("{}={}", name, value));
  }
  LocalCampaign checked{std::move(load_setups(own).front())};
  const campaign::Vocabulary vocabulary(checked.setup);
  const auto played = [&](const std::string& name) {
    return read_text_file(beside(path, name), limits::csv_file_bytes);
  };
  checked.cases = campaign::load_campaign(file, vocabulary, played, options.cases)->cases.size();
  return checked;
}

std::vector<v1::SubmitCampaignRequest> submissions_for(Remote& remote, const Options& options) {
  std::vector<v1::SubmitCampaignRequest> requests;
  for (const std::string& path : campaign_paths(options)) {
    v1::SubmitCampaignRequest& request = requests.emplace_back(read_submission(options, path));
    request.set_bench(options.bench);
    if (options.bench.empty())
      name_bench(request, beside(path, campaign::read_needs({path, request.file().content()}).bench));
    request.set_virtual_time(!options.real_time && allows_virtual_time(remote, request.bench()));
    request.set_validate_only(true);
    remote.call<v1::SubmitCampaignResponse>(request);
    request.set_validate_only(false);
  }
  return requests;
}

}  // namespace modebench::cli
