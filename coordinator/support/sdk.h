/* Finds what came with this program for writing algorithms, in a build tree or installed.
 * The caller frees the paths, which need not exist. */
#ifndef BEEPGRID_COORDINATOR_SUPPORT_SDK_H
#define BEEPGRID_COORDINATOR_SUPPORT_SDK_H

/* The folder of the CMake package. */
char *sdk_cmake_package(void);
/* The folder of the Python package, which an interpreter can run as it is. */
char *sdk_python_package(void);

#endif
