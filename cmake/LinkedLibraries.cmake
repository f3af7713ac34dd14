# What a program that uses haven has to link. The build and the installed package both read this.
find_package(fmt REQUIRED)
find_package(ZLIB REQUIRED)
find_package(BZip2 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(HAVEN_Z3 REQUIRED IMPORTED_TARGET z3)
pkg_check_modules(HAVEN_GMP REQUIRED IMPORTED_TARGET gmpxx)

# Neither of these has a package file. BuDDy is faster linked statically, as its calls to itself are then direct.
# But its archive is not position-independent, so only a program can take that.
find_library(CADICAL_LIBRARY cadical REQUIRED)
find_library(BUDDY_LIBRARY NAMES libbdd.a bdd REQUIRED)
find_library(BUDDY_SHARED_LIBRARY bdd REQUIRED)
if(NOT TARGET haven::solvers)
  add_library(haven::solvers INTERFACE IMPORTED)
  target_link_libraries(haven::solvers INTERFACE "${CADICAL_LIBRARY}"
    "$<IF:$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>,${BUDDY_LIBRARY},${BUDDY_SHARED_LIBRARY}>" PkgConfig::HAVEN_Z3)
endif()
