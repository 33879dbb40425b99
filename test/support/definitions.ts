import { parse } from 'csv-parse/sync';
import { compileDataset, readRelease, reservedCoding, sortFileSet } from '#loader';

export const HEADER =
  'entity,name,type,primary_key_type,coding_name,is_sparse_coding,is_multi_select,referenced_entity_field,relationship';
export const CODES = 'coding_name,code,meaning,parent_code,display_order';
export const MAIN = 'person,id,string,global';
export const ICD9 =
  '0010  Synthetic fever\n0011  Synthetic chill\nE8000 Synthetic fall\nV011  Synthetic contact\n';

export function sheetOf(file, content: string | string[][] = '', more = {}): any {
  const table =
    typeof content === 'string' ? parse(content, { relax_column_count: true }) : content;
  return {
    file,
    name: file,
    format: 'delimited',
    size: 0,
    notes: [],
    async *rows() {
      yield await Promise.resolve(table.map((cells, index) => ({ number: index + 1, cells })));
    },
    ...more,
  };
}

export const release = (text, name = 'icd9cm:2015') =>
  readRelease(Buffer.from(text), reservedCoding(name)!);
const reserved = async (name) => (name === 'icd9cm:2015' ? (await release(ICD9)).list : undefined);

export function compileFiles(files, context = {}): Promise<any> {
  const sheets = Object.entries<any>(files).map(([name, content]) =>
    sheetOf(`${name}.csv`, content),
  );
  return compileDataset(sortFileSet(sheets), { name: 'study', reserved, ...context });
}

export const filesOf = (fields: string[], codes: string[] = []) => ({
  data_dictionary: [HEADER, MAIN, ...fields].join('\n'),
  codings: [CODES, ...codes].join('\n'),
});
export const compile = (fields, codes?, context?) => compileFiles(filesOf(fields, codes), context);
export const places = ({ findings }) =>
  findings.map(({ code, file, row, heading }) =>
    [code, file, row, heading].filter(Boolean).join(' '),
  );
