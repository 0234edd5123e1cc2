#include "modebench/v1/campaign_service.grpc.pb.h"
#include "server/campaign/report/report.hpp"
#include "server/rpc/campaign_views.hpp"
#include "server/rpc/services.hpp"
#include "server/rpc/translate.hpp"
#include "support/limits.hpp"

namespace modebench::rpc {
namespace {

using bench::Caller;
using campaign::Conductor;
using campaign::Station;
using grpc::ServerContext;

void check_same_bench(const model::Model& model, const v1::SubmitCampaignRequest& request) {
  const auto check = [](const v1::File& named, const TextFile& own) {
    if (decode_text_file(named.path(), named.content()).text == own.text) return;
    throw Error(
        Failure::refused, "BENCH_DIFFERS",
        named.path() + " is not the " + own.path + " that the server has loaded; restart that, or name its bench");
  };
  check(request.bench_file(), model.file);
  int index = 0;
  for (const TextFile& own : model.imports) {
    if (index == request.bench_imports_size())
      throw Error(Failure::refused, "BENCH_DIFFERS", "the server's bench imports " + own.path + ", which was not sent");
    check(request.bench_imports(index++), own);
  }
}

std::shared_ptr<const campaign::Campaign> load_submitted(const Station& station,
                                                         const v1::SubmitCampaignRequest& request) {
  if (request.file().content().size() > limits::yaml_file_bytes)
    throw Error(Failure::invalid, "BAD_FILE", "the campaign is too large; see docs/limits.md");
  if (request.has_bench_file()) check_same_bench(*station.setup().model, request);
  const auto attached = [&](const std::string& path) {
    for (const v1::File& each : request.attachments()) {
      if (each.path() == path) return decode_text_file(path, each.content());
    }
    throw Error(Failure::not_found, "BAD_FILE", path + " was not sent with the campaign");
  };
  const std::string& path = request.file().path();
  return campaign::load_campaign(decode_text_file(path.empty() ? "campaign.yaml" : path, request.file().content()),
                                 station.vocabulary(), attached, {request.cases().begin(), request.cases().end()});
}

class CampaignService final : public v1::CampaignService::Service {
 public:
  explicit CampaignService(Reception& reception) : reception_(&reception) {}

  grpc::Status SubmitCampaign(ServerContext* context, const v1::SubmitCampaignRequest* request,
                              v1::SubmitCampaignResponse* response) override {
    return reception_->change(*context, *request, *response, [&](Station& station, const Caller& caller) {
      bench::check_options(station.setup(), {request->virtual_time()});
      const auto plan = load_submitted(station, *request);
      *response->mutable_campaign() =
          request->validate_only()
              ? campaign_message(
                    *reception_,
                    {.name = plan->name, .bench = station.setup().model->name, .cases = std::ssize(plan->cases)})
              : message_of(station.submit({plan, caller, request->virtual_time(), request->paused()}));
    });
  }

  grpc::Status ListCampaigns(ServerContext* context, const v1::ListCampaignsRequest* request,
                             v1::ListCampaignsResponse* response) override {
    return guarded(*context, [&] {
      const auto size = static_cast<std::int64_t>(page_size(request->page_size()));
      for (const db::CampaignRow& row :
           db::read_campaigns(reader(), page_position(request->page_token()), size + 1, request->bench())) {
        if (response->campaigns_size() == size) {
          response->set_next_page_token(std::to_string(response->campaigns().rbegin()->campaign()));
          break;
        }
        *response->add_campaigns() = campaign_message(*reception_, row);
      }
    });
  }

  grpc::Status FollowCampaign(ServerContext* context, const v1::FollowCampaignRequest* request,
                              grpc::ServerWriter<v1::FollowCampaignResponse>* writer) override {
    return guarded(*context, [&] {
      follow_campaign(*reception_, *request, [&](const auto& response) { return writer->Write(response); });
    });
  }

  grpc::Status PauseCampaign(ServerContext* context, const v1::PauseCampaignRequest* request,
                             v1::PauseCampaignResponse* response) override {
    return steer(*context, *request, *response, [&](Station& station, const Caller& caller) {
      return station.conduct(caller, [&](Conductor& each) { return each.pause(caller, request->campaign()); });
    });
  }

  grpc::Status StepCampaign(ServerContext* context, const v1::StepCampaignRequest* request,
                            v1::StepCampaignResponse* response) override {
    return steer(*context, *request, *response, [&](Station& station, const Caller& caller) {
      return station.step_campaign(caller, request->campaign(), [&] { return context->IsCancelled(); });
    });
  }

  grpc::Status ResumeCampaign(ServerContext* context, const v1::ResumeCampaignRequest* request,
                              v1::ResumeCampaignResponse* response) override {
    return steer(*context, *request, *response, [&](Station& station, const Caller& caller) {
      return station.conduct(caller, [&](Conductor& each) { return each.resume(caller, request->campaign()); });
    });
  }

  grpc::Status AbortCampaign(ServerContext* context, const v1::AbortCampaignRequest* request,
                             v1::AbortCampaignResponse* response) override {
    return steer(*context, *request, *response, [&](Station& station, const Caller& caller) {
      return station.abort(caller, request->campaign(), request->reason());
    });
  }

  grpc::Status AnswerPrompt(ServerContext* context, const v1::AnswerPromptRequest* request,
                            v1::AnswerPromptResponse* response) override {
    return steer(*context, *request, *response, [&](Station& station, const Caller& caller) {
      return station.conduct(caller, [&](Conductor& each) {
        return each.answer(caller, request->campaign(), request->prompt(),
                           request->decline() ? std::nullopt : std::optional(request->answer()));
      });
    });
  }

  grpc::Status StreamReport(ServerContext* context, const v1::StreamReportRequest* request,
                            grpc::ServerWriter<v1::StreamReportResponse>* writer) override {
    return guarded(*context, [&] {
      const bool is_html = request->format() == v1::REPORT_FORMAT_HTML;
      if (request->campaigns().empty() || (!is_html && request->format() != v1::REPORT_FORMAT_JUNIT))
        throw Error(Failure::invalid, "MISSING_ARGUMENT", "a report needs a format and at least one campaign");
      const std::vector<db::CampaignId> ids(request->campaigns().begin(), request->campaigns().end());
      const std::string text = is_html ? campaign::html_report(reader(), ids) : campaign::junit_report(reader(), ids);
      v1::StreamReportResponse piece;
      for (std::size_t at = 0; at < text.size(); at += limits::page_bytes) {
        piece.set_data(text.substr(at, limits::page_bytes));
        if (!writer->Write(piece)) return;
      }
    });
  }

 private:
  [[nodiscard]] db::Reader reader() const { return db::Reader(reception_->log().path()); }
  [[nodiscard]] v1::Campaign message_of(db::CampaignId id) const {
    return campaign_message(*reception_, db::read_campaign(reader(), id));
  }

  /// A campaign's number is enough to find its bench.
  template <typename Request, typename Response>
  grpc::Status steer(ServerContext& context, const Request& request, Response& response,
                     const std::function<db::CampaignId(Station&, const Caller&)>& work) {
    return guarded(context, [&] {
      const db::CampaignId id = not_negative(request.campaign(), "campaign");
      Station& station =
          reception_->find(id == 0 ? request.bench() : db::read_campaign(reader(), id, request.bench()).bench);
      reception_->once(station, caller_of(context, request.request_id()), request, response,
                       [&](Station& found, const Caller& caller) {
                         *response.mutable_campaign() = message_of(work(found, caller));
                       });
    });
  }

  Reception* reception_;
};

}  // namespace

std::unique_ptr<grpc::Service> make_campaign_service(Reception& reception) {
  return std::make_unique<CampaignService>(reception);
}

}  // namespace modebench::rpc
