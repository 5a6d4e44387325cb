"""Private. Joins the MATLAB language to the commands, NMRDAT and NMRPAR."""
