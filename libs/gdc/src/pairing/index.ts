export * from './pair.js';
export * from './pair-case.js';
export { pairingTypes } from './sequenced-aliquots.js';
