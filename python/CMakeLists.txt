# The Python package. It is put together in the build folder, so PYTHONPATH=build/python finds it.
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

set(package "${CMAKE_CURRENT_BINARY_DIR}/haven")
file(MAKE_DIRECTORY "${package}")
file(GLOB files RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/haven" haven/*.py haven/*.pyi haven/py.typed)
foreach(file IN LISTS files)
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/haven/${file}" "${package}/${file}" SYMBOLIC)
endforeach()

Python_add_library(haven_python MODULE WITH_SOABI native.cpp)
haven_configure(haven_python)
set_property(TARGET haven_python PROPERTY INCLUDE_DIRECTORIES "")  # It is a client of include/haven alone.
target_link_libraries(haven_python PRIVATE haven pybind11::headers)
target_compile_options(haven_python PRIVATE $<$<CONFIG:Release>:-O1>)  # The library does the work.
# Another module may bring a CaDiCaL of its own.
target_link_options(haven_python PRIVATE LINKER:--exclude-libs,ALL $<$<CONFIG:Release>:-s>)
set_target_properties(haven_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY "${package}"
                                              CXX_VISIBILITY_PRESET hidden)

if(HAVEN_TESTS)
  foreach(name games shields processes manual)
    add_test(NAME "Python: ${name}" COMMAND Python::Interpreter -B -W error -m unittest test_${name}
             WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}/tests/python")
    set_tests_properties("Python: ${name}" PROPERTIES ENVIRONMENT "PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR}" TIMEOUT 600)
  endforeach()
endif()
