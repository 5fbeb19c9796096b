# Works out which headers are public, and which others they need. Run as a script, it prints the public ones:
#   cmake -P cmake/public_headers.cmake
cmake_minimum_required(VERSION 3.25)
cmake_path(SET sojourn_include_root NORMALIZE ${CMAKE_CURRENT_LIST_DIR}/../framework)

# A header is public if it declares anything outside a namespace `detail`, or only gathers other headers.
# This relies on clang-format, which puts each namespace's two ends at the start of a line.
function(sojourn_is_public result header)
  file(READ ${sojourn_include_root}/${header} text)
  if(NOT text MATCHES "\nnamespace ")
    set(${result} TRUE PARENT_SCOPE)
    return()
  endif()
  # A very short namespace has no comment at its end.
  string(REGEX REPLACE "\nnamespace [a-z_:]*detail {[^{}]*({[^{}]*}[^{}]*)*\n}\n" "\n" text "${text}")
  while(text MATCHES "\nnamespace (([a-z_]+::)*detail(::[a-z_]+)*) {")
    set(ending "\n}  // namespace ${CMAKE_MATCH_1}\n")
    string(FIND "${text}" "${CMAKE_MATCH_0}" start)
    string(SUBSTRING "${text}" 0 ${start} before)
    string(SUBSTRING "${text}" ${start} -1 rest)
    string(FIND "${rest}" "${ending}" end)
    if(end LESS 0)
      message(FATAL_ERROR "${header}: a namespace `detail` lacks its closing comment; run clang-format")
    endif()
    string(SUBSTRING "${rest}" ${end} -1 rest)
    set(text "${before}${rest}")
  endwhile()
  # Comments, directives, the ends of namespaces and forward declarations declare nothing.
  string(REGEX REPLACE "(//|#|namespace |template <)[^\n]*|(enum class|class|struct) [A-Za-z_]+;" "" text "${text}")
  string(REGEX MATCH "[A-Za-z]" declared "${text}")
  string(COMPARE NOTEQUAL "${declared}" "" declared)
  set(${result} ${declared} PARENT_SCOPE)
endfunction()

# Gives paths as they are written in an #include.
function(sojourn_public_headers result)
  file(GLOB_RECURSE headers RELATIVE ${sojourn_include_root} ${sojourn_include_root}/*.hpp
       ${sojourn_include_root}/*.h)
  set(public "")
  foreach(header ${headers})
    sojourn_is_public(is_public ${header})
    if(is_public)
      list(APPEND public ${header})
    endif()
  endforeach()
  set(${result} ${public} PARENT_SCOPE)
endfunction()

# The public headers, and all that they include, directly or not.
function(sojourn_installed_headers result)
  sojourn_public_headers(waiting)
  set(reached "")
  while(waiting)
    list(POP_FRONT waiting header)
    if(NOT header IN_LIST reached)
      list(APPEND reached ${header})
      file(STRINGS ${sojourn_include_root}/${header} included REGEX "^#include [\"<]sojourn/")
      list(TRANSFORM included REPLACE "^#include .([^\">]+).*" "\\1")
      list(APPEND waiting ${included})
    endif()
  endwhile()
  set(${result} ${reached} PARENT_SCOPE)
endfunction()

if(CMAKE_SCRIPT_MODE_FILE STREQUAL CMAKE_CURRENT_LIST_FILE)
  sojourn_public_headers(headers)
  execute_process(COMMAND ${CMAKE_COMMAND} -E echo ${headers})
endif()
