"""Private. NMRLab's commands: they check arguments, call down and record the step."""
