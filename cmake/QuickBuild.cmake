# Most of the time to compile a file goes into the headers and templates that it shares with its neighbours. So
# the files below each folder of src/ or tests/ are compiled as one unit, except that engines have their own: a
# change to one then rebuilds little else. Within a unit, names in unnamed namespaces have to be distinct.
function(haven_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${HAVEN_UNITY} UNITY_BUILD_MODE GROUP)
  # g++ takes the files of a unit for headers, in which a class should not hold types of an unnamed namespace.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    file(RELATIVE_PATH path "${PROJECT_SOURCE_DIR}" "${source}")
    if(path MATCHES "^(src/[a-z]+/engines/[a-z]+|src/language/sizes|src/model/strategy|src/[a-z]+/engines|src/[a-z]+|tests/[a-z]+)/")
      string(REPLACE "/" "_" unit "${CMAKE_MATCH_1}")
      set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${unit})
    endif()
  endforeach()
endfunction()
