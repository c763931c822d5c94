# Defines the same targets for an installed package and for a build from source. `scope` is GLOBAL or empty.
# The three files are relative to `lib_dir`; `shared` and `import_library` are empty where there is none.
function(_fairchore_import scope include_dir lib_dir archive shared import_library system_libs)
  separate_arguments(system_libs UNIX_COMMAND "${system_libs}")

  add_library(fairchore::static STATIC IMPORTED ${scope})
  set_target_properties(fairchore::static PROPERTIES
    IMPORTED_LOCATION "${lib_dir}/${archive}"
    INTERFACE_INCLUDE_DIRECTORIES "${include_dir}"
    INTERFACE_LINK_LIBRARIES "${system_libs}")
  set(default fairchore::static)

  if(shared)
    get_filename_component(location "${lib_dir}/${shared}" ABSOLUTE)
    add_library(fairchore::shared SHARED IMPORTED ${scope})
    set_target_properties(fairchore::shared PROPERTIES
      IMPORTED_LOCATION "${location}"
      INTERFACE_INCLUDE_DIRECTORIES "${include_dir}")
    if(import_library)
      set_target_properties(fairchore::shared PROPERTIES IMPORTED_IMPLIB "${lib_dir}/${import_library}")
    elseif(APPLE)
      set_target_properties(fairchore::shared PROPERTIES IMPORTED_SONAME "@rpath/${shared}")
    else()
      set_target_properties(fairchore::shared PROPERTIES IMPORTED_SONAME "${shared}")
    endif()
    if(BUILD_SHARED_LIBS)
      set(default fairchore::shared)
    endif()
  endif()

  add_library(fairchore::fairchore INTERFACE IMPORTED ${scope})
  set_target_properties(fairchore::fairchore PROPERTIES INTERFACE_LINK_LIBRARIES ${default})
endfunction()
