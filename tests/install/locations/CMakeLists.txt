# Every file that the package names must exist.
cmake_minimum_required(VERSION 3.16)
project(locations NONE)

find_package(fairchore REQUIRED)
get_target_property(archive fairchore::static IMPORTED_LOCATION)
get_target_property(shared fairchore::shared IMPORTED_LOCATION)
set(files "${archive}" "${shared}")
if(shared MATCHES "[.]dll$")
  get_target_property(import_library fairchore::shared IMPORTED_IMPLIB)
  list(APPEND files "${import_library}")
endif()

foreach(file IN LISTS files)
  if(NOT EXISTS "${file}")
    message(FATAL_ERROR "${file} does not exist")
  endif()
endforeach()
