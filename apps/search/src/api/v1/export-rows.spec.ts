import { storeOf } from '../../../../../test/support/search-store.js';
import { sortedSql, valuesOf } from './export-rows.js';
import { exportTable } from './export-table.js';
import { scopeOf } from './scope.js';

test('the bands of a wide record come together, filtered and in order', async () => {
  const names = Array.from({ length: 600 }, (_, at) => `f${at}`);
  const typeAt = (at) => ({ type: at % 2 ? 'string' : 'integer' });
  const properties: any = Object.fromEntries(names.map((name, at) => [name, typeAt(at)]));
  properties.f598 = { type: 'number' };
  const dictionary = { name: 'wide', code_lists: {}, types: { row: { key: ['f0'], properties } } };
  const rows = [2, 0, 3, 1].map((row) =>
    names.map((_, at) => (at % 7 === row + 1 ? null : at % 2 ? `"${row}", ${at}` : row + at)),
  );
  const records = rows.map((values) => ({
    type: 'row',
    properties: Object.fromEntries(names.map((name, at) => [name, values[at]])),
  }));
  const { read, close } = await storeOf([{ dictionary, records }]);
  const request: any = { format: 'tsv', fields: names, sort: [{ field: 'f588', order: 'desc' }] };
  const filter: any = { op: '>', field: 'f0', values: [0] };
  const found: unknown[] = [];
  await read(async (snapshot) => {
    const table = exportTable(scopeOf(snapshot, 'row'), request, filter);
    for await (const [, ...values] of valuesOf(snapshot, table)) found.push(values);
  });
  const typed = await read(async (snapshot) =>
    snapshot.rows(
      await sortedSql(snapshot, exportTable(scopeOf(snapshot, 'row'), request, filter)),
    ),
  ).finally(close);
  expect(typed.map((row) => Object.values(row).slice(1))).toEqual(found);
  expect(found).toEqual([rows[2], rows[0], rows[3]]);
});
