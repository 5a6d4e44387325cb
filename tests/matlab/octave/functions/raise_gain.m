function raise_gain(step)
global GAIN
GAIN = GAIN + step;
end
