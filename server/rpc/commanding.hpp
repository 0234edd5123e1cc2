#pragma once

#include "modebench/v1/bench_service.pb.h"
#include "server/campaign/station/station.hpp"

/// The calls that send and verify commands. Each throws Error.
namespace modebench::rpc {

bench::Arguments to_arguments(const google::protobuf::Map<std::string, v1::Value>& values);
bench::CommandOptions to_options(const v1::CommandOptions& options);

v1::SendCommandsResponse send_commands(campaign::Station& station, const bench::Caller& caller,
                                       const v1::SendCommandsRequest& request);
v1::VerifyCommandResponse verify_command(campaign::Station& station, const bench::Caller& caller,
                                         const v1::VerifyCommandRequest& request, const std::function<bool()>& gave_up);

}  // namespace modebench::rpc
