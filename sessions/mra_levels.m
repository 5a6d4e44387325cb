% Split a FID into wavelet levels. The water, near the carrier, stays in the coarse ones.

fid = 20 * makespc(3, 4000, 1024, 0.1) + makespc([180 -700 1500], 4000, 1024, 0.06, 0.02);
levels = mra(fid, 'Symmlet', 8, 3, 'mirror', 1, 'file', 'mra_levels.png');

fprintf('The %d columns sum to the FID within %.0e.\n', ...
        size(levels, 2), max(abs(sum(levels, 2) - fid(:))));
