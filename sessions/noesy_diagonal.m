% Remove the diagonal of a NOESY by SVD along t1.
%
% Once dimension 1 is a spectrum, each column is an FID in t1 whose largest line is the diagonal
% peak. CADZOW = -1 in dimension 2 subtracts that line. Use -2 where diagonal peaks overlap; a
% column with only one of them then loses its largest cross peak too.

makeser('noesy', 'noesy');
re('noesy');
xfb;
before = NMRDAT(1,1).MAT;
uicont('noesy_with_diagonal.png');

edp(2, 'CADZOW', -1);
xfb;
after = NMRDAT(1,1).MAT;
uicont('noesy_without_diagonal.png');

% The distance of every point from the diagonal, in ppm.
ppm1 = points2ppm(1:size(after, 2), NMRDAT(1,1).PROC(1).REF);
ppm2 = points2ppm(1:size(after, 1), NMRDAT(1,1).PROC(2).REF);
distance = abs(ppm2(:) - ppm1(:)');

diagonal = distance < 0.05;
fall = max(abs(before(diagonal))) / max(abs(after(diagonal)));
fprintf('The diagonal fell %.0f-fold.\n', fall);

cross = distance > 0.5;
cross = cross & before > 0.5 * max(before(cross));
fprintf('The tall cross peaks kept at least %.0f%% of their height.\n', ...
        100 * min(after(cross) ./ before(cross)));
