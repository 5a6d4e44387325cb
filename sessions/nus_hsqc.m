% Reconstruct an HSQC from 40 of 128 increments, and compare it with zeros in the gaps.

makeser('sparse', 'nus');
re('sparse');
xfb                      % the schedule was recognised, so there is nothing to set
filled = NMRDAT(1,1).MAT;
pp

% A second copy, with the measured pairs of FIDs on the full grid and no schedule.
re('sparse');
ser = NMRDAT(1,2).SER;
schedule = NMRDAT(1,2).ACQUS(2).nuslist(:);
gaps = zeros(size(ser, 1), NMRDAT(1,2).ACQUS(2).NusTD);
gaps(:, 2 * schedule + 1) = ser(:, 1:2:end);
gaps(:, 2 * schedule + 2) = ser(:, 2:2:end);
NMRDAT(1,2).ACQUS(2).nuslist = [];
NMRDAT(1,2).SER = gaps;
xfb

ppm1 = points2ppm(1:size(filled, 2), NMRDAT(1,1).PROC(1).REF);
ppm2 = points2ppm(1:size(filled, 1), NMRDAT(1,1).PROC(2).REF);
spectra = {NMRDAT(1,2).MAT, filled};
names = {'Zeros in the gaps', 'Reconstructed'};
figure;
for k = 1:2
    subplot(1, 2, k);
    contour(ppm1, ppm2, spectra{k}, max(spectra{k}(:)) * [0.15 0.3 0.6]);
    set(gca, 'XDir', 'reverse', 'YDir', 'reverse');
    title(names{k});
    xlabel('1H (ppm)');
    ylabel('15N (ppm)');
end
saveas(gcf, 'nus_hsqc.png');
