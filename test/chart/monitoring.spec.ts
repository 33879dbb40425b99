import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { output, scratchFolder } from './support/command.js';
import { NAMESPACE, Release, SERVICES, selects } from './support/helm.js';
import { alertRules, dashboardQueries } from './support/monitoring-files.js';

const folder = scratchFolder();
const release = Release.render('operators');
const [monitor] = release.all('PodMonitor');
const JOB = `job="${NAMESPACE}/${monitor.metadata.name}"`;
const BACKUP = `namespace="${NAMESPACE}", cronjob="${release.all('CronJob')[0].metadata.name}"`;
const REQUESTS = 'accession_http_request_duration_seconds_count';

/** Three hours, a sample every minute. */
const steady = (value) => `${value}x180`;
const rising = (step) => `0+${step}x180`;
const of = (name, labels = 'service="intake"') => `${name}{${JOB}, ${labels}}`;

const HEALTHY = {
  ...Object.fromEntries(
    SERVICES.map((name) => [of('process_start_time_seconds', `service="${name}"`), steady(1)]),
  ),
  [of('accession_ready')]: steady(1),
  [of(REQUESTS, 'service="gateway", status="200"')]: rising(100),
  [of(REQUESTS, 'service="gateway", status="429"')]: rising(100),
  [of(REQUESTS, 'service="gateway", status="503"')]: rising(1),
  [of('accession_backlog_oldest_seconds')]: steady(60),
  [of('accession_backlog_refusals_total')]: '0+1x4 5x175',
  [of('accession_changeset_oldest_seconds')]: steady(60),
  [of('accession_consumer_lag_messages')]: steady(200),
  [of('accession_outbox_oldest_seconds')]: steady(1),
  [of('accession_dead_letters')]: steady(0),
  [of('accession_index_lag_seconds')]: steady(30),
  [of('accession_audit_unsent_events')]: '0x178 3 3',
  [`kube_cronjob_created{${BACKUP}}`]: steady(-900_000),
  [`kube_cronjob_status_last_successful_time{${BACKUP}}`]: steady(-70_000),
  // Another site's trouble is not ours.
  'accession_dead_letters{job="other/accession-metrics"}': steady(9),
};

const TROUBLES = [
  ['AccessionServiceDown', of('process_start_time_seconds', 'service="search"'), '1x100'],
  ['AccessionNotReady', of('accession_ready', 'service="intake", pod="second"'), steady(0)],
  ['AccessionErrorRate', of(REQUESTS, 'service="gateway", status="503"'), rising(20)],
  ['AccessionBacklogStale', of('accession_backlog_oldest_seconds'), rising(60)],
  ['AccessionBacklogRefusing', of('accession_backlog_refusals_total'), rising(1)],
  ['AccessionCommitStuck', of('accession_changeset_oldest_seconds'), rising(60)],
  ['AccessionConsumerLag', of('accession_consumer_lag_messages'), rising(10)],
  ['AccessionOutboxStuck', of('accession_outbox_oldest_seconds'), rising(60)],
  ['AccessionDeadLetters', of('accession_dead_letters'), steady(1)],
  ['AccessionSearchBehind', of('accession_index_lag_seconds'), rising(60)],
  ['AccessionAuditUnsent', of('accession_audit_unsent_events'), steady(3)],
  [
    'AccessionBackupMissing',
    `kube_cronjob_status_last_successful_time{${BACKUP}}`,
    steady(-100_000),
  ],
  ['AccessionBackupMissing', `kube_cronjob_status_last_successful_time{${BACKUP}}`, '_x180'],
];

function promtool(command: string, name: string, content: object) {
  writeFileSync(join(folder, name), JSON.stringify(content));
  return output(['promtool', command, 'rules', name], { cwd: folder });
}

/** Fails unless exactly these alerts fire at the end of the series. */
function expectFiring(series: object, alerts: string[]) {
  writeFileSync(join(folder, 'rules.json'), JSON.stringify(release.all('PrometheusRule')[0].spec));
  const firing = {
    expr: 'count by (alertname, namespace) (ALERTS{alertstate="firing"})',
    eval_time: '3h',
    exp_samples: alerts.map((name) => ({
      labels: `{alertname="${name}", namespace="${NAMESPACE}"}`,
      value: 1,
    })),
  };
  const input_series = Object.entries(series).map(([series, values]) => ({ series, values }));
  const tests = [{ interval: '1m', input_series, promql_expr_test: [firing] }];
  expect(promtool('test', 'test.json', { rule_files: ['rules.json'], tests })).toContain('SUCCESS');
}

test('a busy, healthy site raises no alert', () => expectFiring(HEALTHY, []));

test.each(TROUBLES)('%s fires alone for %s', (alert, series, values) =>
  expectFiring({ ...HEALTHY, [series]: values }, [alert]),
);

test('every alert is tested, and links to its runbook', () => {
  expect(alertRules.map(({ alert }) => alert)).toEqual([
    ...new Set(TROUBLES.map(([name]) => name)),
  ]);
  for (const { alert, annotations } of alertRules)
    expect(annotations.runbook).toBe(`docs/operations.md#${alert.toLowerCase()}`);
});

test("the dashboard's queries are valid PromQL", () => {
  const rules = dashboardQueries.map((query, index) => ({
    record: `query_${index}`,
    expr: query.replaceAll('$__rate_interval', '5m'),
  }));
  expect(promtool('check', 'dashboard.json', { groups: [{ name: 'dashboard', rules }] })).toContain(
    `SUCCESS: ${rules.length} rules`,
  );
});

test('the chart ships that dashboard, and scrapes every service', () => {
  expect(release.named('ConfigMap', 'accession-dashboard').data).toEqual({
    'accession.json': readFileSync('deploy/dashboard.json', 'utf8'),
  });
  const [{ port }] = monitor.spec.podMetricsEndpoints;
  const scraped = release.pods.filter(
    ({ labels, container }) =>
      selects(monitor.spec.selector.matchLabels, labels) &&
      container.ports?.some(({ name }) => name === port),
  );
  expect(scraped.map(({ name }) => name)).toEqual(SERVICES);
});

test("the compose file's Prometheus loads the same rules", () => {
  expect(output(['promtool', 'check', 'config', 'deploy/prometheus.yaml'])).toContain(
    `SUCCESS: ${alertRules.length} rules`,
  );
});
