// The `check` section of a bench file.

#include "server/model/load/checking.hpp"

namespace modebench::model {

void load_checking(Loader& loader, const yaml::Node* node) {
  if (node != nullptr) loader.read.error(*node, "'check' has no keys yet");
}

}  // namespace modebench::model
