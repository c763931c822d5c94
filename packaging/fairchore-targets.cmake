# Defines the same three targets for an installed package and for a build from source.
# `scope` is GLOBAL or empty.
function(_fairchore_import scope include_dir lib_dir soname system_libs)
  separate_arguments(system_libs UNIX_COMMAND "${system_libs}")

  add_library(fairchore::static STATIC IMPORTED ${scope})
  set_target_properties(fairchore::static PROPERTIES
    IMPORTED_LOCATION "${lib_dir}/libfairchore.a"
    INTERFACE_INCLUDE_DIRECTORIES "${include_dir}"
    INTERFACE_LINK_LIBRARIES "${system_libs}")

  add_library(fairchore::shared SHARED IMPORTED ${scope})
  set_target_properties(fairchore::shared PROPERTIES
    IMPORTED_LOCATION "${lib_dir}/${soname}"
    IMPORTED_SONAME "${soname}"
    INTERFACE_INCLUDE_DIRECTORIES "${include_dir}")

  add_library(fairchore::fairchore INTERFACE IMPORTED ${scope})
  if(BUILD_SHARED_LIBS)
    set_target_properties(fairchore::fairchore PROPERTIES INTERFACE_LINK_LIBRARIES fairchore::shared)
  else()
    set_target_properties(fairchore::fairchore PROPERTIES INTERFACE_LINK_LIBRARIES fairchore::static)
  endif()
endfunction()
