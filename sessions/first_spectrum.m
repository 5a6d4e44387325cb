% From a Bruker folder to a picture and an archive. makeser stands in for the spectrometer.
makeser raw hsqc;
re raw
xfb
edd ttext 'A synthetic 15N HSQC';
uicont hsqc.png
browse save hsqc.h5
