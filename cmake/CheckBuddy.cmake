# src/solvers/buddy_internals.cpp reads and writes BuDDy's private memory, whose layout it knows for one version.
# BuDDy's header has no version, so the library is asked.
find_path(BUDDY_INCLUDE_DIR bdd.h REQUIRED)
file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/buddy_version.cpp"
  "#include <bdd.h>\n#include <cstdio>\nint main() { std::printf(\"%d\", bdd_versionnum()); }\n")
try_run(buddy_status buddy_links "${CMAKE_CURRENT_BINARY_DIR}" "${CMAKE_CURRENT_BINARY_DIR}/buddy_version.cpp"
  CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${BUDDY_INCLUDE_DIR}"
  LINK_LIBRARIES "${BUDDY_LIBRARY}"
  RUN_OUTPUT_VARIABLE buddy_version)
if(NOT buddy_version STREQUAL "24")
  message(FATAL_ERROR "haven needs BuDDy 2.4, and ${BUDDY_LIBRARY} gives its version as '${buddy_version}'.")
endif()
