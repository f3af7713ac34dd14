# src/solvers/buddy_internals.cpp reads and writes BuDDy's private memory, whose layout it knows for one version.
# BuDDy's header has no version, so the library is asked.
find_path(BUDDY_INCLUDE_DIR bdd.h REQUIRED)
try_run(buddy_status buddy_links
  SOURCE_FROM_CONTENT buddy_version.cpp
    "#include <bdd.h>\n#include <cstdio>\nint main() { std::printf(\"%d\", bdd_versionnum()); }"
  NO_CACHE
  CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${BUDDY_INCLUDE_DIR}"
  LINK_LIBRARIES "${BUDDY_LIBRARY}"
  RUN_OUTPUT_STDOUT_VARIABLE buddy_version)
if(NOT buddy_version STREQUAL "24")
  message(FATAL_ERROR "haven needs BuDDy 2.4, and ${BUDDY_LIBRARY} gives its version as '${buddy_version}'.")
endif()
