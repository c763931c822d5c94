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

if(CMAKE_CROSSCOMPILING)
  message(FATAL_ERROR "fairchore's CMakeLists.txt builds for the host only: "
    "run `cargo build --release --target TRIPLE` and link the archive that it leaves")
endif()

get_filename_component(cargo_dir "${FAIRCHORE_CARGO}" DIRECTORY)
find_program(FAIRCHORE_RUSTC rustc HINTS "${cargo_dir}" DOC "The Rust compiler")
execute_process(
  COMMAND "${CMAKE_COMMAND}" -E env "RUSTC=${FAIRCHORE_RUSTC}" sh "${PROJECT_SOURCE_DIR}/packaging/system-libs"
  OUTPUT_VARIABLE system_libs OUTPUT_STRIP_TRAILING_WHITESPACE RESULT_VARIABLE failure)
if(failure)
  message(FATAL_ERROR "fairchore could not run the Rust compiler (${FAIRCHORE_RUSTC})")
endif()

set(release "${FAIRCHORE_CARGO_TARGET_DIR}/release")
set(lib "${PROJECT_BINARY_DIR}/lib")
file(READ build.rs build_script)
string(REGEX MATCH "libfairchore\\.so\\.[0-9]+" soname "${build_script}")
file(MAKE_DIRECTORY "${lib}")

# Runs on every build, for only Cargo knows what is stale; unchanged copies cause no relinking.
add_custom_target(fairchore_cargo ALL
  COMMAND "${CMAKE_COMMAND}" -E env "RUSTC=${FAIRCHORE_RUSTC}"
          "${FAIRCHORE_CARGO}" build --release --lib --locked --target-dir "${FAIRCHORE_CARGO_TARGET_DIR}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${release}/libfairchore.a" "${lib}/libfairchore.a"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different
          "${release}/libfairchore${CMAKE_SHARED_LIBRARY_SUFFIX}" "${lib}/${soname}"
  BYPRODUCTS "${lib}/libfairchore.a" "${lib}/${soname}"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

include(packaging/fairchore-targets.cmake)
_fairchore_import(GLOBAL "${PROJECT_SOURCE_DIR}/include" "${lib}" "${soname}" "${system_libs}")
add_dependencies(fairchore::static fairchore_cargo)
add_dependencies(fairchore::shared fairchore_cargo)
