# The C examples and the portable tests, linked against each library that the platform has.
cmake_minimum_required(VERSION 3.16)
project(platforms C)

get_filename_component(checkout ../.. ABSOLUTE)
if(FROM_SOURCE)
  add_subdirectory("${checkout}" fairchore)
else()
  find_package(fairchore REQUIRED)
endif()

set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)
add_compile_options(-O1 -Wall -Wextra -pedantic -Werror)

file(GLOB sources "${checkout}/examples/*.c")
foreach(linkage IN ITEMS static shared)
  if(NOT TARGET fairchore::${linkage})
    continue()
  endif()
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${linkage}")
  foreach(source IN LISTS sources ITEMS agreement.c ../c/float_state.c)
    get_filename_component(name "${source}" NAME_WE)
    add_executable(${linkage}-${name} "${source}")
    set_target_properties(${linkage}-${name} PROPERTIES OUTPUT_NAME ${name})
    target_link_libraries(${linkage}-${name} PRIVATE fairchore::${linkage})
  endforeach()
  if(WIN32)
    add_library(${linkage}-prng SHARED bcryptprimitives.c)
    set_target_properties(${linkage}-prng PROPERTIES PREFIX "" OUTPUT_NAME bcryptprimitives
      ARCHIVE_OUTPUT_DIRECTORY "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
  endif()
endforeach()

if(WIN32)
  add_custom_command(TARGET shared-agreement POST_BUILD COMMAND "${CMAKE_COMMAND}" -E copy_if_different
    $<TARGET_FILE:fairchore::shared> $<TARGET_FILE_DIR:shared-agreement>)
endif()
