% A figure for one journal column: an HSQC with its projections and labelled peaks.

global NMRDAT NMRPAR
makeser protein hsqc;
re protein;
xfb;
absc;
peaks = pp(10);
d = NMRDAT(NMRPAR.CURSET(1), NMRPAR.CURSET(2));

h_range = [10.2 6.4];
n_range = [132 104];
[h, columns] = cut(d.PROC(1).REF, h_range);
[n, rows] = cut(d.PROC(2).REF, n_range);
spc = d.MAT(rows, columns);
noise = 1.4826 * median(abs(spc(:) - median(spc(:))));
levels = 12 * noise * 1.5 .^ (0:9);

close all
figure('Units', 'centimeters', 'Position', [2 2 8.5 8], 'Color', 'w');
set(gcf, 'PaperPositionMode', 'auto', 'DefaultAxesFontSize', 8);

main = axes('Position', [0.16 0.14 0.70 0.70]);
contour(h, n, spc, levels, 'b', 'LineWidth', 0.4);
hold on
set(main, 'XDir', 'reverse', 'YDir', 'reverse', 'TickDir', 'out', 'XMinorTick', 'on');
axis([sort(h_range) sort(n_range)]);
xlabel('\delta(^1H) / ppm');
ylabel('\delta(^{15}N) / ppm');

% Number the six tallest peaks.
[~, order] = sort(peaks.HEIGHT, 'descend');
for k = order(1:6)'
    line(peaks.X(k) - [0.03 0.15], peaks.Y(k) - [0.2 1], 'Color', 'r', 'LineWidth', 0.4);
    text(peaks.X(k) - 0.15, peaks.Y(k) - 1, int2str(k), 'FontSize', 6, 'Color', 'r', ...
         'VerticalAlignment', 'bottom');
end

axes('Position', [0.16 0.85 0.70 0.12]);
plot(h, max(spc, [], 1), 'k', 'LineWidth', 0.4);
set(gca, 'XDir', 'reverse', 'XLim', sort(h_range));
axis off

axes('Position', [0.87 0.14 0.11 0.70]);
plot(max(spc, [], 2), n, 'k', 'LineWidth', 0.4);
set(gca, 'YDir', 'reverse', 'YLim', sort(n_range));
axis off

print('-dpdf', 'publication_figure.pdf');
print -dpng -r300 publication_figure.png
disp([num2str(peaks.NUM) ' peaks; the lowest contour is 12 times the noise.']);

function [ppm, points] = cut(ref, limits)
% The points between two shifts, and their ppm.
ends = min(max(ppm2points(limits, ref), 1), ref(3));
points = min(ends):max(ends);
ppm = points2ppm(points, ref);
end
