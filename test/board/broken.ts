import './next';

throw 'this update fails on purpose';
