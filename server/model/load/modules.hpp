#pragma once

#include "server/model/load/loader.hpp"

namespace modebench::model {

/// Only their keys are checked here; the rest is, for each instance.
void declare_modules(Loader& loader, const yaml::Node* node);

/// As load_component, for a `node` that names a `module`.
bool load_instance(Loader& loader, const yaml::Node& key, const yaml::Node& node);

/// Binds the `declared` parameters to what the instance's `node` gives `with` it (module_parameters.cpp).
void bind_parameters(Loader& loader, Instance& instance, const yaml::Node* declared, const yaml::Node& node);

/// The module's body, with what the instance's `node` drops, adds and replaces (module_bodies.cpp).
const yaml::Node* adapt_body(Loader& loader, const yaml::Node* body, const yaml::Node& node);

}  // namespace modebench::model
