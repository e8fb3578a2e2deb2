import { install } from 'fake-timers-13';

export const fake = () => install();
