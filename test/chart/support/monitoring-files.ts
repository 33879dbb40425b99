import { readFileSync } from 'node:fs';
import { parse } from 'yaml';

export const alertRules: any[] = parse(readFileSync('deploy/alerts.yaml', 'utf8')).groups.flatMap(
  ({ rules }) => rules,
);

export const dashboardQueries: string[] = JSON.parse(readFileSync('deploy/dashboard.json', 'utf8'))
  .panels.flatMap(({ targets = [] }) => targets)
  .map(({ expr }) => expr);
