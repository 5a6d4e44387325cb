% Process an HNCO, pick its peaks, and draw the projection and the plane of the tallest peak.

makeser('hnco', '3d');
re('hnco');
edp 1 STRIP [41 216]     % keep the amide region
edp 2 LP 48              % predict 15N to twice its length
tf
absc(1)
peaks = pp(15);
uicont hnco_projection.png

[~, tallest] = max(peaks.HEIGHT);
fprintf('Of %d peaks, the tallest is at 1H %.2f, 15N %.1f and 13C %.1f ppm.\n', ...
        peaks.NUM, peaks.X(tallest), peaks.Y(tallest), peaks.Z(tallest));
edd('plane', ppm2points(peaks.Z(tallest), NMRDAT(1,1).PROC(3).REF));
uicont hnco_carbon_plane.png

% Look along 15N instead, at planes of 13C against 1H.
xyztranspose([3 2 1])
edd('plane', ppm2points(peaks.Y(tallest), NMRDAT(1,1).PROC(2).REF));
uicont hnco_nitrogen_plane.png
