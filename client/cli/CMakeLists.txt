modebench_library(cli . PUBLIC modebench_rpc modebench_verify PRIVATE CLI11::CLI11)

add_executable(modebench main.cpp)
target_link_libraries(modebench PRIVATE modebench_cli modebench_options)
