"""The checks that `.ci/frameworks` starts. They are the same for each framework."""
