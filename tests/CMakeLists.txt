find_package(Catch2 REQUIRED)
include(Catch)

set(HAVEN_SHARED "../shared" CACHE STRING "The folder with corpus/ and tools/, absolute or relative to the checkout")
set_source_files_properties(support/files.cpp PROPERTIES COMPILE_DEFINITIONS HAVEN_SHARED="${HAVEN_SHARED}")

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *.cpp)
add_executable(haven_tests ${test_sources})
haven_configure(haven_tests)
target_include_directories(haven_tests PRIVATE .)
target_link_libraries(haven_tests PRIVATE haven Catch2::Catch2WithMain ${CMAKE_DL_LIBS})
target_compile_definitions(haven_tests PRIVATE HAVEN_CATCH_VERSION=${Catch2_VERSION_MAJOR})
target_compile_options(haven_tests PRIVATE $<$<CONFIG:Release>:-O0>)  # The library does the work.
target_compile_definitions(haven_tests PRIVATE HAVEN_ROOT="${PROJECT_SOURCE_DIR}" HAVEN_BINARY="$<TARGET_FILE:haven_cli>")
haven_compile_by_folder(haven_tests)
add_dependencies(haven_tests haven_cli)
catch_discover_tests(haven_tests PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:" TIMEOUT 600)

# For benchmarks/shields.py.
file(GLOB loop_sources CONFIGURE_DEPENDS support/closed_loop*.cpp)
add_executable(closed_loop EXCLUDE_FROM_ALL ../benchmarks/closed_loop.cpp ${loop_sources})
haven_configure(closed_loop)
target_include_directories(closed_loop PRIVATE .)
target_link_libraries(closed_loop PRIVATE haven ${CMAKE_DL_LIBS})
set_target_properties(closed_loop PROPERTIES UNITY_BUILD ${HAVEN_UNITY})
