# Adds the text of the paper's games in encodings/ to the library, so that `reproduce` runs from anywhere.
function(haven_embed_games output)
  set(entries "")
  foreach(name IN LISTS ARGN)
    set(path "${PROJECT_SOURCE_DIR}/encodings/${name}.hv")
    file(READ "${path}" text)
    string(APPEND entries "{\"${name}\", R\"game(${text})game\"},\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${path}")
  endforeach()
  configure_file("${PROJECT_SOURCE_DIR}/cmake/shipped_games.cpp.in" "${output}" @ONLY)
endfunction()

haven_embed_games("${PROJECT_BINARY_DIR}/shipped_games.cpp" box solitary-box diagonal evasion follow program-repair
                  motion-planning motion-planning-cells scalability scale)
target_sources(haven PRIVATE "${PROJECT_BINARY_DIR}/shipped_games.cpp")
