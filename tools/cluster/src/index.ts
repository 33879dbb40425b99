export * from './kafka-on-jvm.js';
export * from './service-process.js';
export * from './start-cluster.js';
export * from './start-kafka.js';
export * from './start-s3.js';
export * from './start-secure-kafka.js';
export * from './test-cluster.js';
export * from './tool-cache.js';
