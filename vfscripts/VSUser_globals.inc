# The place for constants and globals that all of your scripts share.
# Put a file of this name beside your scripts, or in an include folder, and it is read in place of this one.
