# A project of its own: it uses an installed haven, or with -DHAVEN_GIT=URL fetches and builds one.
cmake_minimum_required(VERSION 3.22)
project(haven_examples LANGUAGES CXX)

if(HAVEN_GIT)
  include(FetchContent)
  FetchContent_Declare(haven GIT_REPOSITORY "${HAVEN_GIT}" GIT_TAG HEAD)
  FetchContent_MakeAvailable(haven)
elseif(NOT TARGET haven::haven)
  find_package(haven 0.1 REQUIRED)
endif()

foreach(name solve build_graph shield sweep)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE haven::haven)
endforeach()
