find_package(GTest REQUIRED)
find_package(benchmark REQUIRED)
# Debian's Python packages are visible only to Debian's own interpreter.
find_program(SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)

include(GoogleTest)

modebench_library(test_basics helpers/basics PUBLIC modebench_support)
target_compile_definitions(modebench_test_basics PRIVATE MODEBENCH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
modebench_library(test_desk helpers/desk PUBLIC modebench_campaign modebench_verify modebench_test_basics)

# modebench_tests(NAME FOLDERS ... LIBRARIES ...) makes modebench_NAME_tests of every source in the folders.
function(modebench_tests name)
  cmake_parse_arguments(ARG "" "" "FOLDERS;LIBRARIES" ${ARGN})
  list(TRANSFORM ARG_FOLDERS APPEND /*.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARG_FOLDERS})
  set(target modebench_${name}_tests)
  add_executable(${target} ${sources})
  target_link_libraries(${target} PRIVATE ${ARG_LIBRARIES} modebench_options GTest::gmock GTest::gtest_main)
  # Optimising the assertions themselves would double the build time.
  target_compile_options(${target} PRIVATE -O0)
  modebench_group_by_folder(${target})
  gtest_discover_tests(${target} DISCOVERY_TIMEOUT 60)
endfunction()

modebench_tests(adapter FOLDERS adapters conformance support LIBRARIES modebench_adapters modebench_test_basics)
modebench_tests(server FOLDERS db server LIBRARIES modebench_test_desk)

file(GLOB sources CONFIGURE_DEPENDS benchmarks/*.cpp)
add_executable(modebench_benchmarks ${sources})
target_link_libraries(modebench_benchmarks PRIVATE modebench_test_desk modebench_rpc modebench_options benchmark::benchmark_main)
modebench_group_by_folder(modebench_benchmarks)

file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
foreach(script IN LISTS scripts)
  add_test(NAME ${script} COMMAND ${SYSTEM_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${script}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${script} PROPERTIES
    ENVIRONMENT "MODEBENCH=$<TARGET_FILE:modebench>;MODEBENCH_CPP_CLIENT=$<TARGET_FILE:modebench_cpp_client>"
    SKIP_REGULAR_EXPRESSION "\n[0-9]+ skipped in")
endforeach()

# The example tests, with the client as it stands in the checkout.
add_test(NAME examples/aocs/tests COMMAND ${SYSTEM_PYTHON} -B -m pytest -q -p no:cacheprovider -p pytest_modebench
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/examples/aocs/tests)
set_tests_properties(examples/aocs/tests PROPERTIES
  ENVIRONMENT "MODEBENCH=$<TARGET_FILE:modebench>;PYTHONPATH=${PROJECT_SOURCE_DIR}/client/python/src")
