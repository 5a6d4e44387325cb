% From a folder of HSQCs to a Kd. The synthetic series was made with 80 uM.

makeser('series', 'titration');
relist('series');
edp 1 STRIP [151 870]    % settings for the first experiment ...
xfall                    % ... go to all of them

ligand = [0 25 50 100 200 400 800];
r = sartitr('ligand', ligand, 'protein', 100, 'file', 'titration.png');
fprintf('Kd = %.1f +- %.1f uM\n', r.Kd, r.Kd_error);

disp('  peak  1H (ppm)  15N (ppm)  shift (ppm)');
for k = find(r.moving(:))'
    fprintf('%6d %9.3f %10.2f %12.3f\n', k, r.X(k,1), r.Y(k,1), max(r.csp(k,:)));
end
for k = find(r.lost(:,end))'
    fprintf('Peak %d is lost from %g uM on.\n', k, ligand(find(r.lost(k,:), 1)));
end
