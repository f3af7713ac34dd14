cmake_minimum_required(VERSION 3.22)
project(haven VERSION 0.1.0 DESCRIPTION "A solver for large and infinite safety games" LANGUAGES CXX)

option(HAVEN_TESTS "Build the tests, which need Catch2" OFF)
option(HAVEN_FUZZ "With the tests and clang, link the fuzzers; see scripts/fuzz" OFF)
option(HAVEN_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

include(cmake/LinkedLibraries.cmake)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_path(CADICAL_INCLUDE_DIR cadical.hpp REQUIRED)
find_path(BUDDY_INCLUDE_DIR bdd.h REQUIRED)

function(haven_configure target)
  target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/src")
  target_link_libraries(${target} PRIVATE fmt::fmt PkgConfig::HAVEN_GMP $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wconversion -Wshadow
                                           $<$<BOOL:${HAVEN_WERROR}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict)  # g++ 12 reports it for "text" + std::string.
  endif()
endfunction()

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.cpp)
file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS src/cli/*.cpp)
list(REMOVE_ITEM library_sources ${cli_sources})

add_library(haven ${library_sources})
add_library(haven::haven ALIAS haven)
haven_configure(haven)
target_compile_features(haven PUBLIC cxx_std_20)
target_include_directories(haven PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
target_include_directories(haven SYSTEM PRIVATE "${CADICAL_INCLUDE_DIR}" "${BUDDY_INCLUDE_DIR}")
target_link_libraries(haven PRIVATE haven::solvers ZLIB::ZLIB BZip2::BZip2)
set_source_files_properties(src/api/solve.cpp PROPERTIES COMPILE_DEFINITIONS HAVEN_VERSION="${PROJECT_VERSION}")

include(cmake/ShippedGames.cmake)
haven_embed_games("${PROJECT_BINARY_DIR}/shipped_games.cpp"
                  box solitary-box diagonal evasion follow program-repair scale)
add_executable(haven_cli ${cli_sources} "${PROJECT_BINARY_DIR}/shipped_games.cpp")
haven_configure(haven_cli)
target_link_libraries(haven_cli PRIVATE haven CLI11::CLI11)
target_compile_options(haven_cli PRIVATE $<$<CONFIG:Release>:-O1>)  # Nothing here is hot, and CLI11 is large.
set_target_properties(haven_cli PROPERTIES OUTPUT_NAME haven)

if(HAVEN_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(fuzz)
  add_subdirectory(examples)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Install.cmake)
endif()
