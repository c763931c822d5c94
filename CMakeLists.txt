# For add_subdirectory and FetchContent: Cargo builds the library. To install it, use `make install`.
cmake_minimum_required(VERSION 3.16...3.25)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(fairchore VERSION ${version} LANGUAGES NONE)

find_program(FAIRCHORE_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" DOC "Cargo, which builds fairchore")
if(NOT FAIRCHORE_CARGO)
  message(FATAL_ERROR "fairchore is built by Cargo: install Rust, or set FAIRCHORE_CARGO")
endif()
set(FAIRCHORE_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Cargo's target directory")

set(FAIRCHORE_CARGO_TARGET "$ENV{CARGO_BUILD_TARGET}" CACHE STRING "Rust's name for the target, if not the host")

get_filename_component(cargo_dir "${FAIRCHORE_CARGO}" DIRECTORY)
find_program(FAIRCHORE_RUSTC rustc HINTS "${cargo_dir}" DOC "The Rust compiler")
set(cargo "${CMAKE_COMMAND}" -E env "RUSTC=${FAIRCHORE_RUSTC}")

set(triple "${FAIRCHORE_CARGO_TARGET}")
if(NOT triple AND (MSVC OR MINGW))
  # Rust's default on Windows need not be the C compiler's convention, nor its processor.
  if("${CMAKE_C_COMPILER_ARCHITECTURE_ID} ${CMAKE_CXX_COMPILER_ARCHITECTURE_ID}" MATCHES "ARM64|aarch64"
      OR (MINGW AND CMAKE_SYSTEM_PROCESSOR MATCHES "ARM64|aarch64"))
    set(triple aarch64)
  elseif(CMAKE_SIZEOF_VOID_P EQUAL 4)
    set(triple i686)
  else()
    set(triple x86_64)
  endif()
  if(MSVC)
    string(APPEND triple -pc-windows-msvc)
  elseif(triple STREQUAL "aarch64")
    string(APPEND triple -pc-windows-gnullvm)
  else()
    string(APPEND triple -pc-windows-gnu)
  endif()
elseif(NOT triple AND CMAKE_CROSSCOMPILING)
  message(FATAL_ERROR "To cross-compile fairchore, set FAIRCHORE_CARGO_TARGET to Rust's name for the target")
endif()

if(triple)
  list(APPEND cargo "CARGO_BUILD_TARGET=${triple}")
  string(MAKE_C_IDENTIFIER "CARGO_TARGET_${triple}_LINKER" linker)
  string(TOUPPER "${linker}" linker)
  set(compilers ${CMAKE_C_COMPILER} ${CMAKE_CXX_COMPILER})
  if(CMAKE_CROSSCOMPILING AND compilers AND NOT MSVC AND NOT DEFINED ENV{${linker}})
    list(GET compilers 0 compiler)
    list(APPEND cargo "${linker}=${compiler}")
  endif()
endif()
list(APPEND cargo "${FAIRCHORE_CARGO}")

include(packaging/probe.cmake)
_fairchore_probe("${PROJECT_BINARY_DIR}/probe" "${FAIRCHORE_CARGO_TARGET_DIR}" ${cargo})

set(build ${cargo} build --release --lib --locked --target-dir "${FAIRCHORE_CARGO_TARGET_DIR}")
if(NOT shared AND NOT release MATCHES "/${triple}/release$")
  # Unless the target is named, +crt-static also reaches the procedural macros, which are shared libraries.
  list(APPEND build --target "${triple}")
  string(REGEX REPLACE "/release$" "/${triple}/release" release "${release}")
endif()
if(NOT shared OR NOT soname)
  set(soname "${shared}")
endif()

set(lib "${PROJECT_BINARY_DIR}/lib")
file(MAKE_DIRECTORY "${lib}")
set(copy_commands "")
set(copies "")
foreach(file IN ITEMS ${archive} ${shared} ${import_library})
  set(copy "${lib}/${file}")
  if(file STREQUAL "${shared}")
    set(copy "${lib}/${soname}")
  endif()
  list(APPEND copy_commands COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${release}/${file}" "${copy}")
  list(APPEND copies "${copy}")
endforeach()

# Runs on every build, for only Cargo knows what is stale; unchanged copies cause no relinking.
add_custom_target(fairchore_cargo ALL
  COMMAND ${build} ${copy_commands}
  BYPRODUCTS ${copies}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

include(packaging/fairchore-targets.cmake)
_fairchore_import(GLOBAL "${PROJECT_SOURCE_DIR}/include" "${lib}"
  "${archive}" "${soname}" "${import_library}" "${system_libs}")
add_dependencies(fairchore::static fairchore_cargo)
if(shared)
  add_dependencies(fairchore::shared fairchore_cargo)
endif()
