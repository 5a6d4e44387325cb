% Follow a reaction: integrate regions over a series of 1D spectra, and fit the rate.

global NMRDAT NMRPAR
minutes = [0 5 10 20 30 45 60 90];
%           name        from   to   protons
regions = {'reference', -0.05, 0.05, 9
           'pyruvate',   2.31, 2.41, 3
           'lactate',    1.27, 1.37, 3};
reference_mM = 1;

% A stand-in for relist: 10 mM pyruvate becomes lactate, at 0.03 per minute.
makeser template 1d;
re template;
acqus = NMRDAT(1,1).ACQUS(1);
carrier = (acqus.SFO1 - acqus.SF) / acqus.SF * 1e6;
hz = (carrier - [0 2.36 1.32]) * acqus.SF;
NMRDAT(1,1).ACQUS(1).GRPDLY = 0;
edp(1, 'PH0', 0, 'PH1', 0, 'BC', 0, 'WDWF', 'em', 'LB', 0.5);
for e = 1:length(minutes)
    left = 10 * exp(-0.03 * minutes(e));
    NMRDAT(1,e) = NMRDAT(1,1);
    NMRDAT(1,e).NAME = [num2str(minutes(e)) ' min'];
    NMRDAT(1,e).SER = makespc(hz, acqus.SW_h, acqus.TD / 2, 0.25, 0.2, 'seed', e, ...
                              'amplitudes', [9, 3 * left, 3 * (10 - left)]);
end
xfall;

s = NMRPAR.CURSET(1);
count = size(NMRDAT, 2);
integrals = zeros(count, size(regions, 1));
figure;
subplot(1, 2, 1);
hold all
for e = 1:count
    spc = real(NMRDAT(s,e).MAT);
    ref = NMRDAT(s,e).PROC(1).REF;
    for r = 1:size(regions, 1)
        points = sort(ppm2points([regions{r, 2:3}], ref));
        integrals(e, r) = sum(spc(points(1):points(2))) / regions{r, 4};
    end
    ppm = points2ppm(1:length(spc), ref);
    shown = ppm > -0.3 & ppm < 2.8;
    plot(ppm(shown) - 0.04 * (e - 1), spc(shown) + 2000 * (e - 1));
end
set(gca, 'XDir', 'reverse', 'YTick', []);
axis tight
xlabel('^1H (ppm), each spectrum shifted');

mM = reference_mM * integrals(:, 2:end) ./ repmat(integrals(:, 1), 1, size(regions, 1) - 1);
p = polyfit(minutes', log(mM(:, 1)), 1);
fprintf('Pyruvate starts at %.1f mM, and falls at %.4f per minute.\n', exp(p(2)), -p(1));

subplot(1, 2, 2);
plot(minutes, mM, 'o', 0:90, exp(polyval(p, 0:90)), 'k-');
legend([regions(2:end, 1); {'fit'}], 'Location', 'East');
xlabel('Time (min)');
ylabel('Concentration (mM)');
saveas(gcf, 'integrate_series.png');

file = fopen('concentrations.csv', 'w');
fprintf(file, 'spectrum,%s\n', strjoin(regions(2:end, 1)', ','));
for e = 1:count
    fprintf(file, '%s%s\n', NMRDAT(s,e).NAME, sprintf(',%.3f', mM(e, :)));
end
fclose(file);
