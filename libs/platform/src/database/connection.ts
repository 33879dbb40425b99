import type { ClientConfig } from 'pg';

// Either end notices within a minute that the other has gone, so that its locks are released.
const SERVER_OPTIONS = [
  'tcp_keepalives_idle=30',
  'tcp_keepalives_interval=10',
  'tcp_keepalives_count=3',
  'client_connection_check_interval=2000',
  // Compiling a plan takes longer than any of our queries gains from it.
  'jit=off',
];

export function connectionConfig(url: string, ...moreOptions: string[]): ClientConfig {
  return {
    connectionString: url,
    connectionTimeoutMillis: 30_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 30_000,
    options: [...SERVER_OPTIONS, ...moreOptions].map((option) => `-c ${option}`).join(' '),
  };
}
